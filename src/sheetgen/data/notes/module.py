"""Batches for the note network. Every take is played anew, and is heard in two keys."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pytorch_lightning as pl
from numpy.random import Generator
from torch.utils.data import DataLoader, IterableDataset

from sheetgen.data.notes import tones
from sheetgen.data.notes.instruments import Instrument
from sheetgen.data.notes.looping import sustained
from sheetgen.data.notes.performed import Performance, excerpt
from sheetgen.data.notes.pieces import Piece
from sheetgen.data.notes.sources import Source, cached, located
from sheetgen.data.notes.takes import CASTS, Take, played
from sheetgen.errors import SheetgenError
from sheetgen.notes import features
from sheetgen.notes.features import FRAMES_PER_S, LOWEST_MIDI, PITCHES, Floats

ONSET_REACH_S = 0.05  # an onset's target falls to nothing this far to either side
POOL = 400  # excerpts that wait to be drawn, so that a batch comes from many takes
VALIDATION_SEED = 1_000_000
VALIDATED = ("pieces", "line", "parts", "strummed", "sung_notes", "bowed")


def heard(amplitudes: Floats, gain: float = 1.0) -> Floats:
    return features.compressed(amplitudes, features.running_level(amplitudes) / np.float32(gain))


def transposed(cells: Floats, semitones: int) -> Floats:
    """Along the second axis, with zeros moving in."""
    padded = np.pad(cells, ((0, 0), (abs(semitones),) * 2, (0, 0)))
    return padded[:, abs(semitones) - semitones :][:, : cells.shape[1]]


def targets(take: Take, frames: int) -> tuple[Floats, Floats]:
    """What the network should say, and how much each cell counts, both (frames, PITCHES, 2)."""
    wanted, times_s = np.zeros((frames, PITCHES, 2), np.float32), np.arange(frames) / FRAMES_PER_S
    for note in take.notes:
        if 0 <= note.midi - LOWEST_MIDI < PITCHES:
            onset, sounding = wanted[:, note.midi - LOWEST_MIDI].T
            inside_s = np.minimum(times_s - note.start_s, note.end_s - times_s)
            onset[:] = np.maximum(onset, 1 - np.abs(times_s - note.start_s) / ONSET_REACH_S)
            sounding[:] = np.minimum(1, sounding + np.clip(0.5 + inside_s * FRAMES_PER_S, 0, 1))
    weights = np.ones_like(wanted)
    if not take.repeats_known:
        weights[..., 0] = 0.5 * ((wanted[..., 0] > 0) | (wanted[..., 1] == 0))
    for doubt in take.doubts:
        if 0 <= doubt.midi - LOWEST_MIDI < PITCHES:
            weights[(doubt.start_s <= times_s) & (times_s <= doubt.end_s), doubt.midi - LOWEST_MIDI] = 0
    return wanted, weights


class Repertoire:
    """Instruments, pieces and performances, from which takes of each texture are drawn."""

    def __init__(self, sources: Sequence[Source], cache_dir: Path) -> None:
        self.instruments: list[Instrument] = []
        self.pieces: list[Piece] = []
        self.performances: dict[str, list[Performance]] = {}
        for item in (item for source in sources for item in cached(source, cache_dir)):
            if isinstance(item, Performance):
                self.performances.setdefault(item.texture, []).append(item)
            elif isinstance(item, Piece):
                self.pieces.append(item)
            elif (instrument := sustained(item)).tones:
                self.instruments.append(instrument)

    def offers(self, texture: str) -> bool:
        if texture in (*CASTS, "noise"):
            return bool(self.instruments and (self.pieces or texture != "pieces"))
        return texture in self.performances

    def take(self, texture: str, rng: Generator, *, altered: bool = True) -> Take:
        if wholes := self.performances.get(texture):
            return excerpt(wholes[rng.integers(len(wholes))], rng, altered=altered)
        return played(self.instruments, texture, rng, self.pieces)


class Examples(IterableDataset):
    def __init__(self, repertoire: Repertoire, odds: Mapping[str, float], frames: int, seed: Sequence[int]):
        self.repertoire, self.frames, self.seed = repertoire, frames, seed
        self.odds = {texture: odd for texture, odd in odds.items() if repertoire.offers(texture)}

    def __iter__(self) -> Iterator[tuple[Floats, ...]]:
        rng, odds = np.random.default_rng(self.seed), np.array(list(self.odds.values()))
        pool: list[tuple[Floats, ...]] = []
        while True:
            take = self.repertoire.take(rng.choice(list(self.odds), p=odds / odds.sum()), rng)
            amplitudes = features.by_semitone(features.power_spectra(take.samples))
            labels = targets(take, len(amplitudes))
            for shift in (0, rng.choice((-2, -1, 1, 2))):  # playing a take costs a third of learning from it
                # A louder passage nearby turns this one down.
                spectra = heard(amplitudes, min(1, 10 ** (rng.uniform(-18, 12) / 20)))
                whole = [transposed(array, shift) for array in (spectra, *labels)]
                start = rng.integers(self.frames) if shift and len(spectra) > 2 * self.frames else 0
                for first in range(start, len(spectra) - self.frames + 1, self.frames):
                    pool.append(tuple(array[first : first + self.frames].copy() for array in whole))
            while len(pool) > POOL:
                yield pool.pop(rng.integers(len(pool)))


class NoteData(pl.LightningDataModule):
    """A source that names a `root` finds it under ours."""

    def __init__(
        self,
        root: str | None,
        sources: Mapping[str, Source],
        validation: Mapping[str, Source],
        textures: Mapping[str, float],
        invented: int,
        validation_takes: int,
        cache_dir: str,
        seed: int,
        batch_size: int,
        excerpt_s: float,
    ) -> None:
        super().__init__()
        self.textures, self.validation_takes, self.cache_dir = textures, validation_takes, Path(cache_dir)
        self.seed, self.batch_size, self.frames = seed, batch_size, round(excerpt_s * FRAMES_PER_S)
        self.sources: list[Source] = [partial(tones.invented, count=invented, seed=0)]
        self.validation: list[Source] = [
            partial(tones.invented, count=min(invented, 16), seed=VALIDATION_SEED)
        ]
        if root is None:
            print(
                "No data named (data.root=FOLDER): training on instruments that sheetgen invents and renders."
            )
        elif not Path(root).is_dir():
            raise SheetgenError(f"{root}: no such folder; docs/notes.md says what data.root holds")
        else:
            self.sources += [located(source, root) for source in sources.values()]
            self.validation = [located(source, root) for source in validation.values()]

    def prepare_data(self) -> None:
        for source in self.sources + self.validation:
            cached(source, self.cache_dir)

    def train_dataloader(self) -> DataLoader:
        progress = (self.trainer.global_rank, self.trainer.global_step) if self.trainer else ()
        repertoire = Repertoire(self.sources, self.cache_dir)
        return DataLoader(
            Examples(repertoire, self.textures, self.frames, (self.seed, *progress)), self.batch_size
        )

    def val_dataloader(self) -> DataLoader:
        repertoire, rng = Repertoire(self.validation, self.cache_dir), np.random.default_rng(VALIDATION_SEED)
        kinds = [kind for kind in VALIDATED if repertoire.offers(kind)]
        takes = [
            (kind, repertoire.take(kind, rng, altered=False))
            for _ in range(self.validation_takes)
            for kind in kinds
        ]
        whole: Any = [
            (kind, heard(features.by_semitone(features.power_spectra(take.samples))), take.notes)
            for kind, take in takes
        ]
        return DataLoader(whole, batch_size=None, collate_fn=_unchanged)


def _unchanged(example: object) -> object:
    return example
