"""How a Song is shown. A view never changes the Song itself."""

from dataclasses import dataclass

from sheetgen.errors import SheetgenError
from sheetgen.theory.notation import NOTATIONS
from sheetgen.theory.simplify import LEVELS

INSTRUMENTS = ("guitar", "ukulele", "piano")
PAPERS = ("a4", "letter")
HIGHEST_CAPO = 11
WIDTH_RANGE = (20, 500)


@dataclass(frozen=True)
class View:
    transpose: int = 0  # semitones
    capo: int | str = 0  # a fret, or "auto"
    chords: str = "full"
    notation: str = "letters"
    diagrams: str | None = None
    paper: str = "a4"
    width: int | None = None  # of text, in columns; None is 80 in a file and the terminal's on screen

    def __post_init__(self) -> None:
        for name, choices in (("chords", LEVELS), ("notation", NOTATIONS), ("paper", PAPERS)):
            if getattr(self, name) not in choices:
                raise SheetgenError(f"{name} cannot be {getattr(self, name)!r}; use {', '.join(choices)}")
        if self.diagrams not in (None, *INSTRUMENTS):
            raise SheetgenError(f"there are no diagrams for {self.diagrams!r}; use {', '.join(INSTRUMENTS)}")
        if self.capo not in ("auto", *range(HIGHEST_CAPO + 1)):
            raise SheetgenError(f"capo cannot be {self.capo!r}; use a fret from 0 to {HIGHEST_CAPO}, or auto")
        if self.transpose not in range(-12, 13):
            raise SheetgenError(f"cannot transpose by {self.transpose!r}; use semitones from -12 to 12")
        narrowest, widest = WIDTH_RANGE
        if self.width is not None and not narrowest <= self.width <= widest:
            raise SheetgenError(f"width cannot be {self.width}; use {narrowest} to {widest} columns")


PLAIN = View()
