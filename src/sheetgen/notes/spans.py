"""Where notes begin and end, in frames: each pitch on its own, or one line through all pitches."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sheetgen.notes.features import Floats

Curves = NDArray[np.floating]  # chances, (frames,) or (frames, pitches)

PEAK_REACH = 3  # frames: no pitch is struck again within 60 ms
RISE_FRAMES = 8
RISE_WEIGHT = 0.3  # a pitch that begins to sound, and goes on, needs less of an attack
FAINTEST_ONSET = 0.04
SOUNDING = 0.3
SHORTEST_FRAMES = 3
DROPOUT_FRAMES = 4  # a note outlasts a gap shorter than this
REST_CHANCE = 0.3  # a line rests where no pitch is likelier
FRAME_WEIGHT = 0.25  # neighbouring frames say much the same, so each counts for less than an onset
BLOCK_FRAMES = 4096


@dataclass(frozen=True)
class Span:
    first: int
    end: int
    column: int
    strength: float  # the evidence that it began


def _peaks(onset: Curves) -> NDArray[np.bool_]:
    padded = np.pad(onset, [(PEAK_REACH, PEAK_REACH)] + [(0, 0)] * (onset.ndim - 1))
    peaks = onset > FAINTEST_ONSET
    for step in range(1, PEAK_REACH + 1):
        peaks &= (onset > padded[PEAK_REACH - step :][: len(onset)]) & (
            onset >= padded[PEAK_REACH + step :][: len(onset)]
        )
    return peaks


def _rises(sounding: Floats, frames: NDArray[np.intp]) -> Curves:
    """How much more the pitch sounds after each of these frames than before it."""
    padded, steps = np.pad(sounding, RISE_FRAMES), np.arange(1, RISE_FRAMES + 1)
    at = frames[:, None] + RISE_FRAMES
    return np.maximum(padded[at + steps].mean(axis=1) - padded[at - steps].mean(axis=1), 0)


def _pitch_spans(onset: Floats, sounding: Floats, column: int, threshold: float) -> list[Span]:
    peaks = np.flatnonzero(_peaks(onset))
    strengths = onset[peaks] + RISE_WEIGHT * _rises(sounding, peaks)
    firsts, strengths = peaks[strengths > threshold], strengths[strengths > threshold]
    quiet = np.r_[sounding < SOUNDING, [True] * (SHORTEST_FRAMES + DROPOUT_FRAMES)]
    silences = np.flatnonzero(np.convolve(quiet, np.ones(DROPOUT_FRAMES), "valid") == DROPOUT_FRAMES)
    ends = silences[np.searchsorted(silences, firsts + SHORTEST_FRAMES)]
    ends = np.minimum(ends, np.r_[firsts[1:], len(onset)].astype(np.intp)[: len(ends)])
    return [
        Span(first, end, column, strength)
        for first, end, strength in zip(firsts.tolist(), ends.tolist(), strengths.tolist(), strict=True)
    ]


def free_spans(onset: Curves, sounding: Curves, threshold: float) -> list[Span]:
    """A note for each clear onset, lasting while its pitch sounds. In order of their starts."""
    spans = [
        span
        for column in range(onset.shape[1])
        for span in _pitch_spans(
            onset[:, column].astype("f4"), sounding[:, column].astype("f4"), column, threshold
        )
    ]
    return sorted(spans, key=lambda span: (span.first, span.column))


def _log_odds(chances: Curves | float) -> Curves:
    within = np.clip(np.asarray(chances, np.float32), 0.005, 0.995)
    return np.log(within / (1 - within))


def line_spans(onset: Curves, sounding: Curves, threshold: float) -> list[Span]:
    """The best single line, by Viterbi. To begin a note costs what its onset lacks of `threshold`.

    So vibrato and slides, which have no onset, do not pay for a note; a clear onset repeats the same pitch.
    """
    frames, rest = onset.shape  # the last state is the rest
    begun, leaders = np.zeros((frames, rest + 1), bool), np.zeros(frames, np.intp)
    totals = np.zeros(rest + 1)
    totals[:rest] = -np.inf
    for start in range(0, frames, BLOCK_FRAMES):
        before = min(start, PEAK_REACH)
        around = onset[start - before : start + BLOCK_FRAMES + PEAK_REACH].astype(np.float32)
        gains = _log_odds(around) - _log_odds(threshold)
        gains = np.where(_peaks(around), gains, np.minimum(gains, 0) - 0.5)[before:][:BLOCK_FRAMES]
        holds = FRAME_WEIGHT * (_log_odds(sounding[start : start + BLOCK_FRAMES]) - _log_odds(REST_CHANCE))
        gains, holds = (np.pad(part, ((0, 0), (0, 1))).astype(float) for part in (gains, holds))
        gains[:, rest] = -0.5
        for frame, (gain, hold) in enumerate(zip(gains, holds, strict=True), start):
            leaders[frame] = leader = totals.argmax()
            fresh = gain + totals[leader]
            np.greater(fresh, totals, out=begun[frame])
            totals = np.maximum(fresh, totals) + hold
    spans, state, end = [], int(totals.argmax()), frames
    for frame in range(frames - 1, -1, -1):
        if begun[frame, state]:
            if state != rest and end - frame >= SHORTEST_FRAMES:
                spans.append(Span(frame, end, state, float(onset[frame, state])))
            state, end = int(leaders[frame]), frame
    return spans[::-1]
