"""Endless remixes to train on, and untouched excerpts of other songs to validate on."""

import itertools
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pytorch_lightning as pl
import torch
from torch.utils.data import DataLoader, IterableDataset, get_worker_info

from sheetgen.audio.stft import Spectra
from sheetgen.data.stems.bank import CLIP_SAMPLES, Source, open_bank
from sheetgen.data.stems.remix import Remixer
from sheetgen.data.stems.song import StemSong
from sheetgen.errors import SheetgenError
from sheetgen.separation.features import Grid, features, mid_side
from sheetgen.separation.losses import Batch
from sheetgen.separation.stems import ACCOMPANIMENT, RATE_HZ, STEMS

Songs = Callable[[], Sequence[StemSong]]
VALIDATION_EXCERPTS = 24  # at most, from each validation set


def example(stems: Mapping[str, Spectra], grid: Grid) -> Batch:
    """One item of a batch, from stem name -> (mid and side, frames, bins)."""
    first, *rest = stems.values()
    mixture = sum(rest, first)
    power = grid.row_products(mixture, mixture)
    scale = np.float32(1 / (power.mean() + 1e-12))
    stem_power, agreement = np.zeros((2, len(STEMS), *power.shape), np.float32)
    for index, stem in enumerate(STEMS):
        if stem in stems:
            stem_power[index] = grid.row_products(stems[stem], stems[stem]) * scale
            agreement[index] = grid.row_products(stems[stem], mixture) * scale
    known = np.array([stem == "vocals" or ACCOMPANIMENT not in stems for stem in STEMS], np.float32)
    arrays = features(mixture, grid), power[None] * scale + np.float32(1e-12), stem_power, agreement, known
    return Batch(*map(torch.from_numpy, arrays))


def _excerpts(songs: Sequence[StemSong], grid: Grid) -> Iterator[Batch]:
    chosen = songs[:: -(-len(songs) // VALIDATION_EXCERPTS)]
    for song in chosen:
        stems = song.read()
        length = next(iter(stems.values())).shape[1]
        count = max(1, min(VALIDATION_EXCERPTS // len(chosen), length // CLIP_SAMPLES))
        for start in np.linspace(0, max(0, length - CLIP_SAMPLES), count + 2, dtype=int)[1:-1]:
            spectra = {
                name: grid.spectra(mid_side(x[:, start : start + CLIP_SAMPLES])) for name, x in stems.items()
            }
            yield example({name: x[:, : x.shape[1] // 2 * 2].copy() for name, x in spectra.items()}, grid)


class _Remixes(IterableDataset[Batch]):
    def __init__(self, remixer: Remixer, seed: Sequence[int]) -> None:
        self.remixer, self.seed = remixer, seed

    def __iter__(self) -> Iterator[Batch]:
        worker = get_worker_info()
        rng = np.random.default_rng([*self.seed, worker.id if worker else 0])
        return (example(self.remixer.remix(rng), self.remixer.grid) for _ in itertools.count())


class StemData(pl.LightningDataModule):
    """`root` is only there for the other settings to refer to."""

    def __init__(
        self,
        sources: Mapping[str, Mapping[str, Any]],
        validation: Mapping[str, Songs],
        grid: Grid,
        cache_dir: str,
        seed: int,
        batch_size: int,
        excerpt_s: float,
        tilt_db: Mapping[str, float],
        workers: int,
        root: str | None = None,
    ) -> None:
        super().__init__()
        if not 0.2 <= excerpt_s <= CLIP_SAMPLES / RATE_HZ:
            raise SheetgenError(f"data.excerpt_s is {excerpt_s}; set it to 0.2 to {CLIP_SAMPLES // RATE_HZ}")
        self.sources = {name: Source(**settings) for name, settings in sources.items() if settings}
        self.validation, self.grid, self.cache_dir = validation, grid, Path(cache_dir) / "stems"
        self.seed, self.batch_size, self.tilt_db, self.workers = seed, batch_size, tilt_db, workers
        self.frames = int(excerpt_s * RATE_HZ / grid.hop_samples) // 2 * 2

    def prepare_data(self) -> None:
        for name, source in self.sources.items():
            open_bank(name, source, self.cache_dir)

    def train_dataloader(self) -> DataLoader[Batch]:
        banks = [open_bank(name, source, self.cache_dir) for name, source in self.sources.items()]
        # The step is in the seed so that a resumed run does not hear its first remixes again.
        place = (self.trainer.global_rank, self.trainer.global_step) if self.trainer else ()
        remixes = _Remixes(Remixer(banks, self.grid, self.frames, self.tilt_db), (self.seed, *place))
        return DataLoader(remixes, self.batch_size, num_workers=self.workers)

    def val_dataloader(self) -> DataLoader[Batch]:
        excerpts = [item for songs in self.validation.values() for item in _excerpts(songs(), self.grid)]
        return DataLoader(excerpts, batch_size=1)  # type: ignore[arg-type]
