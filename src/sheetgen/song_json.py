"""The Song as a JSON document, with one chord a line so that a person can correct it."""

import json
from collections.abc import Sequence
from dataclasses import fields
from itertools import pairwise
from typing import Any

from sheetgen.errors import SheetgenError
from sheetgen.json_fields import Fields, at_line, parse
from sheetgen.song import Beat, KeySpan, LyricLine, Note, Section, Song, Word
from sheetgen.song_checks import (
    LONGEST_S,
    MOST_BEATS_IN_BAR,
    TEMPO_RANGE_BPM,
    WrittenChord,
    cover,
    read_meter,
)
from sheetgen.theory.chord import NO_CHORD, UNKNOWN_CHORD, is_harte
from sheetgen.theory.reading import read_key, read_label

FORMAT = "sheetgen-song"
VERSION = 1
NOTICE = "Transcribed automatically by sheetgen"
_LISTS = ("keys", "sections", "chords", "lyrics", "notes", "beats")  # last, the most edited first


def _text(value: Any) -> str:
    # NumPy's scalars have `item`; a lone surrogate from a file name survives as a JSON escape.
    written = json.dumps(value, ensure_ascii=False, allow_nan=False, default=lambda n: n.item())
    return written.encode("utf-8", "backslashreplace").decode()


def _rows(rows: Sequence[Any], indent: str) -> str:
    lines = ",".join(f"\n{indent}  {_row(row, indent + '  ')}" for row in rows)
    return f"[{lines}\n{indent}]" if rows else "[]"


def _row(row: Any, indent: str) -> str:
    if isinstance(row, LyricLine):
        return f'{{"words": {_rows(row.words, indent)}}}'
    unsaid = [field.name for field in fields(row) if field.default is getattr(row, field.name)]
    return _text({name: value for name, value in vars(row).items() if name not in unsaid})


def dumps(song: Song) -> str:
    body = vars(song)
    head = {"format": FORMAT, "version": VERSION, "notice": NOTICE}
    head |= {name: value for name, value in body.items() if name not in _LISTS}
    entries = [f'  "{name}": {_text(value)}' for name, value in head.items()]
    entries += [f'  "{name}": {_rows(body[name], "  ")}' for name in _LISTS]
    return "{\n" + ",\n".join(entries) + "\n}\n"


def loads(text: str) -> Song:
    document = parse(text)
    _check_version(document)
    document.only("format", "version", "notice", *(field.name for field in fields(Song)))
    if "chords" not in document:
        raise document.mistake("chords", "a list of chords")
    duration_s = document.number("duration_s", 0, LONGEST_S)
    chords = cover([_chord(row) for row in document.children("chords")], duration_s)
    meter = document.text("meter", "")
    with at_line(document.line_of("meter")):
        meter = meter and read_meter(meter)
    models = document.child("models")
    return Song(
        duration_s=chords[-1].end_s if chords else duration_s,
        chords=chords,
        title=document.text("title", ""),
        artist=document.text("artist", ""),
        tuning_hz=document.optional_number("tuning_hz", 200, 900) or 440.0,
        beats=tuple(_beat(row) for row in _in_order(document, "beats", "time_s")),
        meter=meter or None,
        tempo_bpm=document.optional_number("tempo_bpm", *TEMPO_RANGE_BPM),
        keys=tuple(_key(row) for row in _in_order(document, "keys", "start_s")),
        sections=tuple(_section(row) for row in _in_order(document, "sections", "start_s")),
        models={stage: models.text(stage) for stage in models},
        lyrics=_lyrics(document),
        notes=tuple(sorted(map(_note, document.children("notes")), key=lambda note: note.start_s)),
        instrument=document.text("instrument", ""),
    )


def _check_version(document: Fields) -> None:
    if document.get("format") != FORMAT:
        raise document.mistake("format", f'"{FORMAT}", as in the .json files that sheetgen writes')
    version = document.number("version", 1, 1e9)
    if version > VERSION:
        raise SheetgenError(
            f"line {document.line_of('version')}: this song is of version {version:g}, "
            f"and this sheetgen reads up to {VERSION}; upgrade sheetgen"
        )


def _in_order(document: Fields, name: str, time: str) -> list[Fields]:
    rows = document.children(name)
    before_s = -1.0
    for row in rows:
        if (time_s := row.number(time, 0, LONGEST_S)) <= before_s:
            raise row.mistake(time, f"a time after the one above it, {before_s:g}")
        before_s = time_s
    return rows


def _span(row: Fields) -> tuple[float, float]:
    start_s = row.number("start_s", 0, LONGEST_S)
    return start_s, row.number("end_s", start_s, LONGEST_S)


def _chord(row: Fields) -> WrittenChord:
    row.only("start_s", "end_s", "label", "confidence", "alternatives")
    label = row.text("label")
    with at_line(row.line_of("label")):
        label = label if is_harte(label) else read_label(label)
    start_s, end_s = row.number("start_s", 0, LONGEST_S), row.optional_number("end_s", 0, LONGEST_S)
    confidence = row.optional_number("confidence", 0, 1.0001)
    # We write a colon in every chord, so one without is a person's correction, and beyond doubt.
    typed = ":" not in row.text("label") and label not in (NO_CHORD, UNKNOWN_CHORD)
    others = row.values_of("alternatives", str, "chords in double quotes")
    with at_line(row.line_of("alternatives") if others else row.line):
        others = tuple(other if is_harte(other) else read_label(other) for other in others)
    return WrittenChord(row.line, start_s, end_s, label, None if typed else confidence, others)


def _beat(row: Fields) -> Beat:
    row.only("time_s", "position")
    return Beat(row.number("time_s", 0, LONGEST_S), row.whole_number("position", 1, MOST_BEATS_IN_BAR))


def _key(row: Fields) -> KeySpan:
    row.only("start_s", "end_s", "tonic", "mode")
    written = f"{row.text('tonic')} {row.text('mode')}"
    with at_line(row.line_of("tonic")):
        key = read_key(written)
    return KeySpan(*_span(row), key.tonic, key.mode)


def _section(row: Fields) -> Section:
    row.only("start_s", "end_s", "label")
    return Section(*_span(row), row.text("label"))


def _note(row: Fields) -> Note:
    row.only("start_s", "end_s", "midi", "velocity")
    velocity = row.whole_number("velocity", 1, 127) if "velocity" in row else Note.velocity
    return Note(*_span(row), row.whole_number("midi", 0, 127), velocity)


def _word(row: Fields) -> Word:
    row.only("start_s", "end_s", "text", "joined", "syllables_s")
    if not isinstance(joined := row.get("joined", False), bool):
        raise row.mistake("joined", "true or false")
    start_s, end_s = _span(row)
    syllables_s = row.values_of("syllables_s", int | float, "times")
    # Someone who moves a word should not have to move its syllables too.
    fits = all(a <= b for a, b in pairwise((start_s, *syllables_s, end_s)))
    return Word(start_s, end_s, row.text("text"), joined, tuple(map(float, syllables_s)) if fits else ())


def _lyrics(document: Fields) -> tuple[LyricLine, ...]:
    lines, before_s = [], 0.0
    for line in document.children("lyrics"):
        line.only("words")
        words = []
        for row in line.children("words"):
            word = _word(row)
            if word.start_s < before_s:
                raise row.mistake("start_s", f"a time no earlier than that of the word above, {before_s:g}")
            before_s = word.start_s
            words += [word] if word.text.strip() else []
        lines += [LyricLine(tuple(words))] if words else []
    return tuple(lines)
