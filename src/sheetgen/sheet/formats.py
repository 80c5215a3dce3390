"""Saving and loading by file extension. A format's module is imported only when it is used."""

import warnings
from dataclasses import dataclass, is_dataclass, replace
from importlib import import_module
from pathlib import Path
from typing import Any

from sheetgen.errors import SheetgenError
from sheetgen.files import write_bytes
from sheetgen.sheet.decoding import read_text
from sheetgen.sheet.view import PLAIN, View
from sheetgen.song import Song


@dataclass(frozen=True)
class Format:
    writer: str  # a module with write(song, view) -> bytes
    reader: str | None = None  # a module with read(text) -> Song


FORMATS = {
    "txt": Format("text"),
    "pdf": Format("pdf"),
    "html": Format("html"),
    "cho": Format("chordpro", "chordpro_read"),
    "musicxml": Format("musicxml"),
    "mid": Format("midi"),
    "lab": Format("lab", "lab_read"),
    "jams": Format("jams", "jams_read"),
    "csv": Format("table"),
    "json": Format("document", "document"),
}
_OTHER_NAMES = {"chordpro": "cho", "chopro": "cho", "crd": "cho", "htm": "html", "midi": "mid"}


def _extension(path: Path) -> str:
    extension = path.suffix[1:].lower()
    return _OTHER_NAMES.get(extension, extension)


def format_of(path: Path | str) -> str:
    """The key of FORMATS that a file name asks for."""
    name = _extension(Path(path))
    if name not in FORMATS:
        raise SheetgenError(f"{path}: the extension names no format; use .{', .'.join(FORMATS)}")
    return name


def save(song: Song, path: Path | str, view: View = PLAIN) -> None:
    """Write the whole file or none of it."""
    writer = import_module(f"sheetgen.sheet.{FORMATS[format_of(path)].writer}")
    write_bytes(Path(path), writer.write(_rounded(song), view))


def load(path: Path | str) -> Song:
    """Read a song that sheetgen wrote, or that a person edited or typed."""
    readers = {name: entry.reader for name, entry in FORMATS.items() if entry.reader}
    reader = readers.get(_extension(Path(path)))
    if not reader:
        raise SheetgenError(
            f"{path}: chords are read from .{', .'.join(readers)} only; "
            "for a recording, use 'sheetgen transcribe'"
        )
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            song: Song = import_module(f"sheetgen.sheet.{reader}").read(read_text(Path(path)))
    except SheetgenError as error:
        raise SheetgenError(f"{path}: {error}") from error
    for warning in caught:
        warnings.warn(f"{path}: {warning.message}", warning.category, stacklevel=2)
    return song


def _rounded(song: Song) -> Song:
    """Three decimals everywhere: finer than any analysis, and short enough to edit."""

    def rounded(item: Any) -> Any:
        if isinstance(item, tuple):
            return tuple(map(rounded, item))
        if is_dataclass(item) and not isinstance(item, type):
            return replace(item, **{name: rounded(value) for name, value in vars(item).items()})
        return round(float(item), 3) if isinstance(item, float) else item

    result: Song = rounded(song)
    return result
