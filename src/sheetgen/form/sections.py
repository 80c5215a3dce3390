"""From bars to lettered sections."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from string import ascii_uppercase

import numpy as np

from sheetgen.form.likeness import Array, bar_likeness, novelty
from sheetgen.form.motifs import SAME, Motif, cover
from sheetgen.song import Beat, KeySpan, Section
from sheetgen.theory.pitch import note_fifths, pitch_class

FEWEST_BARS = 12  # anything shorter is a phrase, and has no form
MOST_BARS = 240  # compared at once, since the work grows with the square; a longer recording goes in parts
PLACES = 4  # at which a bar is sampled, so that bars of any length compare


@dataclass(frozen=True)
class Form:
    sections: tuple[Section, ...] = ()
    twins_s: tuple[tuple[float, ...], ...] = ()  # groups of times, mid-beat, that are one place in repeats


def beat_edges_s(beats: Sequence[Beat]) -> Array:
    times_s = [beat.time_s for beat in beats]
    return np.array([*times_s, 2 * times_s[-1] - times_s[-2]])


def bar_lines(beats: Sequence[Beat]) -> list[int]:
    """The index of each bar's first beat, and the number of beats. A pickup is left out."""
    return [index for index, beat in enumerate(beats) if beat.position == 1] + [len(beats)]


def _tonic_at(keys: Sequence[KeySpan], time_s: float) -> int:
    return next((pitch_class(note_fifths(key.tonic)) for key in keys if time_s < key.end_s), 0)


def _kinds(motifs: list[Motif], likeness: Array) -> list[int]:
    """For each motif, the first of those that it is a shorter or longer telling of."""
    kinds: list[int] = []
    for motif in motifs:
        fits = [
            max(
                np.diagonal(likeness[a:, b:])[: min(motif.length, other.length)].mean()
                for a in motif.starts
                for b in other.starts
            )
            for other in motifs[: len(kinds)]
        ]
        kinds.append(kinds[int(np.argmax(fits))] if fits and max(fits) > SAME + 0.08 else len(kinds))
    return kinds


def _openings(likeness: Array, levels_db: Array | None) -> tuple[dict[int, int], list[Motif]]:
    """The kind of section that each opening bar begins. Scraps lengthen the section before them."""
    motifs = cover(likeness, novelty(likeness, levels_db))
    kinds = _kinds(motifs, likeness)
    return {start: kind for motif, kind in zip(motifs, kinds, strict=True) for start in motif.starts}, motifs


def _labels(kinds: list[object], lengths: list[int]) -> list[str]:
    names: dict[object, str] = {}
    for at, name in ((0, "Intro"), (-1, "Outro")):
        if kinds.count(kinds[at]) == 1 and lengths[at] < 8 + (len(kinds) > 4) and len(kinds) > 2:
            names[kinds[at]] = name
    for count, kind in enumerate(kind for kind in dict.fromkeys(kinds) if kind not in dict(names)):
        names[kind] = ascii_uppercase[count % 26] + (str(count // 26 + 1) if count >= 26 else "")
    return [names[kind] for kind in kinds]


def find_form(
    beats: Sequence[Beat], keys: Sequence[KeySpan], harmony: Array, levels_db: Array | None, duration_s: float
) -> Form:
    """`harmony` is (beats, 12, features), with pitch classes in the middle; `levels_db` is (bars, bands)."""
    lines = bar_lines(beats)
    bars, edges_s = list(pairwise(lines)), beat_edges_s(beats)
    if len(bars) < FEWEST_BARS:
        return Form()
    prints = np.array([harmony[first + np.arange(PLACES) * (end - first) // PLACES] for first, end in bars])
    tonics = np.array([_tonic_at(keys, edges_s[[first, end]].mean()) for first, end in bars])
    openings: dict[int, object] = {0: "opening"}
    twins = defaultdict(list)
    for part in np.array_split(np.arange(len(bars)), -(-len(bars) // MOST_BARS)):
        likeness = bar_likeness(prints[part], tonics[part])
        starts, motifs = _openings(likeness, None if levels_db is None else levels_db[part])
        openings |= {int(part[start]): (part[0], kind) for start, kind in starts.items()}
        for motif in motifs:
            for offset, bar in ((k, part[start + k]) for start in motif.starts for k in range(motif.length)):
                first, end = bars[bar]
                for beat in range(first, end):
                    place = (part[0], motif, offset, tonics[bar], end - first, beat - first)
                    twins[place].append(float(edges_s[beat : beat + 2].mean()))
    firsts = sorted(openings)
    labels = _labels([openings[bar] for bar in firsts], np.diff([*firsts, len(bars)]).tolist())
    times_s = [round(float(edges_s[lines[bar]]), 3) for bar in firsts] + [round(duration_s, 3)]
    sections = (
        Section(start_s, end_s, label)
        for (start_s, end_s), label in zip(pairwise(times_s), labels, strict=True)
    )
    groups = (tuple(time_s for time_s in group if time_s < duration_s) for group in twins.values())
    return Form(tuple(sections), tuple(group for group in groups if len(group) > 1))
