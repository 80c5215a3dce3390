"""Reading .lrc: lines with their times, and perhaps a time for each word."""

import re
from dataclasses import replace

from sheetgen.lyrics import marks
from sheetgen.lyrics.script import Line, Script, Stanza, Token, tokens_of

_CLOCK = r"(\d{1,3}):(\d\d?)(?:[.:,](\d{1,3}))?"
_ROW = re.compile(rf"\s*((?:\[{_CLOCK}\]\s*)+)(.*)")
_WORD_STAMP = re.compile(rf"<{_CLOCK}>|\[{_CLOCK}\]")


def _seconds(stamp: str) -> float:
    minutes, seconds, fraction = re.findall(_CLOCK, stamp)[0]
    return 60 * int(minutes) + float(f"{seconds}.{fraction or 0}")


def is_timed(text: str) -> bool:
    rows = [row for row in text.split("\n") if row.strip() and not re.fullmatch(r"\s*\[[^\d].*\]\s*", row)]
    return 2 * sum(bool(_ROW.match(row)) for row in rows) > len(rows)


def _stamped_tokens(text: str, shift_s: float) -> tuple[tuple[Token, ...], float | None]:
    """A line's tokens, with times where stamps stand before them, and the time of a closing stamp."""
    stamps_s: dict[int, list[float]] = {}  # by the number of visible characters before the stamp
    for stamp in _WORD_STAMP.finditer(text):
        before = len("".join(_WORD_STAMP.sub("", text[: stamp.start()]).split()))
        stamps_s.setdefault(before, []).append(max(0.0, _seconds(stamp[0]) + shift_s))
    tokens, before = [], 0
    for token in tokens_of(_WORD_STAMP.sub("", text)):
        after = before + len(token.text.replace(" ", ""))
        start_s = stamps_s[before][-1] if before in stamps_s else None
        tokens.append(replace(token, start_s=start_s, end_s=stamps_s.get(after, [None])[0]))
        before = after
    return tuple(tokens), tokens[-1].end_s if tokens else None


def read_timed(text: str) -> Script:
    offset = re.search(r"^\s*\[offset: *([-+]?\d{1,7}) *\]", text, re.I | re.M)
    shift_s = -int(offset[1]) / 1000 if offset else 0.0
    entries: list[
        tuple[float, str, str, float]
    ] = []  # time, heading, words, the time of the row's first stamp
    heading = ""
    for row in text.split("\n"):
        stamped = _ROW.match(row)
        words = (stamped.groups()[-1] if stamped else row).strip()
        if mark := marks.heading_of(words):
            heading, words = mark.name, mark.rest
        if stamped and (words or not mark):
            times_s = [_seconds(stamp) for stamp in re.findall(r"\[.*?\]", stamped[1])]
            entries += [(time_s, heading, words, times_s[0]) for time_s in times_s]
            heading = "" if words else heading
    entries.sort(key=lambda entry: entry[0])
    stanzas = [Stanza(())]
    for index, (time_s, heading, words, first_s) in enumerate(entries):
        tokens, end_s = _stamped_tokens(words, shift_s + time_s - first_s)
        at_edge = not stanzas[-1].lines or index >= len(entries) - 3
        if not re.search(r"\w", _WORD_STAMP.sub("", words)) or (at_edge and marks.is_credit(words)):
            continue
        later_s = next((entry[0] + shift_s for entry in entries[index + 1 :] if entry[0] > time_s), None)
        start_s = max(0.0, time_s + shift_s)
        if tokens[0].start_s is None and any(token.start_s is not None for token in tokens):
            tokens = (replace(tokens[0], start_s=start_s), *tokens[1:])
        if heading:
            stanzas.append(Stanza((), heading))
        line = Line(tokens, start_s, later_s if end_s is None else end_s)
        stanzas[-1] = replace(stanzas[-1], lines=(*stanzas[-1].lines, line))
    return tuple(stanza for stanza in stanzas if stanza.lines)
