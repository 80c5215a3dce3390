"""Chord scores by mir_eval, each a share of the time that the measure can judge, over all songs together."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

import mir_eval
import numpy as np

from sheetgen.evaluation.markdown import markdown_table
from sheetgen.song import ChordSpan, Song
from sheetgen.theory.pitch import note_fifths, pitch_class

CHORD_MEASURES = ("root", "majmin", "sevenths", "majmin_inv", "tetrads")
SECTION_WINDOW_S = 3.0

Scores = dict[str, tuple[float, float]]  # measure -> (amount right, amount judged)


def _intervals(spans: Sequence[ChordSpan]) -> tuple[np.ndarray, list[str]]:
    """Published labels overlap by rounding errors, which mir_eval refuses."""
    kept = [span for span in spans if round(span.end_s, 4) > round(span.start_s, 4)]
    return np.array([(span.start_s, span.end_s) for span in kept]).round(4), [span.label for span in kept]


def chord_scores(truth: Sequence[ChordSpan], guess: Sequence[ChordSpan]) -> Scores:
    true_intervals, true_labels = _intervals(truth)
    start_s, end_s = true_intervals.min(), true_intervals.max()
    intervals, labels = mir_eval.util.adjust_intervals(*_intervals(guess), start_s, end_s, "N", "N")
    lasting = intervals[:, 1] > intervals[:, 0]
    intervals, labels = (
        intervals[lasting],
        [label for label, keep in zip(labels, lasting, strict=True) if keep],
    )
    common, expected, found = mir_eval.util.merge_labeled_intervals(
        true_intervals, true_labels, intervals, labels
    )
    durations_s, scores = common[:, 1] - common[:, 0], {}
    for measure in CHORD_MEASURES:
        verdicts = getattr(mir_eval.chord, measure)(expected, found)  # -1 outside the measure's vocabulary
        scores[measure] = float(durations_s[verdicts > 0].sum()), float(durations_s[verdicts >= 0].sum())
    merge = mir_eval.chord.merge_chord_intervals
    segmentation = mir_eval.chord.seg(merge(true_intervals, true_labels), merge(intervals, labels))
    return scores | {"seg": (segmentation * (end_s - start_s), end_s - start_s)}


def main_tonic(song: Song) -> int | None:
    """The tonic that holds longest."""
    held_s: dict[int, float] = defaultdict(float)
    for key in song.keys:
        held_s[pitch_class(note_fifths(key.tonic))] += key.end_s - key.start_s
    return max(held_s, key=lambda tonic: held_s[tonic], default=None)


def _section_scores(truth: Song, guess: Song) -> Scores:
    (expected, letters), (found, labels) = (
        mir_eval.util.adjust_intervals(
            np.array([(part.start_s, part.end_s) for part in song.sections]).round(3),
            [part.label for part in song.sections],
            0.0,
            round(truth.duration_s, 3),
        )
        for song in (truth, guess)
    )
    starts = mir_eval.segment.detection(expected, found, window=SECTION_WINDOW_S, trim=True)[2]
    return {
        "section starts": (starts, 1),
        "section letters": (
            mir_eval.segment.pairwise(expected, letters, found, labels, frame_size=1.0)[2],
            1,
        ),
    }


def song_scores(truth: Song, guess: Song) -> Scores:
    """Keys and sections count by song, where both sides have them."""
    scores = chord_scores(truth.chords, guess.chords)
    if truth.keys:
        scores["tonic"] = float(main_tonic(truth) == main_tonic(guess)), 1
    if len(truth.sections) > 1 and len(guess.sections) > 1:
        scores |= _section_scores(truth, guess)
    return scores


def totals(songs: Iterable[Scores]) -> dict[str, float]:
    sums: dict[str, np.ndarray] = defaultdict(lambda: np.zeros(2))
    for scores in songs:
        for measure, amounts in scores.items():
            sums[measure] += amounts
    return {measure: float(right / judged) for measure, (right, judged) in sums.items() if judged}


def table(results: Mapping[str, Sequence[Scores]]) -> str:
    """Markdown, in percent."""
    rows = {name: totals(songs) for name, songs in results.items()}
    measures = list(dict.fromkeys([*CHORD_MEASURES, *(measure for row in rows.values() for measure in row)]))
    lines = [["engine", "songs", *measures]]
    for name, row in rows.items():
        lines.append(
            [name, str(len(results[name])), *(f"{100 * row[m]:.1f}" if m in row else "-" for m in measures)]
        )
    return markdown_table(lines)
