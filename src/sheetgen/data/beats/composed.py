"""Songs that sheetgen composes and arranges itself."""

from collections.abc import Iterator, Sequence

import numpy as np

from sheetgen.data.beats.clip import Clip
from sheetgen.data.beats.perform import CLIP_S, perform
from sheetgen.data.compose import compose


def clips(count: int, soundfonts: Sequence[str] = (), first_seed: int = 0) -> Iterator[Clip]:
    for seed in range(first_seed, first_seed + count):
        rng, score = np.random.default_rng(seed), compose(seed)
        parts = [score.parts[0], *(part for part in score.parts[1:] if rng.random() < 0.8)]
        start_s = max(0.0, rng.uniform(-5, score.truth.duration_s - CLIP_S))
        yield perform(parts, score.truth.beats, start_s, soundfonts, rng)
