"""Where a capo makes a song easiest."""

from collections import defaultdict
from collections.abc import Sequence

from sheetgen.theory.chord import Chord
from sheetgen.theory.fretboard import fingering
from sheetgen.theory.grip import Grip
from sheetgen.theory.simplify import simplified

HIGHEST_FRET = {"guitar": 7, "ukulele": 5}  # above these the sound thins and the frets crowd
# In units of Grip.effort: a capo has to save more than its own bother.
CAPO_COST = 0.45
FRET_COST = 0.08
SMALL_F = Grip((None, None, 3, 2, 1, 1), (0, 0, 3, 2, 1, 1))


def _effort(shape: Chord, instrument: str) -> float:
    if instrument == "guitar" and shape == Chord(5, "maj"):
        return SMALL_F.effort  # the one barre chord that every player has a way round
    return fingering(shape, instrument).effort


def easiest_capo(chords: Sequence[tuple[Chord, float]], instrument: str) -> int:
    """The fret with the least effort over (chord, duration) pairs; 0 is no capo."""
    durations: dict[Chord, float] = defaultdict(float)
    for chord, duration in chords:
        # A player who is after an easy life drops the extensions and the bass first.
        if len(chord.intervals) > 2:
            durations[simplified(chord, "sevenths", minor_in_key=False)] += duration
    total = sum(durations.values())

    def cost(fret: int) -> float:
        effort = sum(
            duration * _effort(Chord((chord.root - fret) % 12, chord.quality), instrument)
            for chord, duration in durations.items()
        )
        return effort / total + CAPO_COST * (fret > 0) + FRET_COST * fret

    return min(range(HIGHEST_FRET[instrument] + 1), key=cost) if total else 0
