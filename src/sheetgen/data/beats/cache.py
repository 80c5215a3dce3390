"""Clips on disk, so that each source is decoded or rendered once."""

import hashlib
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from sheetgen.data.beats.clip import Clip
from sheetgen.files import replacing
from sheetgen.rhythm.features import BANDS, HOP_SAMPLES, WINDOW_SAMPLES

FIELDS = ("layers", "beats_s", "positions")
Source = partial[Iterator[Clip]]


def _described(setting: object) -> object:
    """A model that labels clips counts by its content, since a new run may write to the same name."""
    is_model = isinstance(setting, Path) and setting.is_file()
    return hashlib.sha256(Path(str(setting)).read_bytes()).hexdigest() if is_model else setting


def cached(source: Source, cache_dir: Path) -> list[Clip]:
    name = source.func.__module__.rpartition(".")[2]
    settings = sorted((key, _described(value)) for key, value in source.keywords.items())
    recipe = repr((source.func.__name__, settings, BANDS, HOP_SAMPLES, WINDOW_SAMPLES))
    path = cache_dir / f"beats-{name}-{hashlib.sha256(recipe.encode()).hexdigest()[:12]}.npz"
    if not path.exists():
        clips = list(source())
        arrays = {f"{field}{at}": getattr(clip, field) for at, clip in enumerate(clips) for field in FIELDS}
        cache_dir.mkdir(parents=True, exist_ok=True)
        with replacing(path) as scratch, scratch.open("wb") as file:
            np.savez(file, **arrays)
        print(f"{name}: prepared {len(clips)} clips", flush=True)
    with np.load(path) as stored:
        count = len(stored.files) // len(FIELDS)
        return [Clip(*(stored[f"{field}{at}"] for field in FIELDS)) for at in range(count)]
