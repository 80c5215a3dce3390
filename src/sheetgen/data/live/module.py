"""The live experiment's data: what sheetgen plays itself, and whatever real sound is named."""

import zlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path

import numpy as np
import pytorch_lightning as pl
from torch.utils.data import DataLoader

from sheetgen.data.chords.batches import Example
from sheetgen.data.chords.module import _Stream
from sheetgen.data.chords.pop909 import read_pop909
from sheetgen.data.chords.rendered import KEYBOARDS
from sheetgen.data.live import rendered
from sheetgen.data.live.batches import random_batches, whole_clip
from sheetgen.data.live.billboard import ChromaClip, billboard_clips
from sheetgen.data.live.clip import Clip, Labelled, cached_clip
from sheetgen.data.live.instruments import Shop
from sheetgen.data.live.recordings import music_clips, recordings_in, talk
from sheetgen.data.score import Part, Score

NO_DATA = (
    "No data named: training on what sheetgen plays itself. For real music and talk, "
    "add data.music=[DIR,...] and data.talk=[DIR,...]."
)
PLAYERS = {
    "session": rendered.session,
    "band": rendered.band,
    "held": rendered.held_chords,
    "drums": rendered.drums,
    "noise": rendered.room_noise,
}
LEAST_LABELLED = 0.4  # a recording that the teacher mostly doubts is left out


def _labelled_share(clip: Clip) -> float:
    return float(1 - clip.truth.allowed(np.arange(len(clip))).all(axis=1).mean())


@dataclass(eq=False)
class LiveData(pl.LightningDataModule):
    """The settings are explained in conf/data/live.yaml."""

    music: list[str]
    valid: list[str]
    talk: list[str]
    billboard: str | None
    pop909: str | None
    soundfonts: list[str]
    single_notes: str | None
    clips: dict[str, int]
    shares: dict[str, float]
    talk_chance: float
    batch_size: int
    crop_frames: int
    cache_dir: str
    seed: int

    def __post_init__(self) -> None:
        super().__init__()
        notes = Path(self.single_notes).expanduser() if self.single_notes else None
        self.shop = Shop(tuple(Path(font).expanduser() for font in self.soundfonts), notes)
        self.groups: dict[str, list[Clip] | list[ChromaClip]] = {}
        self.held_out: list[Clip] = []

    def _made(self, name: str, make: Callable[[np.random.Generator], Labelled], sources: object) -> Clip:
        rng = np.random.default_rng(zlib.crc32(name.encode()))
        return cached_clip(Path(self.cache_dir), f"{name} {sources}", partial(make, rng))

    def _read(self) -> None:
        cache_dir, shop = Path(self.cache_dir), self.shop
        for kind, player in PLAYERS.items():
            make = partial(player, shop)
            self.groups[kind] = [self._made(f"{kind} {n}", make, shop) for n in range(self.clips[kind])]
        if self.talk:
            say = partial(talk, [path for folder in self.talk for path in recordings_in(folder)])
            self.groups["talk"] = [self._made(f"talk {n}", say, self.talk) for n in range(self.clips["talk"])]
        if self.pop909:
            pianos, songs = [], islice(read_pop909(Path(self.pop909).expanduser()), self.clips["piano"])
            for index, (name, score) in enumerate(songs):
                part = Part("other", KEYBOARDS[index % len(KEYBOARDS)], score.parts[0].notes)
                perform = partial(rendered.ensemble, Score((part,), score.truth), shop)
                pianos.append(self._made(f"pop909 {name}", perform, shop))
            self.groups["piano"] = pianos
        if self.billboard:
            self.groups["billboard"] = billboard_clips(Path(self.billboard).expanduser(), shop, cache_dir)
        music = (clip for folder in self.music for clip in music_clips(folder, cache_dir))
        self.groups["music"] = [clip for clip in music if _labelled_share(clip) >= LEAST_LABELLED]
        play = partial(rendered.session, shop)
        self.held_out = [self._made(f"valid {n}", play, shop) for n in range(max(self.clips["valid"], 1))]
        self.held_out += [clip for folder in self.valid for clip in music_clips(folder, cache_dir)]

    def prepare_data(self) -> None:
        """One process fills the cache, and the others wait for it."""
        print("Reading and rendering" if self.music or self.talk else NO_DATA, flush=True)
        self._read()
        print(
            "Clips: " + ", ".join(f"{len(clips)} {kind}" for kind, clips in self.groups.items()), flush=True
        )

    def setup(self, stage: str) -> None:
        if not self.groups:
            self._read()

    def train_dataloader(self) -> DataLoader[Example]:
        assert self.trainer
        # Each process, and each resumption, draws batches of its own.
        rng = np.random.default_rng([self.seed, self.trainer.global_rank, self.trainer.global_step])
        batches = random_batches(
            self.groups, self.shares, self.talk_chance, self.batch_size, self.crop_frames, rng
        )
        return DataLoader(_Stream(batches), batch_size=None)

    def val_dataloader(self) -> DataLoader[Example]:
        return DataLoader([whole_clip(clip) for clip in self.held_out], batch_size=None)  # type: ignore[arg-type]
