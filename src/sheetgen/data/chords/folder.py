"""Any folder of recordings, each with a `.lab` file of the same name beside it."""

from functools import partial
from pathlib import Path

from sheetgen.audio.convert import load_mono
from sheetgen.audio.folders import recordings_in
from sheetgen.chords.chroma import RATE_HZ
from sheetgen.data.chords.track import Track, cached_chroma, split_of
from sheetgen.errors import SheetgenError
from sheetgen.sheet.formats import load


def labelled_recordings(root: Path, labels: Path | None = None) -> list[tuple[Path, Path]]:
    """Pairs of a recording and its labels, which lie beside it or at the same place under `labels`."""
    pairs = [
        (path, ((labels or root) / path.relative_to(root)).with_suffix(".lab"))
        for path in recordings_in(root)
    ]
    pairs = [(audio, lab) for audio, lab in pairs if lab.is_file()]
    if not pairs:
        raise SheetgenError(f"{root}: no recording has labels; give each song.mp3 a song.lab")
    return pairs


def read_folder(root: Path, cache_dir: Path) -> list[Track]:
    """Songs under a `valid` folder are for validation; without one, about a tenth of all are."""
    pairs = labelled_recordings(root)
    names = [audio.relative_to(root).with_suffix("").as_posix() for audio, _ in pairs]
    splits = ["valid" if name.startswith("valid/") else "train" for name in names]
    if "valid" not in splits:
        splits = [split_of(name) for name in names]
    if len(pairs) < 2:
        raise SheetgenError(f"{root}: one labelled song is too few; add another, for validation")
    if len(set(splits)) == 1:
        splits = ["train"] * (len(pairs) - 1) + ["valid"]
    tracks = []
    for (audio, lab), name, split in zip(pairs, names, splits, strict=True):
        key = f"{audio.resolve()} {audio.stat().st_size} {audio.stat().st_mtime_ns}"
        tracks.append(
            Track(name, cached_chroma(cache_dir, key, partial(load_mono, audio, RATE_HZ)), load(lab), split)
        )
    return tracks
