"""A song as the chord network meets it, and a cache for those that are slow to make."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from sheetgen.audio.decode import Samples
from sheetgen.chords.chroma import Floats, chromagram
from sheetgen.files import replacing
from sheetgen.song import ChordSpan, Song

CACHE_VERSION = 1  # raise it when the features or the rendering change
VALIDATION_SHARE = 0.1


@dataclass(frozen=True)
class Track:
    name: str
    chroma: Floats  # (frames, 24)
    truth: Song
    split: str  # "train" or "valid"


def split_of(group: str) -> str:
    """A lasting split for a set that has none, so that adding songs moves no others."""
    return (
        "valid"
        if hashlib.sha256(group.encode(errors="replace")).digest()[0] < 256 * VALIDATION_SHARE
        else "train"
    )


def cached_chroma(cache_dir: Path, key: str, samples: Callable[[], Samples]) -> Floats:
    digest = hashlib.sha256(f"{CACHE_VERSION} {key}".encode(errors="replace")).hexdigest()[:24]
    path = cache_dir / "chroma" / f"{digest}.npy"
    if not path.exists():
        with replacing(path) as scratch:
            np.save(scratch, chromagram(samples()).values.astype(np.float16))
    chroma: Floats = np.load(path).astype(np.float32)
    return chroma


def song_of(chords: list[ChordSpan]) -> Song:
    return Song(chords[-1].end_s, tuple(chords))
