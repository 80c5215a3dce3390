"""Batches for the beat network, drawn from several sources by weight."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pytorch_lightning as pl
from torch.utils.data import DataLoader, IterableDataset

from sheetgen.data.beats import composed, pulseless
from sheetgen.data.beats.augment import example
from sheetgen.data.beats.cache import Source, cached
from sheetgen.data.beats.clip import Clip
from sheetgen.errors import SheetgenError
from sheetgen.rhythm.features import FRAMES_PER_S, Floats, compressed

VALIDATION_SEED = 1_000_000


@dataclass(frozen=True)
class Draw:
    clips: Source
    weight: float
    stretch: float = 0.1
    add_voices: bool = False


class Examples(IterableDataset):
    def __init__(self, data: "BeatData", seed: Sequence[int]) -> None:
        self.draws, self.frames, self.seed = data.draws, data.frames, seed
        self.clips = [cached(draw.clips, data.cache_dir) for draw in data.draws]
        self.voices = cached(data.voices, data.cache_dir) if data.voices else []

    def __iter__(self) -> Iterator[tuple[Floats, Floats, Floats]]:
        rng = np.random.default_rng(self.seed)
        weights = np.array([d.weight * bool(c) for d, c in zip(self.draws, self.clips, strict=True)])
        # The root of its length, so that a long clip counts for more, though it repeats itself.
        sizes = [np.sqrt([clip.layers.shape[1] for clip in clips]) for clips in self.clips]
        while True:
            at = rng.choice(len(weights), p=weights / weights.sum())
            draw, clip = (
                self.draws[at],
                self.clips[at][rng.choice(len(sizes[at]), p=sizes[at] / sum(sizes[at]))],
            )
            yield example(clip, self.frames, draw.stretch, self.voices if draw.add_voices else (), rng)


def _whole(clip: Clip) -> tuple[Floats, np.ndarray, np.ndarray]:
    return compressed(np.linalg.norm(clip.layers.astype(np.float32), axis=0)), clip.beats_s, clip.positions


class BeatData(pl.LightningDataModule):
    """A source that names a `root` finds it under ours; one that names a `teacher` needs ours."""

    def __init__(
        self,
        root: str | None,
        teacher: str | None,
        sources: Mapping[str, Mapping[str, Any]],
        voices: Source,
        validation: Source,
        fallback_songs: int,
        cache_dir: str,
        seed: int,
        batch_size: int,
        excerpt_s: float,
    ) -> None:
        super().__init__()
        self.root, self.teacher, self.cache_dir = root, teacher, Path(cache_dir)
        self.seed, self.batch_size, self.frames = seed, batch_size, round(excerpt_s * FRAMES_PER_S)
        self.fallback_songs = fallback_songs
        self.voices: Source | None = None
        if root is None:
            print("No data named (data.root=FOLDER): training on songs that sheetgen composes and renders.")
            return
        if not Path(root).is_dir():
            raise SheetgenError(f"{root}: no such folder; docs/rhythm.md says what data.root holds")
        self.draws = [
            Draw(**{**source, "clips": self._located(source["clips"])})
            for source in sources.values()
            if source["weight"] and (teacher or "teacher" not in source["clips"].keywords)
        ]
        self.voices, self.validation = self._located(voices), self._located(validation)

    def _located(self, source: Source) -> Source:
        settings = dict(source.keywords)
        if "root" in settings:
            settings["root"] = Path(str(self.root), settings["root"])
        if "teacher" in settings:
            settings["teacher"] = Path(str(self.teacher))
        return partial(source.func, **settings)

    def _choose_sources(self) -> None:
        if self.root is None:
            steps = self.trainer.max_steps if self.trainer else -1
            count = min(self.fallback_songs, steps) if steps > 0 else self.fallback_songs
            self.draws = [
                Draw(partial(composed.clips, count=count), 0.95),
                Draw(partial(pulseless.clips, count=1 + count // 8), 0.05),
            ]
            self.validation = partial(composed.clips, count=2 + count // 16, first_seed=VALIDATION_SEED)

    def prepare_data(self) -> None:
        self._choose_sources()
        for source in filter(None, [self.validation, self.voices, *(draw.clips for draw in self.draws)]):
            cached(source, self.cache_dir)

    def setup(self, stage: str) -> None:
        self._choose_sources()

    def train_dataloader(self) -> DataLoader:
        progress = (self.trainer.global_rank, self.trainer.global_step) if self.trainer else ()
        return DataLoader(Examples(self, (self.seed, *progress)), self.batch_size)

    def val_dataloader(self) -> DataLoader:
        whole: Any = [_whole(clip) for clip in cached(self.validation, self.cache_dir)]
        return DataLoader(whole, batch_size=1)
