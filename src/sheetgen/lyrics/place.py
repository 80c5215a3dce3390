"""Placing lines on the sung phrases without a speech model: by their lengths, and by the breaths."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from sheetgen.lyrics.script import Line, Script, SungStanza
from sheetgen.lyrics.voice import FRAME_HZ, SUNG_DB, Voice, smoothed
from sheetgen.lyrics.words import spread, weight

# Costs, chosen on the tuning songs.
PEAK_SHARE = 0.3  # of the clock that syllable-like peaks drive; sung time drives the rest
MISFIT = 2.0  # for a line's length against its syllables
BREATH = 1.0  # gained by starting after a breath
PAUSE = 4.2  # for each second of pause within a line
UNWRITTEN = 0.175  # for each syllable's worth of singing that gets no line
MOST_CUTS_IN_LINE = 80


def _peaks(values: NDArray[np.float32], reach: int) -> NDArray[np.bool_]:
    around = np.lib.stride_tricks.sliding_window_view(np.pad(values, reach, "edge"), 2 * reach + 1)
    return around.argmax(axis=1) == reach


def _clock(voice: Voice) -> NDArray[np.float64]:
    """How much of the singing is done before each frame, from 0 to 1."""
    peaks = _peaks(voice.level_db, 4) * voice.sung
    ticks = PEAK_SHARE * peaks / (peaks.sum() + 1e-9) + (1 - PEAK_SHARE) * voice.sung / voice.sung.sum()
    return np.concatenate([[0], np.cumsum(ticks)])


def _spans(lines: Sequence[Line], voice: Voice) -> list[tuple[int, int]]:
    """The first and last frame of each line, by dynamic programming over the places where one could start."""
    dips = np.flatnonzero(_peaks(-smoothed(voice.level_db, 5), 8) & (smoothed(voice.level_db, 25) > SUNG_DB))
    entries = [start for start, _ in voice.phrases()]
    cuts = np.unique([0, *dips, *entries, voice.frames]).astype(int)
    if len(cuts) <= len(lines):
        cuts = np.linspace(0, voice.frames, len(lines) + 1).astype(int)
    sizes = np.array([sum(map(weight, line.tokens)) + 2 for line in lines])
    clock = _clock(voice)[cuts] * sizes.sum()
    breaths = np.pad(voice.entries, (0, 1))[cuts]
    quiet = np.ones(voice.frames)
    for start, end in voice.phrases(0.6):
        quiet[start:end] = 0
    paused_s = np.concatenate([[0], np.cumsum(quiet)])[cuts] / FRAME_HZ

    ends = np.arange(len(cuts))[:, None]
    starts = np.maximum(ends - np.arange(1, MOST_CUTS_IN_LINE + 1), 0)
    lengths = clock[ends] - clock[starts] + 1e-3
    fixed = PAUSE * (paused_s[np.maximum(ends - 1, 0)] - paused_s[starts]) - BREATH * breaths[starts]
    fixed[0] = np.inf
    best, choices = UNWRITTEN * clock, []
    for size in sizes:
        costs = best[starts] + fixed + MISFIT * np.sqrt(size) * np.log(lengths / size) ** 2
        ended = costs.min(axis=1) - UNWRITTEN * clock
        lowest = np.minimum.accumulate(ended)
        last = np.maximum.accumulate(np.where(ended == lowest, ends[:, 0], 0))
        choices.append((starts[ends[:, 0], costs.argmin(axis=1)], last))
        best = lowest + UNWRITTEN * clock
    spans, cut = [], len(cuts) - 1
    for start_of, last in reversed(choices):
        end = last[cut]
        cut = start_of[end]
        spans.append((int(cuts[cut]), int(cuts[end])))
    return spans[::-1]


def place(script: Script, voice: Voice) -> tuple[SungStanza, ...]:
    """Every line once, as written: nothing here can tell a repeat."""
    spans = iter(_spans([line for stanza in script for line in stanza.lines], voice))
    return tuple(
        SungStanza(tuple(spread(line, *next(spans), voice) for line in stanza.lines), stanza.heading)
        for stanza in script
    )
