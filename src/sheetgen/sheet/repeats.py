"""Repeated sections as a song book prints them."""

from dataclasses import replace

from sheetgen.sheet.layout import Bar, Block, Line, Passage, Sheet, break_lines
from sheetgen.theory.notation import NO_CHORD_SYMBOL


def _music(block: Block) -> list[object]:
    """What a player would do differently. A pickup leads into a section and is no part of it."""
    return [
        (bar.beats, [(cell.beat, cell.symbol) for cell in bar.cells]) for bar in block.bars if not bar.pickup
    ]


def _words(block: Block) -> list[object]:
    return [
        (len(line.bars), [sung.words.text for sung in line.lines] if isinstance(line, Passage) else None)
        for line in block.lines
    ]


def _doubts_of_both(first: Bar, second: Bar) -> Bar:
    cells = zip(first.cells, second.cells, strict=True)
    return replace(first, cells=tuple(replace(a, doubtful=a.doubtful or b.doubtful) for a, b in cells))


def _can_fold(before: Block, block: Block) -> bool:
    bars = before.bars + block.bars
    plain = all(bar.beats and not bar.pickup for bar in bars) and not any(bar.new_key for bar in bars[1:])
    steady = len({bar.beats for bar in bars}) == 1
    return (
        bool(block.label)
        and block.label == before.label
        and plain
        and steady
        and _music(before) == _music(block)
        and _words(before) == _words(block)
    )


def _folded(before: Block, block: Block) -> Block:
    lines = tuple(
        replace(a, bars=tuple(map(_doubts_of_both, a.bars, b.bars)))
        for a, b in zip(before.lines, block.lines, strict=True)
    )
    return replace(before, lines=lines, plays=before.plays + 1)


def without_silent_end(sheet: Sheet, until_s: float = 0) -> Sheet:
    """Less the closing bars that have no chord and no words, and start at `until_s` or later."""
    blocks = list(sheet.blocks)
    while blocks:
        block = blocks.pop()
        lines = list(block.lines)
        bars: list[Bar] = []
        while lines and isinstance(lines[-1], Line):
            bars[:0] = lines.pop().bars
        while (
            bars and bars[-1].start_s >= until_s and all(c.symbol == NO_CHORD_SYMBOL for c in bars[-1].cells)
        ):
            bars.pop()
        if lines or bars:
            blocks.append(replace(block, lines=(*lines, *break_lines(bars))))
            break
    return replace(sheet, blocks=tuple(blocks))


def condensed(sheet: Sheet) -> Sheet:
    """Put repeat signs round a section that is played again at once, and mark one that comes back changed.

    A later repeat is printed in full, so that nobody turns back a page. No chord is altered to make two
    repeats agree: it may be somebody's correction.
    """
    blocks: list[Block] = []
    forms: dict[str, list[list[object]]] = {}
    for block in without_silent_end(sheet).blocks:
        if blocks and _can_fold(blocks[-1], block):
            blocks[-1] = _folded(blocks[-1], block)
        elif block.sung:  # its words tell it from its like
            blocks.append(block)
        else:
            known, music = forms.setdefault(block.label, []), _music(block)
            if music not in known:
                known.append(music)
            blocks.append(replace(block, variant=known.index(music) if block.label else 0))
    return replace(sheet, blocks=tuple(blocks))
