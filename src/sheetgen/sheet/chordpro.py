""".cho: ChordPro, with the bars in grids and their times in directives of our own."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from sheetgen.sheet import captions
from sheetgen.sheet.layout import Bar, Block, Line, Sheet, lay_out
from sheetgen.sheet.legend import Diagram, diagrams
from sheetgen.sheet.safe_text import clock
from sheetgen.sheet.view import View
from sheetgen.song import Song
from sheetgen.song_json import NOTICE
from sheetgen.theory.grip import Grip
from sheetgen.theory.key import Key
from sheetgen.theory.notation import NUMBERED, note_text

# ChordPro has no escape that every program knows, so these become their full-width look-alikes.
RESERVED, LOOK_ALIKES = '[]{}#\\<"', "［］｛｝＃＼＜＂"
_HARMLESS = str.maketrans(RESERVED, LOOK_ALIKES)
DEFAULT_GRID_CELLS = 16


def write(song: Song, view: View) -> bytes:
    sheet = lay_out(song, view)
    paragraphs = [list(_header(sheet)), [_define(diagram) for diagram in diagrams(sheet)]]
    paragraphs += [list(_block(sheet, block)) for block in sheet.blocks]
    paragraphs.append([f"{{comment_italic: {captions.NOTHING_HEARD}}}"] * (not sheet.blocks))
    return ("\n\n".join("\n".join(rows) for rows in paragraphs if rows) + "\n").encode()


def _key(key: Key, notation: str) -> str:
    return f"{{key: {note_text(key.tonic, notation)}{'m' * (key.mode == 'minor')}}}"


def _header(sheet: Sheet) -> Iterator[str]:
    song, notation = sheet.song, sheet.view.notation
    for name, text in (("title", sheet.title), ("artist", sheet.artist)):
        if text:
            yield f"{{{name}: {text.translate(_HARMLESS)}}}"
    if sheet.blocks and (song.keys or notation in NUMBERED):
        yield _key(sheet.bars[0].key, notation)
    if sheet.capo:
        yield f"{{capo: {sheet.capo}}}"
    if any(bar.beats for bar in sheet.bars):
        yield f"{{time: {sheet.meter}}}"
        if song.tempo_bpm:
            yield f"{{tempo: {song.tempo_bpm:.0f}}}"
    yield f"{{x_notation: {notation}}}"
    yield f"{{x_duration_s: {song.duration_s:.3f}}}"
    if song.tuning_hz != 440:
        yield f"{{x_tuning_hz: {song.tuning_hz:g}}}"
    yield f"{{comment_italic: {NOTICE}}}"


def _define(diagram: Diagram) -> str:
    hand = diagram.hand
    if isinstance(hand, Grip):
        frets = " ".join("x" if f is None else str(f and f - hand.base_fret + 1) for f in hand.frets)
        how = f"base-fret {hand.base_fret} frets {frets} fingers {' '.join(map(str, hand.fingers))}"
    else:
        keys = [key - diagram.chord.root for key in (hand.left, *hand.right) if key is not None]
        how = "keys " + " ".join(str(key + 12 * (keys[0] < 0)) for key in keys)
    return f"{{define: {diagram.symbol} {how}}}"


def _environments(block: Block) -> list[list[Line]]:
    """Lines that can share an environment. Programs take a directive inside a grid for more chords."""
    groups: list[list[Line]] = []
    for line in block.lines:
        cuts = [index for index, bar in enumerate(line.bars) if bar.new_key or not index]
        for first, after in pairwise([*cuts, len(line.bars)]):
            if not groups or line.bars[first].new_key or groups[-1][-1].free != line.free:
                groups.append([])
            groups[-1].append(Line(line.bars[first:after]))
    return groups


def _block(sheet: Sheet, block: Block) -> Iterator[str]:
    label = block.label.translate(_HARMLESS)
    for index, lines in enumerate(_environments(block)):
        if lines[0].bars[0].new_key:
            yield _key(lines[0].bars[0].key, sheet.view.notation)
        if index:
            yield "{x_continued}"
        attributes = [f'label="{label}"'] if label and not index else []
        yield from _verse(lines, attributes) if lines[0].free else _grid(lines, attributes, sheet.meter.beats)
    # A question mark on the chord itself would stop other programs from transposing it.
    doubts = [
        f"{c.symbol} at {clock(b.start_s)}" for b in block.bars for c in b.cells if c.doubtful and not c.held
    ]
    if doubts:
        yield f"{{comment_italic: Doubtful: {', '.join(doubts)}}}"


def _stamps(name: str, bars: Sequence[Bar], usual_beats: int) -> str:
    """The start of each bar, with its beats if they are unusual, and then the end of the last."""
    starts = [f"{bar.start_s:.3f}" + f"/{bar.beats}" * (bar.beats != usual_beats) for bar in bars]
    return f"{{{name}: {' '.join(starts)} {bars[-1].end_s:.3f}}}"


def _start(environment: str, attributes: list[str]) -> str:
    return f"{{start_of_{environment}{': ' * bool(attributes)}{' '.join(attributes)}}}"


def _verse(lines: list[Line], attributes: list[str]) -> Iterator[str]:
    yield _start("verse", attributes)
    for line in lines:
        yield _stamps("x_times", line.bars, 0)
        yield " ".join(f"[{'*' * (not bar.cells[0].chord)}{bar.cells[0].symbol}]" for bar in line.bars)
    yield "{end_of_verse}"


def _grid(lines: list[Line], attributes: list[str], usual_beats: int) -> Iterator[str]:
    cells = max(sum(bar.beats for bar in line.bars) for line in lines)
    yield _stamps("x_bars", [bar for line in lines for bar in line.bars], usual_beats)
    yield _start("grid", attributes + [f'shape="{cells}"'] * (cells > DEFAULT_GRID_CELLS))
    for line in lines:
        yield f"| {' | '.join(map(_grid_bar, line.bars))} |"
    yield "{end_of_grid}"


def _grid_bar(bar: Bar) -> str:
    beats = [[cell for cell in bar.cells if int(cell.beat) == beat] for beat in range(bar.beats)]
    return " ".join(
        "~" * bool(cells and cells[0].beat % 1) + "~".join(str(cell.symbol) for cell in cells) or "."
        for cells in beats
    )
