"""A sung line cut for setting: phrases that stay on one row, made of pieces that each start at a chord."""

from collections import defaultdict
from dataclasses import dataclass, replace

from wcwidth import wcswidth

from sheetgen.sheet.layout import Cell, SungLine
from sheetgen.sheet.sung.script import right_to_left
from sheetgen.sheet.sung.timing import INSIDE, JOINED, SPACE

COLUMNS_PER_CHORD_LETTER = 1.5  # bold capitals are wider than the words under them


@dataclass(frozen=True)
class Piece:
    cell: Cell | None
    text: str
    link: str  # to the next piece: a space, nothing, or a hyphen if a chord parts the two


@dataclass(frozen=True)
class Phrase:
    pieces: list[Piece]
    right_to_left: bool


def runs_leftward(line: SungLine) -> bool:
    return bool(right_to_left(line.words.text))


def phrases(line: SungLine) -> list[Phrase]:
    """A chord's name reaches over the words after it, so those stay with it, and leave no hole."""
    leftward = runs_leftward(line)
    found: list[Phrase] = []
    for piece in _syllables(line):
        direction = right_to_left(piece.text)
        if not found:
            found.append(Phrase([piece], leftward if direction is None else direction))
            continue
        phrase, last = found[-1], found[-1].pieces[-1]
        direction = leftward if direction is None else direction
        turns = direction != phrase.right_to_left and last.link != INSIDE
        covered = last.cell and wcswidth(last.text) < COLUMNS_PER_CHORD_LETTER * len(str(last.cell.symbol))
        if not turns and not piece.cell and last.text and (covered or last.link == INSIDE):
            text = last.text + " " * (last.link == SPACE) + piece.text
            phrase.pieces[-1] = replace(last, text=text, link=piece.link)
        elif not turns and (last.link == INSIDE or direction != leftward):  # a quote in another script
            phrase.pieces.append(piece)
        else:
            found.append(Phrase([piece], direction))
    return found


def _syllables(line: SungLine) -> list[Piece]:
    cells = defaultdict(list)
    for change in line.changes:
        cells[change.slot].append(change.cell)
    links = [syllable.link for syllable in line.syllables] + [SPACE]
    pieces = []
    for index, link in enumerate(links):
        pieces += [Piece(cell, "", INSIDE if link == INSIDE else JOINED) for cell in cells[2 * index]]
        if index < len(line.syllables):
            over = next(iter(cells[2 * index + 1]), None)
            pieces.append(Piece(over, line.syllables[index].text, links[index + 1]))
    return pieces
