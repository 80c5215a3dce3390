"""Instrument profiles: what is known of an instrument, as a JSON file that a person may edit."""

from dataclasses import dataclass, fields
from pathlib import Path

from sheetgen.errors import SheetgenError
from sheetgen.json_fields import parse

FORMAT = "sheetgen-profile"
VERSION = 1
BUILT_IN = ("piano", "guitar", "violin", "voice", "bass")
FOLDER = Path(__file__).parent / "profiles"
LOWEST_MIDI, HIGHEST_MIDI = 21, 108


@dataclass(frozen=True)
class Profile:
    name: str
    lowest_midi: int = LOWEST_MIDI
    highest_midi: int = HIGHEST_MIDI
    voices: int = 10


def load_profile(name_or_path: str | Path) -> Profile:
    """A built-in instrument by its name, or a profile file."""
    name = str(name_or_path).lower()
    path = FOLDER / f"{name}.profile" if name in BUILT_IN else Path(name_or_path)
    try:
        document = parse(path.read_text())
    except OSError as error:
        raise SheetgenError(f"{path}: {error.strerror}; name one of {', '.join(BUILT_IN)}") from error
    return Profile(*(document[field.name] for field in fields(Profile)))
