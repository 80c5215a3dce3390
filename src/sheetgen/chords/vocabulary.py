"""The classes that the network tells apart: 12 roots by 13 qualities, then no-chord."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from sheetgen.theory.chord import NO_CHORD, QUALITIES, Chord, parse_harte

CHORDS = tuple(Chord(root, quality) for root in range(12) for quality in QUALITIES)
NO_CHORD_CLASS = len(CHORDS)
CLASSES = len(CHORDS) + 1

MODES = ("major", "minor")  # the network also tells the key: class 2 * tonic + mode

TRIADS = ("maj", "min", "sus2", "sus4", "dim", "aug")
_TRIAD_INTERVALS = [QUALITIES[triad] for triad in TRIADS]
# Classes that a player could swap without a wrong note share a triad; no-chord has its own.
TRIAD_OF_CLASS = np.array(
    [c.root * len(TRIADS) + _TRIAD_INTERVALS.index(QUALITIES[c.quality][:3]) for c in CHORDS]
    + [12 * len(TRIADS)]
)


@cache
def classes_of(label: str) -> NDArray[np.bool_]:
    """The classes that count as right for a Harte label.

    A richer chord has its nearest class (C:9 is C:7); one that leaves its third open has several.
    """
    allowed = np.zeros(CLASSES, bool)
    chord = parse_harte(label)
    if chord is None:
        allowed[NO_CHORD_CLASS if label == NO_CHORD else slice(None)] = True
        return allowed
    notes = {0, *chord.intervals}
    within = [quality for quality, intervals in QUALITIES.items() if notes >= set(intervals)]
    if chord.quality in QUALITIES:
        fitting = [chord.quality]
    elif within:
        shorthand = chord.quality.partition("(")[0]
        fitting = [max(within, key=lambda q: (len(QUALITIES[q]), q == shorthand))]
    else:
        around = [quality for quality, intervals in QUALITIES.items() if notes <= set(intervals)]
        fitting = around or list(QUALITIES)
    allowed[[CHORDS.index(Chord(chord.root, quality)) for quality in fitting]] = True
    return allowed
