"""Prepared sources on disk, so that each is decoded or rendered once."""

import hashlib
import pickle
from functools import partial
from pathlib import Path
from typing import Any

from sheetgen.files import write_bytes


def cached(source: partial[list[Any]], cache_dir: Path) -> list[Any]:
    recipe = repr(sorted(source.keywords.items()))
    path = cache_dir / f"notes-{hashlib.sha256(recipe.encode()).hexdigest()[:12]}.pkl"
    if not path.exists():
        write_bytes(path, pickle.dumps(source()))
    prepared: list[Any] = pickle.loads(path.read_bytes())
    return prepared
