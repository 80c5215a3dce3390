"""Making the papers' PCP readings fit to watch: no flicker, lone notes as notes, and no chord for talk."""

from collections.abc import Sequence

from sheetgen.chords.causal.classes import LONE_NOTES
from sheetgen.theory.chord import NO_CHORD, UNKNOWN_CHORD, parse_harte

LONE_SHARE = 0.85  # of the profile, on one pitch class
CHORD_SHARE = 0.45  # on the chord's notes; noise puts a quarter there
AGREEING_FRAMES = 2


def _read_again(label: str, profile: Sequence[float]) -> str:
    chord, total = parse_harte(label), sum(profile)
    if chord is None or not total or len(chord.intervals) < 3:
        return label
    if max(profile) >= LONE_SHARE * total:
        return LONE_NOTES[max(range(12), key=profile.__getitem__)]
    on_chord = sum(profile[(chord.root + interval) % 12] for interval in chord.intervals)
    return label if on_chord >= CHORD_SHARE * total else NO_CHORD


class Steadier:
    """Needs only what a board sends: each frame's label and profile."""

    def __init__(self) -> None:
        self._shown = self._candidate = NO_CHORD
        self._frames = 0

    def push(self, label: str, profile: Sequence[float]) -> str:
        label = _read_again(label, profile)
        self._frames = self._frames + 1 if label == self._candidate else 1
        self._candidate = label
        if self._frames >= AGREEING_FRAMES and label != UNKNOWN_CHORD:
            self._shown = label
        return self._shown
