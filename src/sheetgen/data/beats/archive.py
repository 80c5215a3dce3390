"""Sets kept as one .tar.xz beside an index.csv that gives each song's `id` and `split`."""

import csv
import tarfile
from pathlib import Path

from sheetgen.data.beats.clip import find


def training_files(root: Path) -> dict[str, bytes]:
    with find(root, "index.csv")[0].open(encoding="utf-8") as index:
        songs = {row["id"] for row in csv.DictReader(index) if row["split"] == "train"}
    files = {}
    with tarfile.open(find(root, "*.tar.xz")[0]) as archive:
        for member in archive:
            if member.name.partition(".")[0] in songs and (file := archive.extractfile(member)):
                files[member.name] = file.read()
    return files
