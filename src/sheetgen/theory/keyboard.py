"""Chords under two hands on a piano."""

from dataclasses import dataclass

from sheetgen.theory.chord import Chord

KEYS_SHOWN = 24  # two octaves from C


@dataclass(frozen=True)
class Voicing:
    """Keys count semitones from a C, below KEYS_SHOWN."""

    left: int | None
    right: tuple[int, ...]  # ascending, within an octave
    fingers: tuple[int, ...]  # of the right hand; 1 is the thumb


def voicing(chord: Chord) -> Voicing:
    """Root position in the right hand. The left takes a slash bass, or the root of a large chord."""
    intervals = list(chord.intervals)
    if "13" in chord.degrees and {"3", "11"} <= chord.degrees:
        intervals.remove(5)  # the eleventh would rub against the third
    if not chord.bass and len(intervals) <= 4 and not chord.degrees & {"9", "b9", "#9"}:
        return _fingered(None, [chord.root + interval for interval in intervals])
    for spare in (chord.bass, 7):
        if (
            len(intervals) > 4 - (not chord.bass)
            and spare in intervals
            and (spare != 7 or len(intervals) > 4)
        ):
            intervals.remove(spare)
    left = (chord.root + chord.bass) % 12
    # The right hand starts on the root, or on the third where the left hand has the root.
    upward = sorted(intervals[:5], key=lambda interval: (interval in (1, 2) and not chord.bass, interval))
    for start in upward:
        lowest = left + 2 + (chord.root + start - left - 2) % 12
        keys = sorted(lowest + (interval - start) % 12 for interval in upward)
        if keys[-1] < KEYS_SHOWN:
            return _fingered(left, keys)
    return _fingered(left, sorted(12 + (chord.root + interval) % 12 for interval in upward))


def _fingered(left: int | None, keys: list[int]) -> Voicing:
    fingers = {1: (1,), 2: (1, 5), 3: (1, 3, 5), 4: (1, 2, 3, 5)}.get(len(keys), (1, 2, 3, 4, 5)[: len(keys)])
    if len(keys) == 2 and keys[1] - keys[0] < 5:
        fingers = (1, 3)
    elif len(keys) == 3 and keys[2] - keys[1] >= 5:
        fingers = (1, 2, 5)
    elif len(keys) == 3 and keys[2] - keys[1] <= 2:
        fingers = (1, 4, 5)
    elif len(keys) == 4 and keys[3] - keys[2] <= 2:
        fingers = (1, 2, 4, 5)
    return Voicing(left, tuple(keys), fingers)
