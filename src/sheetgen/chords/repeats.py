"""Letting each frame hear the other places where the same music is played, without knowing the bars.

The idea is the recurrence smoothing of Cho and Bello (ISMIR 2011), here on the network's probabilities.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from sheetgen.chords.chroma import Floats
from sheetgen.chords.evidence import Evidence
from sheetgen.chords.vocabulary import TRIAD_OF_CLASS

# Chosen on the Billboard validation songs.
PASSAGE_FRAMES = 61  # compared around each frame
MOMENT_FRAMES = 9  # a repeat that differs just here has no say here
NEAREST_FRAMES = 30
VOTERS = 8
SAY = 3.0  # of a perfect repeat, against the frame's own 1
MOST_SAY = 2.0  # of all together
MOST_GAIN = 4.0  # times a triad's own probability, so that a chord that really differs is kept
TRIAD_WEIGHT = 1.5  # beside the chroma
MOST_FRAMES = 3200  # compared at once, five minutes; the work grows with the square


def _unit_rows(values: Floats) -> Floats:
    centred = values - values.mean(axis=0)
    return centred / (np.linalg.norm(centred, axis=1, keepdims=True) + np.float32(1e-6))


def _passage_likeness(prints: Floats) -> Floats:
    """(frames, frames): the mean likeness along each diagonal, for a passage's length."""
    frames = len(prints)
    padded = np.pad(prints, ((PASSAGE_FRAMES // 2 + 1, PASSAGE_FRAMES // 2), (0, 0)))
    sums = padded @ np.ascontiguousarray(padded.T) / np.float32(PASSAGE_FRAMES)
    for row in range(1, len(sums)):
        sums[row, 1:] += sums[row - 1, :-1]
    return sums[PASSAGE_FRAMES:, PASSAGE_FRAMES:] - sums[:frames, :frames]


def _voters(chroma: Floats, triads: Floats) -> tuple[NDArray[np.intp], Floats]:
    """(frames, VOTERS): each frame's likest repeats, and their say."""
    prints = _unit_rows(np.sqrt(np.hstack([chroma, TRIAD_WEIGHT**2 * triads])))
    likeness, frames = _passage_likeness(prints), np.arange(len(prints))
    inner = likeness[:, 1:-1]
    inner *= (inner >= likeness[:, 2:]) & (inner >= likeness[:, :-2])  # a repeat counts once, at its peak
    voters = np.empty((len(frames), VOTERS), np.intp)
    for frame, row in enumerate(likeness):
        row[max(0, frame - NEAREST_FRAMES) : frame + NEAREST_FRAMES] = 0
        voters[frame] = np.argpartition(row, -VOTERS)[-VOTERS:]
    around = np.clip(frames[:, None] + np.arange(MOMENT_FRAMES) - MOMENT_FRAMES // 2, 0, len(frames) - 1)
    moments = _unit_rows(np.sqrt(chroma)[around].mean(axis=1))
    here = np.einsum("fc,fvc->fv", moments, moments[voters])
    return voters, SAY * np.maximum(likeness[frames[:, None], voters], 0) ** 4 * np.maximum(here, 0)


def with_repeats_heard(evidence: Evidence) -> Evidence:
    """Silence is left as it is."""
    chroma, triads, classes = evidence.chroma.values, evidence.triads(), evidence.classes.copy()
    if len(chroma) < 2 * NEAREST_FRAMES:
        return evidence
    for part in np.array_split(np.arange(len(chroma)), -(-len(chroma) // MOST_FRAMES)):
        voters, say = _voters(chroma[part], triads[part])
        sounding, own = chroma[part].max(axis=1) > 0, classes[part]
        say *= sounding[:, None] & sounding[voters]
        say *= MOST_SAY / np.maximum(say.sum(axis=1, keepdims=True), MOST_SAY)
        classes[part] = (own + np.einsum("fv,fvc->fc", say, own[voters])) / (1 + say.sum(axis=1)[:, None])
    gains = replace(evidence, classes=classes).triads() / (triads + np.float32(1e-9))
    classes /= np.maximum(gains / MOST_GAIN, 1)[:, TRIAD_OF_CLASS]
    return replace(evidence, classes=classes / classes.sum(axis=1, keepdims=True))
