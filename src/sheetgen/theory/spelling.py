"""Sharps and flats for single notes."""

from collections.abc import Sequence

from sheetgen.theory.chord import Chord
from sheetgen.theory.key import Key
from sheetgen.theory.pitch import degree_fifths, pitch_class, spelling_from, without_double_signs


def spell_note(
    midi: int, key: Key, around: Sequence[int], following: Sequence[int], chord: Chord | None
) -> int:
    """Its place on the line of fifths, given the pitches near it, those that come next, and its chord.

    A note outside the key is spelled like its chord, or else towards its neighbours and where it leads.
    """

    def plainly(pitch: int) -> int:
        return spelling_from(key.signature - 3 + (key.mode == "minor"), pitch % 12)

    usual = plainly(midi)
    if -1 <= usual - key.signature <= 5 or (key.mode == "minor" and usual == key.fifths + 5):
        return usual
    for degree in chord.degrees if chord else ():
        assert chord
        if pitch_class(fifths := key.root_fifths(chord) + degree_fifths(degree)) == midi % 12:
            return without_double_signs(fifths)
    others = [plainly(pitch) for pitch in around if (pitch - midi) % 12]
    home = key.signature + 2.5 + (key.mode == "minor")
    centre = (home + sum(others) / len(others)) / 2 if others else home
    leads = [plainly(pitch) + 5 * (pitch - midi) for pitch in following if abs(pitch - midi) == 1]

    def cost(fifths: int) -> float:
        odd = 6 if not -8 <= fifths <= 12 else 1.5 if not -6 <= fifths <= 10 else 0  # F##; Cb or E#
        odd += 5 * (fifths - key.fifths in (-6, 10))  # a chromatic scale has the #4 and the b7 both ways
        return abs(fifths - centre) + odd - 6 * (fifths in leads)

    return min((fifths for fifths in (usual, usual - 12, usual + 12) if -15 <= fifths <= 19), key=cost)
