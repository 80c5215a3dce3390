"""The chord experiment's data: real songs if any are named, and rendered ones."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytorch_lightning as pl
from torch.utils.data import DataLoader, IterableDataset

from sheetgen.data.chords.batches import Example, Framed, framed, random_batches, whole_track
from sheetgen.data.chords.billboard import is_billboard, read_billboard
from sheetgen.data.chords.folder import read_folder
from sheetgen.data.chords.rendered import composed_tracks, drill_tracks, pop909_tracks
from sheetgen.data.chords.track import Track
from sheetgen.errors import SheetgenError

NO_DATA = (
    "No data named: training on songs that sheetgen composes and renders itself. For real recordings, "
    "add data.root=DIR, a folder of McGill Billboard or of audio with .lab files."
)


class _Stream(IterableDataset[Example]):
    def __init__(self, batches: Iterator[Example]) -> None:
        self.batches = batches

    def __iter__(self) -> Iterator[Example]:
        return self.batches


@dataclass(eq=False)
class ChordData(pl.LightningDataModule):
    """The settings are explained in conf/data/chords.yaml."""

    root: str | None
    composed_songs: int
    drills: int
    pop909: str | None
    pop909_songs: int
    soundfonts: list[str]
    rendered_share: float
    batch_size: int
    crop_frames: int
    cache_dir: str
    seed: int

    def __post_init__(self) -> None:
        super().__init__()
        self.real: list[Track] = []
        self.rendered: list[Track] = []

    def _read(self) -> None:
        cache_dir, fonts = Path(self.cache_dir), [Path(font) for font in self.soundfonts]
        if self.root is not None:
            root = Path(str(self.root)).expanduser()
            self.real = read_billboard(root) if is_billboard(root) else read_folder(root, cache_dir)
        self.rendered = list(composed_tracks(self.composed_songs, fonts, cache_dir))
        self.rendered += drill_tracks(self.drills, fonts, cache_dir)
        if self.pop909 is not None:
            self.rendered += pop909_tracks(
                Path(self.pop909).expanduser(), self.pop909_songs, fonts, cache_dir
            )
        if {track.split for track in self.real or self.rendered} != {"train", "valid"}:
            raise SheetgenError(
                "too few songs to hold some out for validation; add songs, or raise data.composed_songs"
            )

    def prepare_data(self) -> None:
        """One process fills the cache, and the others wait for it."""
        print(NO_DATA if self.root is None else f"Reading {self.root}", flush=True)
        self._read()
        hours = sum(track.truth.duration_s for track in self.real) / 3600
        print(
            f"{len(self.real)} real songs ({hours:.1f} h) and {len(self.rendered)} rendered ones", flush=True
        )

    def setup(self, stage: str) -> None:
        if not self.real and not self.rendered:
            self._read()

    def train_dataloader(self) -> DataLoader[Example]:
        tracks: list[Framed] = []
        chances: list[float] = []
        for source, share in ((self.real, 1 - self.rendered_share), (self.rendered, self.rendered_share)):
            group = [framed(track) for track in source if track.split == "train"]
            frames = sum(len(track.chroma) for track in group)
            tracks += group
            chances += [(share or 1e-9) * len(track.chroma) / frames for track in group]
        assert self.trainer
        # Each process, and each resumption, draws batches of its own.
        rng = np.random.default_rng([self.seed, self.trainer.global_rank, self.trainer.global_step])
        batches = random_batches(
            tracks, np.array(chances) / sum(chances), self.batch_size, self.crop_frames, rng
        )
        return DataLoader(_Stream(batches), batch_size=None)

    def val_dataloader(self) -> DataLoader[Example]:
        songs = [whole_track(framed(track)) for track in self.real or self.rendered if track.split == "valid"]
        return DataLoader(songs, batch_size=None)  # type: ignore[arg-type]
