"""Chords as values, and their Harte labels (Harte et al., ISMIR 2005)."""

from dataclasses import dataclass

NO_CHORD = "N"
NOTE_NAMES = ("C", "C#", "D", "Eb", "E", "F", "F#", "G", "Ab", "A", "Bb", "B")
DEGREE_NAMES = ("1", "b2", "2", "b3", "3", "4", "b5", "5", "b6", "6", "b7", "7")

# Semitones above the root, for the qualities that the recogniser names.
QUALITIES: dict[str, tuple[int, ...]] = {
    "maj": (0, 4, 7),
    "min": (0, 3, 7),
    "7": (0, 4, 7, 10),
    "maj7": (0, 4, 7, 11),
    "min7": (0, 3, 7, 10),
    "sus2": (0, 2, 7),
    "sus4": (0, 5, 7),
    "dim": (0, 3, 6),
    "aug": (0, 4, 8),
    "dim7": (0, 3, 6, 9),
    "hdim7": (0, 3, 6, 10),
    "maj6": (0, 4, 7, 9),
    "min6": (0, 3, 7, 9),
}


@dataclass(frozen=True)
class Chord:
    root: int  # pitch class, C being 0
    quality: str
    bass: int = 0  # semitones above the root

    @property
    def label(self) -> str:
        slash = f"/{DEGREE_NAMES[self.bass]}" if self.bass else ""
        return f"{NOTE_NAMES[self.root]}:{self.quality}{slash}"
