"""Repeated sections as a song book prints them."""

from dataclasses import replace

from sheetgen.sheet.layout import Bar, Block, Line, Sheet, break_lines
from sheetgen.theory.notation import NO_CHORD_SYMBOL


def _music(block: Block) -> list[object]:
    """What a player would do differently. A pickup leads into a section and is no part of it."""
    return [
        (bar.beats, [(cell.beat, cell.symbol) for cell in bar.cells]) for bar in block.bars if not bar.pickup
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
    )


def _folded(before: Block, block: Block) -> Block:
    lines = tuple(
        Line(tuple(map(_doubts_of_both, a.bars, b.bars)))
        for a, b in zip(before.lines, block.lines, strict=True)
    )
    return replace(before, lines=lines, plays=before.plays + 1)


def _without_silent_end(blocks: list[Block]) -> list[Block]:
    while blocks:
        bars = blocks[-1].bars
        while bars and all(cell.symbol == NO_CHORD_SYMBOL for cell in bars[-1].cells):
            bars.pop()
        if bars:
            return [*blocks[:-1], replace(blocks[-1], lines=tuple(break_lines(bars)))]
        blocks = blocks[:-1]
    return blocks


def condensed(sheet: Sheet) -> Sheet:
    """Put repeat signs round a section that is played again at once, and mark one that comes back changed.

    A later repeat is printed in full, so that nobody turns back a page. No chord is altered to make two
    repeats agree: it may be somebody's correction.
    """
    blocks: list[Block] = []
    forms: dict[str, list[list[object]]] = {}
    for block in _without_silent_end(list(sheet.blocks)):
        if blocks and _can_fold(blocks[-1], block):
            blocks[-1] = _folded(blocks[-1], block)
        else:
            known, music = forms.setdefault(block.label, []), _music(block)
            if music not in known:
                known.append(music)
            blocks.append(replace(block, variant=known.index(music) if block.label else 0))
    return replace(sheet, blocks=tuple(blocks))
