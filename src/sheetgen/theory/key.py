"""Keys, and the sharps and flats that chords take in them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from sheetgen.theory.chord import NOTE_NAMES, Chord
from sheetgen.theory.pitch import (
    degree_fifths,
    note_fifths,
    note_name,
    pitch_class,
    plainest,
    spelling_from,
    without_double_signs,
)

# How strongly a triad (semitones above the tonic, whether minor) speaks for a key.
_FIT = {
    "major": {(0, False): 3, (5, False): 2, (7, False): 2, (2, True): 1.5, (4, True): 1.5, (9, True): 1.8}
    | {(10, False): 0.5},
    "minor": {(0, True): 3, (5, True): 2, (7, True): 1.5, (7, False): 1.8, (3, False): 1.5}
    | {(8, False): 1.8, (10, False): 1.8},
}


@dataclass(frozen=True)
class Key:
    tonic: str
    mode: str  # "major" or "minor"

    @property
    def fifths(self) -> int:
        return note_fifths(self.tonic)

    @property
    def signature(self) -> int:
        """The number of sharps; negative for flats."""
        return self.fifths - 3 * (self.mode == "minor")

    def transposed(self, semitones: int) -> "Key":
        """Moved, and named with the fewest signs: F# major and Eb minor where it is a tie."""
        lowest = -3 if self.mode == "minor" else -5
        return Key(note_name(spelling_from(lowest, pitch_class(self.fifths) + semitones)), self.mode)

    def root_fifths(self, chord: Chord) -> int:
        """The strict spelling of the root: the one that keeps the whole triad nearest the key's notes.

        So C major has Ab, but G#m; Db, but C#dim.
        """
        lowest = self.signature - 5 + (self.mode == "minor")
        if "b3" in chord.degrees:
            lowest += 4 if "b5" in chord.degrees else 2
        return spelling_from(lowest, chord.root)

    def readable(self, fifths: int) -> int:
        """Cb, Fb, E# and B# stay only where the key signature has them."""
        return fifths if -1 <= fifths - self.signature <= 5 else plainest(fifths)

    def spell(self, chord: Chord) -> Chord:
        fifths = self.root_fifths(chord)
        if fifths > max(8, self.signature + 5) and "3" in chord.degrees:
            fifths -= 12  # outside the key, Bb and not A#, whose third would be a double sharp
        return replace(chord, spelling=note_name(self.readable(fifths)))

    def bass_fifths(self, chord: Chord, root_fifths: int) -> int:
        """A chord tone is spelled from the root (E/G#), any other bass from the key."""
        if chord.bass in chord.intervals:
            return without_double_signs(root_fifths + degree_fifths(chord.bass_degree))
        return self.readable(spelling_from(self.signature - 4, chord.root + chord.bass))


def guess_key(chords: Sequence[tuple[Chord, float]]) -> Key:
    """The key that best fits (chord, duration) pairs, for files that name none."""
    if not chords:
        return Key("C", "major")
    extra = sum(duration for _, duration in chords) / len(chords) / 2
    weighted = [*chords, (chords[0][0], extra), (chords[-1][0], extra)]  # songs start and end at home

    def fit(candidate: tuple[int, str]) -> float:
        tonic, mode = candidate
        return sum(w * _FIT[mode].get(((c.root - tonic) % 12, "b3" in c.degrees), 0) for c, w in weighted)

    tonic, mode = max(((tonic, mode) for mode in _FIT for tonic in range(12)), key=fit)
    written = Key(next((c.root_name for c, _ in chords if c.root == tonic), NOTE_NAMES[tonic]), mode)
    return written if abs(written.signature) < 7 else written.transposed(0)
