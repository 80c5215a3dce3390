"""Which sheets of a batch need not be made again."""

import hashlib
import os
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from sheetgen.errors import SheetgenError
from sheetgen.files import write_bytes
from sheetgen.home import data_home


def _digest(text: str) -> str:
    return hashlib.sha256(os.fsencode(text)).hexdigest()[:32]


def _stamp(output: Path) -> Path:
    """Where it is noted what an output was made from. The folder is safe to delete."""
    return data_home() / "done-1" / _digest(str(output.resolve()))


def _origin(recording: Path, settings: str) -> str:
    return _digest(f"{recording.name} {recording.stat().st_size} {settings}")


def is_done(recording: Path, outputs: Sequence[Path], settings: str) -> bool:
    """Every output is newer than the recording, and none is known to come from another, or other settings."""
    try:
        return bool(outputs) and all(
            output.stat().st_mtime_ns >= recording.stat().st_mtime_ns
            and (not _stamp(output).exists() or _stamp(output).read_text() == _origin(recording, settings))
            for output in outputs
        )
    except OSError:
        return False


def mark_done(recording: Path, output: Path, settings: str) -> None:
    with suppress(OSError, SheetgenError):  # without a stamp, the files' times decide
        write_bytes(_stamp(output), _origin(recording, settings).encode())
