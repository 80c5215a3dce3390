"""Finding a source's files, and keeping what is prepared from them, so that each is decoded once."""

import hashlib
import pickle
from functools import partial
from pathlib import Path
from typing import Any

from sheetgen.errors import SheetgenError
from sheetgen.files import write_bytes

Source = partial[list[Any]]
CACHE_FORMAT = 1  # in each file's name: raise it when what a source gives changes


def matching(root: Path, pattern: str, most: int | None = None) -> list[Path]:
    """In order; with `most`, evenly spread."""
    paths = sorted(root.glob(pattern))
    if not paths:
        raise SheetgenError(f"{root}: nothing matches {pattern}; docs/notes.md says what data.root holds")
    return paths[:: max(1, len(paths) // most)][:most] if most else paths


def located(source: Source, root: str) -> Source:
    if "root" not in source.keywords:
        return source
    return partial(source.func, **source.keywords | {"root": Path(root, source.keywords["root"])})


def cached(source: Source, cache_dir: Path) -> list[Any]:
    recipe = hashlib.sha256(repr(sorted(source.keywords.items())).encode()).hexdigest()[:12]
    path = cache_dir / f"notes-{CACHE_FORMAT}-{recipe}.pkl"
    if not path.exists():
        write_bytes(path, pickle.dumps(source()))
    prepared: list[Any] = pickle.loads(path.read_bytes())
    return prepared
