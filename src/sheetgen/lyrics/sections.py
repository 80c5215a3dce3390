"""Naming a song's sections by its lyrics: the writer's headings, and the passages that nobody sings."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from string import ascii_uppercase

from sheetgen.lyrics import marks
from sheetgen.lyrics.script import SungStanza
from sheetgen.song import LyricLine, Section, Song

INTERLUDE_S = 7.0  # a shorter wait belongs to the section before it
INTRO_S = 1.0  # or, under a heading of its own, any other wordless section


@dataclass(frozen=True)
class _Part:
    label: str
    lines: tuple[LyricLine, ...]
    played_before: str  # the heading of a wordless section above it


def _middle_s(line: LyricLine) -> float:
    return (line.start_s + line.end_s) / 2


def _parts(stanzas: Sequence[SungStanza]) -> tuple[list[_Part], str]:
    """The sung sections, and the heading of a wordless one at the end."""
    parts: list[_Part] = []
    played = ""
    for stanza in stanzas:
        if not stanza.lines:
            played = played or stanza.heading
            continue
        near = parts and not played and stanza.lines[0].start_s - parts[-1].lines[-1].end_s < INTERLUDE_S
        # Writers who head only the chorus leave their verses bare; others part a long verse by a blank line.
        if near and not stanza.heading and not marks.is_chorus(parts[-1].label):
            parts[-1] = replace(parts[-1], lines=parts[-1].lines + stanza.lines)
        else:
            parts.append(_Part(stanza.heading or "Verse", stanza.lines, played))
        played = ""
    return parts, played


def _headed(song: Song, stanzas: Sequence[SungStanza]) -> tuple[Section, ...]:
    bars_s = [beat.time_s for beat in song.beats if beat.position == 1]

    def bar_line(time_s: float, after_s: float, before_s: float) -> float:
        inside = [bar_s for bar_s in bars_s if after_s < bar_s < before_s]
        return min(inside, key=lambda bar_s: abs(bar_s - time_s), default=time_s)

    parts, last_played = _parts(stanzas)
    starts: list[tuple[float, str]] = []
    sung: LyricLine | None = None
    for part in [*parts, _Part("", (), last_played)]:
        floor_s, start_s = _middle_s(sung) if sung else -1.0, song.duration_s
        if part.lines:
            start_s = bar_line(part.lines[0].start_s, floor_s, _middle_s(part.lines[0]))
        free_s = bar_line(sung.end_s, max(floor_s, sung.words[-1].start_s), start_s) if sung else 0.0
        if start_s - free_s >= (INTERLUDE_S if sung and not part.played_before else INTRO_S):
            usual = "Intro" if not sung else "Instrumental" if part.lines else "Outro"
            starts.append((free_s, part.played_before or usual))
        if part.lines:
            starts.append((start_s if starts else 0.0, part.label))
            sung = part.lines[-1]
    spans = pairwise([*starts, (song.duration_s, "")])
    return tuple(Section(start_s, end_s, label) for (start_s, label), (end_s, _) in spans if end_s > start_s)


def _lettered(song: Song) -> tuple[Section, ...]:
    """What the form took for an intro or an outro gets a letter, if a good part of it is sung."""

    def is_sung(section: Section) -> bool:
        lines = [line for line in song.lyrics if section.start_s <= _middle_s(line) < section.end_s]
        return sum(line.end_s - line.start_s for line in lines) > (section.end_s - section.start_s) / 3

    kept = {at.label for at in song.sections if at.label in ("Intro", "Outro") and not is_sung(at)}
    labels = [label for label in dict.fromkeys(at.label for at in song.sections) if label not in kept]
    letters = dict(zip(labels, ascii_uppercase, strict=False)) if len(labels) <= len(ascii_uppercase) else {}
    return tuple(replace(at, label=letters.get(at.label, at.label)) for at in song.sections)


def with_stanzas(song: Song, stanzas: Sequence[SungStanza]) -> Song:
    song = replace(song, lyrics=tuple(line for stanza in stanzas for line in stanza.lines))
    if not song.lyrics:
        return song
    headed = any(stanza.heading for stanza in stanzas if stanza.lines)
    return replace(song, sections=_headed(song, stanzas) if headed else _lettered(song))
