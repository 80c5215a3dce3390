"""MIR-1K: `<singer>_<song>_<clip>.wav` at 16 kHz, the backing on the left and the voice on the right."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from sheetgen.audio.convert import load
from sheetgen.data.stems.song import StemSong, stereo
from sheetgen.errors import SheetgenError
from sheetgen.separation.stems import ACCOMPANIMENT, RATE_HZ, Stems


def _read(path: Path) -> Stems:
    samples = stereo(load(path, RATE_HZ))
    return {"vocals": stereo(samples[1:]), ACCOMPANIMENT: stereo(samples[:1])}


def songs(root: str | Path, only: Sequence[str] = (), without: Sequence[str] = ()) -> list[StemSong]:
    """`only` and `without` name singers."""
    found = [
        StemSong(path.stem, partial(_read, path))
        for path in sorted(Path(root).glob("*.wav"))
        if (singer := path.stem.split("_")[0]) not in without and (not only or singer in only)
    ]
    if not found:
        raise SheetgenError(f"{root}: no MIR-1K clips here; give its Wavfile folder")
    return found
