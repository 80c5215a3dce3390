"""Scores for chords that are named as they are played: right when shown, how late, and how restless."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from pathlib import Path
from statistics import median

import mir_eval

from sheetgen.evaluation.chords import chord_scores, totals
from sheetgen.evaluation.markdown import markdown_table
from sheetgen.live.events import Heard
from sheetgen.live.sources import from_file
from sheetgen.song import ChordSpan
from sheetgen.theory.chord import NO_CHORD, parse_harte

FLICKER_S = 0.25  # a name that stands for less cannot be read


Pair = tuple[Sequence[ChordSpan], Sequence[ChordSpan]]  # a recording's true chords, and those shown


def spans_of(frames: Iterable[Heard]) -> list[ChordSpan]:
    """What was on show at each moment. Nothing is moved back to where it began."""
    changes, end_s = [(0.0, NO_CHORD)], 0.0
    for frame in frames:
        end_s = frame.time_s
        if frame.label != changes[-1][1]:
            changes.append((end_s, frame.label))
    edges = pairwise([*changes, (end_s + FLICKER_S, "")])
    return [ChordSpan(start_s, until_s, label) for (start_s, label), (until_s, _) in edges]


def shown(path: Path, engine: str, model: Path | None = None) -> list[ChordSpan]:
    with from_file(path, engine, model, fast=True) as source:
        return spans_of(event for event in source.events if isinstance(event, Heard))


def _triad(label: str) -> tuple[int, ...] | None:
    """The root, and the notes up to the fifth."""
    if parse_harte(label) is None:
        return None
    root, notes, _ = mir_eval.chord.encode(label.partition("/")[0])
    return root, *notes[:8]


def delays_s(truth: Sequence[ChordSpan], guess: Sequence[ChordSpan]) -> list[float]:
    """From each new triad to when it is first on show, before the next: 0 if it already was."""
    found, guessed = [], [(span, _triad(span.label)) for span in guess]
    for triad, run in groupby(truth, key=lambda span: _triad(span.label)):
        spans = list(run)
        start_s, end_s = spans[0].start_s, spans[-1].end_s
        if triad:
            right = (s for s, own in guessed if own == triad and s.end_s > start_s and s.start_s < end_s)
            found.append(next((max(span.start_s - start_s, 0.0) for span in right), math.inf))
    return found


def moved_back(guess: Sequence[ChordSpan], by_s: float) -> list[ChordSpan]:
    kept = (span for span in guess if span.end_s > by_s)
    spans = [replace(span, start_s=max(span.start_s - by_s, 0), end_s=span.end_s - by_s) for span in kept]
    return spans or [ChordSpan(0, by_s, NO_CHORD)]


def summary(pairs: Sequence[Pair]) -> dict[str, float]:
    """In the median delay, a chord that is never named counts as the latest of all."""
    delays = [delay_s for pair in pairs for delay_s in delays_s(*pair)]
    named = [delay_s for delay_s in delays if math.isfinite(delay_s)]
    usual_s, minutes = median(named or [0.0]), sum(guess[-1].end_s for _, guess in pairs) / 60
    as_shown = totals(chord_scores(*pair) for pair in pairs)
    undelayed = totals(chord_scores(truth, moved_back(guess, usual_s)) for truth, guess in pairs)
    passing_s = [span.end_s - span.start_s for _, guess in pairs for span in guess[1:-1]]
    return {
        "majmin": 100 * as_shown.get("majmin", math.nan),
        "sevenths": 100 * as_shown.get("sevenths", math.nan),
        "majmin, undelayed": 100 * undelayed.get("majmin", math.nan),
        "true changes": len(delays),
        "named": 100 * len(named) / len(delays) if delays else math.nan,
        "median delay s": median(delays or [math.nan]),
        "changes/min": sum(len(guess) - 1 for _, guess in pairs) / minutes,
        "flickers/min": sum(length_s < FLICKER_S for length_s in passing_s) / minutes,
    }


def table(results: Mapping[str, Sequence[Pair]]) -> str:
    """Markdown; shares are in percent."""
    decimals = {"true changes": 0, "median delay s": 2}
    rows = {engine: summary(own) for engine, own in results.items()}
    lines = [["engine", "songs", *next(iter(rows.values()))]]
    for engine, row in rows.items():
        cells = (
            f"{value:.{decimals.get(name, 1)}f}" if math.isfinite(value) else "-"
            for name, value in row.items()
        )
        lines.append([engine, str(len(results[engine])), *cells])
    return markdown_table(lines)
