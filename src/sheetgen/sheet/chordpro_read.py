"""A Song from ChordPro: the written bars, given their times."""

import warnings
from dataclasses import replace
from itertools import accumulate, pairwise
from statistics import mode

from sheetgen.errors import SheetgenError, SheetgenWarning
from sheetgen.json_fields import at_line
from sheetgen.sheet.chordpro_grid import HOLDS, WrittenBar
from sheetgen.sheet.chordpro_parse import Parser, Stretch
from sheetgen.song import Beat, KeySpan, Section, Song
from sheetgen.song_checks import MOST_BEATS_IN_BAR, SLACK_S, WrittenChord, cover, read_notation
from sheetgen.theory.chord import NO_CHORD, Chord, parse_harte
from sheetgen.theory.reading import read_label

ASSUMED_BPM = 100
STRETCH_LIMIT = 1.5  # bars added or removed are fitted into the old time, up to this change of tempo


def read(text: str) -> Song:
    parsed = Parser(text)
    stretches = [stretch for stretch in parsed.stretches if stretch.grid.bars]
    bars = [bar for stretch in stretches for bar in stretch.grid.bars]
    if not bars and "x_duration_s" not in parsed.numbers:
        raise SheetgenError("line 1: no chords found; expected bars like | C | G | or chords like [C]")
    notation = parsed.notation or read_notation(
        [c for bar in bars for cell in bar.cells for c in cell.split("~")]
    )
    capo = int(parsed.numbers.get("capo", 0))
    timeline = _Timeline(notation, capo, 60 / parsed.numbers.get("tempo", ASSUMED_BPM))
    for stretch in stretches:
        timeline.add(stretch)
    _tell(parsed.unbarred, capo)
    duration_s = max(timeline.now_s, parsed.numbers.get("x_duration_s", 0))
    chords = timeline.chords
    if chords:
        chords[-1] = replace(chords[-1], end_s=timeline.now_s)
    keys = timeline.keys
    ends_s = [key.start_s for key in keys[1:]] + [duration_s]
    return Song(
        duration_s=duration_s,
        chords=cover(chords, duration_s),
        title=parsed.texts.get("title", ""),
        artist=parsed.texts.get("artist") or parsed.texts.get("subtitle", ""),
        tuning_hz=parsed.numbers.get("x_tuning_hz", 440.0),
        beats=tuple(timeline.beats),
        meter=str(mode(bar.meter for bar in bars)) if timeline.beats else None,
        tempo_bpm=parsed.numbers.get("tempo") if timeline.beats else None,
        keys=tuple(replace(key, end_s=end_s) for key, end_s in zip(keys, ends_s, strict=False)),
        sections=tuple(section for section in timeline.sections if section.label),
    )


def _tell(unbarred: bool, capo: int) -> None:
    if unbarred:
        message = (
            "chords without bar lines get one bar each, and words are left out; write bars as | C . G . |"
        )
        warnings.warn(message, SheetgenWarning, stacklevel=2)
    if capo:
        message = f"read at sounding pitch; --capo {capo} prints the shapes as written"
        warnings.warn(message, SheetgenWarning, stacklevel=2)


def _beats_of(stretch: Stretch) -> list[int]:
    """Dots count beats. Without them a bar is whole, unless its time was noted with fewer."""
    noted = [beats for beats in stretch.beats if beats]
    aligned = len(stretch.beats) == len(stretch.grid.bars) + 1
    counts = []
    for index, bar in enumerate(stretch.grid.bars):
        cells, usual = len(bar.cells), bar.meter.beats
        dotted = any(cell in HOLDS for cell in bar.cells)
        if aligned and (own := stretch.beats[index]) and (cells == own or (not dotted and cells != usual)):
            counts.append(own)
        elif not aligned and cells in noted:
            counts.append(noted.pop(noted.index(cells)))
        else:
            counts.append(cells if dotted and cells % usual else usual)
        if counts[-1] > MOST_BEATS_IN_BAR:
            raise SheetgenError(f"line {bar.line}: this bar has {cells} beats; expected a | between bars")
    return counts


class _Timeline:
    """Lays stretches end to end. Those after an insertion move later."""

    def __init__(self, notation: str, capo: int, beat_s: float) -> None:
        self.notation, self.capo, self.beat_s = notation, capo, beat_s
        self.now_s = self.delay_s = 0.0
        self.chords: list[WrittenChord] = []
        self.beats: list[Beat] = []
        self.keys: list[KeySpan] = []
        self.sections: list[Section] = []
        self._in_time = False

    def add(self, stretch: Stretch) -> None:
        bars = stretch.grid.bars
        counts = [1] * len(bars) if stretch.free else _beats_of(stretch)
        edges_s = self._edges_s(stretch, counts)
        resumes = not self._in_time or edges_s[0] > self.now_s + 2 * self.beat_s
        pickup = resumes and not stretch.free and counts[0] < bars[0].meter.beats
        for index, (bar, count, (start_s, end_s)) in enumerate(
            zip(bars, counts, pairwise(edges_s), strict=True)
        ):
            beat_s = (end_s - start_s) / count
            self._harmony(bar, start_s, beat_s, count)
            if not stretch.free and beat_s > 0:
                first = bar.meter.beats - count + 1 if pickup and not index else 1
                self.beats += [Beat(start_s + n * beat_s, first + n) for n in range(count)]
                self.beat_s = beat_s
        self.now_s, self._in_time = edges_s[-1], not stretch.free
        if stretch.label is None and self.sections:
            self.sections[-1] = replace(self.sections[-1], end_s=self.now_s)
        else:
            start_s = edges_s[1] if pickup and not self.sections and len(bars) > 1 else edges_s[0]
            self.sections.append(Section(start_s, self.now_s, stretch.label or ""))

    def _edges_s(self, stretch: Stretch, counts: list[int]) -> list[float]:
        times_s, start_s, beat_s = stretch.times_s, self.now_s, self.beat_s
        if times_s:
            if times_s[0] + self.delay_s < self.now_s + SLACK_S:
                self.delay_s = self.now_s - times_s[0]
            if len(times_s) == len(counts) + 1:
                return [time_s + self.delay_s for time_s in times_s]
            start_s = times_s[0] + self.delay_s
            fitted_s = (times_s[-1] - times_s[0]) / sum(counts)
            if stretch.free or 1 / STRETCH_LIMIT < fitted_s / beat_s < STRETCH_LIMIT:
                beat_s = fitted_s
        return [start_s + beat_s * beats for beats in accumulate(counts, initial=0)]

    def _harmony(self, bar: WrittenBar, start_s: float, beat_s: float, beats: int) -> None:
        shift = bar.shift + self.capo
        key = bar.key.transposed(shift) if bar.key and shift else bar.key
        if key and (not self.keys or (self.keys[-1].tonic, self.keys[-1].mode) != (key.tonic, key.mode)):
            self.keys.append(KeySpan(start_s if self.keys else 0.0, start_s, key.tonic, key.mode))
        count = len(bar.cells)
        # Fewer chords than beats start on beats, the earlier ones lasting longer.
        places = [-(-i * beats // count) if count < beats else i * beats / count for i in range(count + 1)]
        for cell, (first, after) in zip(bar.cells, pairwise(places), strict=True):
            names = cell.split("~")
            for part, name in enumerate(names):
                if name and name not in HOLDS:
                    with at_line(bar.line):
                        label = read_label(name, self.notation, bar.key)
                    if shift and (chord := parse_harte(label)):
                        chord = Chord((chord.root + shift) % 12, chord.quality, chord.bass)
                        label = (key.spell(chord) if key else chord).label
                    if label != (self.chords[-1].label if self.chords else NO_CHORD):
                        time_s = start_s + beat_s * (first + (after - first) * part / len(names))
                        self.chords.append(WrittenChord(bar.line, time_s, None, label))
