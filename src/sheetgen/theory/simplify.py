"""Plainer chords that can stand in for richer ones."""

from dataclasses import replace

from sheetgen.theory.chord import Chord, quality_of

LEVELS = ("simple", "sevenths", "full")


def _triad(degrees: frozenset[str]) -> set[str]:
    if "3" in degrees:
        return {"1", "3", "#5" if "#5" in degrees and "5" not in degrees else "5"}
    return {"1", "b3", "b5" if "b5" in degrees and "5" not in degrees else "5"}


def simplified(chord: Chord, level: str, minor_in_key: bool) -> Chord:
    """`simple` leaves a triad and `sevenths` its seventh too; both drop the bass.

    A suspended chord resolves to the third that the key gives it. A diminished or augmented triad stays,
    since a major or minor one would clash. Power chords and lone notes are plain already.
    """
    degrees = chord.degrees
    if level == "full":
        return chord
    if len(degrees) < 3:
        return replace(chord, bass=0)
    if not degrees & {"3", "b3"}:
        degrees |= {"b3" if minor_in_key else "3"}
    kept = _triad(degrees)
    if level == "sevenths":
        kept.update([seventh for seventh in ("b7", "7", "bb7") if seventh in degrees][:1])
    return replace(chord, quality=quality_of(frozenset(kept)), bass=0)
