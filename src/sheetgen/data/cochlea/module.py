"""Takes from the note network's repertoire, heard once and kept as a pattern set for each bank."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pytorch_lightning as pl
from numpy.random import Generator
from torch.utils.data import DataLoader, IterableDataset

from sheetgen.data.notes import tones
from sheetgen.data.notes.module import VALIDATION_SEED, Repertoire
from sheetgen.data.notes.sources import Source, located
from sheetgen.data.notes.takes import Take
from sheetgen.errors import SheetgenError
from sheetgen.files import replacing
from sheetgen.notes.cochlea.ear import hear
from sheetgen.notes.cochlea.patterns import Patterns, joined, patterns
from sheetgen.notes.profile import BUILT_IN, Profile, load_profile

RECIPE = 1  # raise it when the takes, the ear or the features change, so that caches are made again


def _as_it_is(batch: Any) -> Any:
    return batch


def _takes(whole: Repertoire, bank: Mapping[str, Any], count: int, rng: Generator) -> Iterator[Take]:
    own = copy(whole)
    own.instruments = [i for i in whole.instruments if i.family in bank["families"]] or whole.instruments
    textures = [texture for texture in bank["textures"] if own.offers(texture)]
    odds = np.array([bank["textures"][texture] for texture in textures])
    return (own.take(str(texture), rng) for texture in rng.choice(textures, count, p=odds / odds.sum()))


class _Batches(IterableDataset):
    def __init__(self, sets: dict[Profile, Patterns], size: int, seed: list[int]) -> None:
        self.sets, self.size, self.seed = sets, size, seed

    def __iter__(self) -> Iterator[list[tuple[Any, ...]]]:
        rng = np.random.default_rng(self.seed)
        while True:
            yield [(own, *each.batch(self.size, own.pitches, rng)) for own, each in self.sets.items()]


class CochleaData(pl.LightningDataModule):
    """`banks` gives each one's count of `takes`, its `families` of instruments and its `textures`' odds."""

    def __init__(
        self,
        root: str | None,
        banks: Mapping[str, Mapping[str, Any]],
        sources: Mapping[str, Source],
        left_out: Sequence[str],
        validation: Mapping[str, Source],
        invented: int,
        takes_share: float,
        validation_takes: int,
        batch_size: int,
        cache_dir: str,
        seed: int,
    ) -> None:
        super().__init__()
        self.banks, self.takes_share, self.validation_takes = banks, takes_share, validation_takes
        self.batch_size, self.cache_dir, self.seed = batch_size, Path(cache_dir), seed
        self.profiles = {name: load_profile(name) if name in BUILT_IN else Profile(name) for name in banks}
        self.sources: list[Source] = [partial(tones.invented, count=invented, seed=0)]
        self.validation: list[Source] = [partial(tones.invented, count=invented, seed=VALIDATION_SEED)]
        if root is None:
            print("No data named (data.root=FOLDER): training on instruments that sheetgen invents.")
        elif not Path(root).is_dir():
            raise SheetgenError(f"{root}: no such folder; docs/notes.md says what data.root holds")
        else:
            self.sources += [
                located(source, root) for name, source in sources.items() if name not in left_out
            ]
            self.validation = [located(source, root) for source in validation.values()]

    def _file(self, name: str) -> Path:
        sources = [source.keywords for source in self.sources]
        recipe = repr((RECIPE, self.banks[name], self.takes_share, sources, self.seed))
        return self.cache_dir / f"cochlea-{name}-{hashlib.sha256(recipe.encode()).hexdigest()[:12]}.npz"

    def prepare_data(self) -> None:
        if all(self._file(name).exists() for name in self.banks):
            return
        repertoire = Repertoire(self.sources, self.cache_dir)
        for index, (name, bank) in enumerate(self.banks.items()):
            if not self._file(name).exists():
                count = max(round(bank["takes"] * self.takes_share), 1)
                takes = _takes(repertoire, bank, count, np.random.default_rng([self.seed, index]))
                made = joined(patterns(hear(take.samples, 0.0), take.notes, take.doubts) for take in takes)
                with replacing(self._file(name)) as scratch:
                    np.savez(scratch, *made)

    def train_dataloader(self) -> DataLoader:
        sets = {}
        for name, profile in self.profiles.items():
            with np.load(self._file(name)) as arrays:
                sets[profile] = Patterns(*arrays.values())
        place = [self.trainer.global_rank, self.trainer.global_step] if self.trainer else []
        return DataLoader(_Batches(sets, self.batch_size, [self.seed, *place]), None, collate_fn=_as_it_is)

    def val_dataloader(self) -> DataLoader:
        repertoire, rng = Repertoire(self.validation, self.cache_dir), np.random.default_rng(VALIDATION_SEED)
        batches: Any = []
        for name, profile in self.profiles.items():
            takes = _takes(repertoire, self.banks[name], self.validation_takes, rng)
            batches.append((profile, [(hear(take.samples, 0.0), take.notes) for take in takes]))
        return DataLoader(batches, None, collate_fn=_as_it_is)
