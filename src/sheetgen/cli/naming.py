"""Names for the outputs of a batch."""

from collections.abc import Sequence
from pathlib import Path
from unicodedata import normalize

LONGEST_BYTES = 230  # leaves room for a number and an extension in a file system's 255


def _as_file_systems_see_it(name: str) -> str:
    return normalize("NFC", name).casefold()


def distinct_names(recordings: Sequence[Path]) -> list[str]:
    """Each name without its extension; a second `song` is `song-2`, unless that is an input too."""
    stems = []
    for path in recordings:
        stem = path.stem if path.stem.strip(".") else "song"
        while len(stem.encode(errors="replace")) > LONGEST_BYTES:
            stem = stem[:-1]
        stems.append(stem)
    own, names = set(map(_as_file_systems_see_it, stems)), []
    given: set[str] = set()
    for stem in stems:
        name, copy = stem, 1
        while _as_file_systems_see_it(name) in (given if copy == 1 else given | own):
            copy += 1
            name = f"{stem}-{copy}"
        given.add(_as_file_systems_see_it(name))
        names.append(name)
    return names
