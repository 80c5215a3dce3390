"""Reading lyrics as people paste them."""

import re
from dataclasses import dataclass, field

from sheetgen.lyrics import marks
from sheetgen.lyrics.script import Line, Script, Stanza, tokens_of

MOST_TITLE_LINES = 4
_SPACED_OUT = 0.9  # with blank lines after this share of the lines, they part lines and not stanzas


@dataclass
class _Block:
    rows: list[str] = field(default_factory=list)
    heading: str = ""
    times: int = 1


def _bare(text: str) -> str:
    return re.sub(r"\W+", "", text.casefold())


def _rows(text: str) -> list[str]:
    rows = [" ".join(row.split()) for row in text.strip().split("\n")]
    filled = [index for index, row in enumerate(rows[:-1]) if row]
    if len(filled) > 5 and sum(not rows[index + 1] for index in filled) > _SPACED_OUT * len(filled):
        rows = [row for index, row in enumerate(rows) if row or not rows[index - 1]]
    return [row for row in rows if not marks.is_unsung(row)]


def _blocks(rows: list[str]) -> list[_Block]:
    blocks = [_Block()]
    for row in rows:
        if heading := marks.heading_of(row):
            blocks.append(_Block([heading.rest] if heading.rest else [], heading.name, heading.times))
        elif not row:
            blocks.append(_Block())
        elif not (repeat := marks.without_repeat(row))[0]:
            marked = next((block for block in reversed(blocks) if block.rows or block.heading), blocks[-1])
            marked.times = repeat[1]
        else:
            blocks[-1].rows.append(row)
    return [block for block in blocks if block.rows or block.heading]


def _names_the_song(row: str, title: str, artist: str) -> bool:
    """Whether it holds the artist, and nothing else but the title."""
    rest = _bare(row).replace(_bare(title), "", 1)
    return bool(_bare(artist)) and rest in (_bare(artist), f"by{_bare(artist)}")


def _without_credits(blocks: list[_Block], title: str, artist: str) -> list[_Block]:
    def is_credit(row: str) -> bool:
        return marks.is_credit(row) or _names_the_song(row, title, artist)

    def is_byline(block: _Block, index: int) -> bool:
        """Such as "by Somebody" under a title; a verse's "By the river" goes on in lower case."""
        named = re.fullmatch(r"(?:[Bb]y|[Vv]on|[Pp]ar|[Dd]e|[Pp]or):? (.*)", block.rows[index])
        return bool(named and named[1][0].isupper() and index < 2 and len(block.rows) < MOST_TITLE_LINES)

    above = 0
    for index, block in enumerate(blocks[:3]):
        above += len(block.rows)
        if block.heading or above - len(block.rows) >= MOST_TITLE_LINES:
            break
        credits = [at for at, row in enumerate(block.rows) if is_credit(row) or is_byline(block, at)]
        if credits and above - len(block.rows) + credits[0] <= 2:
            # What stands above the credits is the title.
            last = max(at for rank, at in enumerate(credits) if at - credits[0] <= rank + 1)
            for earlier in blocks[:index]:
                earlier.rows.clear()
            above -= last + 1
            del block.rows[: last + 1]
    for block in reversed(blocks):
        while block.rows and is_credit(block.rows[-1]):
            block.rows.pop()
        if block.rows:
            break
    return [block for block in blocks if block.rows or block.heading]


def _lines(rows: list[str]) -> tuple[Line, ...]:
    marked = map(marks.without_repeat, rows)
    return tuple(Line(tokens_of(text)) for text, times in marked for _ in range(times))


def _meant(name: str, earlier: list[Stanza]) -> Stanza | None:
    """The stanza that a heading without words calls for again."""
    sung = [stanza for stanza in reversed(earlier) if stanza.lines and stanza.heading]
    same = [stanza for stanza in sung if _bare(stanza.heading) == _bare(name)]
    plain = [stanza for stanza in sung if not re.match("pr[eé]|post", stanza.heading, re.I)]
    choruses = [stanza for stanza in plain if marks.is_chorus(stanza.heading) and marks.is_chorus(name)]
    return None if marks.is_wordless(name) else next(iter(same + choruses), None)


def read_pasted(text: str, title: str = "", artist: str = "") -> Script:
    blocks = _without_credits(_blocks(_rows(text)), title, artist)
    stanzas: list[Stanza] = []
    for block, following in zip(blocks, [*blocks[1:], _Block()], strict=False):
        lines = _lines(block.rows)
        if not lines:
            meant = _meant(block.heading, stanzas)
            below = _lines(following.rows[:1]) if not following.heading else ()
            if below and (below == meant.lines[:1] if meant else not marks.is_wordless(block.heading)):
                following.heading, following.times = block.heading, block.times  # a blank line parted them
                continue
            lines = meant.lines if meant else ()
        doubtful = not stanzas and not block.heading and len(lines) <= 2 and len(blocks) > 1
        stanzas += [Stanza(lines, block.heading, doubtful)] * (block.times if lines else 1)
    first = stanzas[0] if stanzas else Stanza(())
    if len(first.lines) > 2 and not first.heading and _bare(title) == _bare(first.lines[0].text):
        stanzas[:1] = [Stanza(first.lines[:1], doubtful=True), Stanza(first.lines[1:])]
    return tuple(stanzas)
