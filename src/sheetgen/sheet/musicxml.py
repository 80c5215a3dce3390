""".musicxml: a lead sheet in slash notation.

Chords are always in letters: notation programs have their own setting for the other styles, and some
print a wrong chord when a file tries to impose one.
"""

from dataclasses import replace
from xml.etree.ElementTree import Element, indent, tostring

from sheetgen.sheet import captions
from sheetgen.sheet.bars import Meter
from sheetgen.sheet.layout import Bar, Block, Sheet, lay_out
from sheetgen.sheet.musicxml_harmony import add, harmony
from sheetgen.sheet.repeats import condensed
from sheetgen.sheet.safe_text import clock, with_signs
from sheetgen.sheet.view import View
from sheetgen.song import Song
from sheetgen.theory.chord import Chord
from sheetgen.theory.fretboard import TUNINGS, fingering

DIVISIONS = 24  # of a quarter note
_PROLOGUE = (
    '<?xml version="1.0" encoding="UTF-8"?>\n<!DOCTYPE score-partwise PUBLIC '
    '"-//Recordare//DTD MusicXML 4.0 Partwise//EN" "http://www.musicxml.org/dtds/partwise.dtd">\n'
)
_NOTE_TYPES = {1: "whole", 2: "half", 4: "quarter", 8: "eighth", 16: "16th"}
_PAGES_TENTHS = {"a4": (1697, 1200), "letter": (1597, 1234)}  # height and width, with a staff of 7 mm
_FREE = Meter(1, 1)


def write(song: Song, view: View) -> bytes:
    sheet = condensed(lay_out(song, replace(view, notation="letters")))
    score = Element("score-partwise", version="4.0")
    _header(score, sheet)
    staff = _Staff(add(score, "part", id="P1"), sheet)
    for block in sheet.blocks:
        for line in block.lines:
            for bar in line.bars:
                staff.measure(block, bar, starts_line=bar is line.bars[0])
    if not sheet.blocks:
        staff.silence()
    indent(score)
    return (_PROLOGUE + tostring(score, encoding="unicode") + "\n").encode()


def _header(score: Element, sheet: Sheet) -> None:
    add(add(score, "work"), "work-title", sheet.title)
    identification = add(score, "identification")
    if sheet.artist:
        add(identification, "creator", sheet.artist, type="composer")
    add(identification, "rights", " ".join(captions.footnotes(sheet)))  # programs print this as the footer
    add(add(identification, "encoding"), "software", "sheetgen")
    defaults = add(score, "defaults")
    scaling = add(defaults, "scaling")
    add(scaling, "millimeters", 7)
    add(scaling, "tenths", 40)
    page = add(defaults, "page-layout")
    for tag, tenths in zip(("page-height", "page-width"), _PAGES_TENTHS[sheet.view.paper], strict=True):
        add(page, tag, tenths)
    add(add(add(score, "part-list"), "score-part", id="P1"), "part-name", "Chords", print_object="no")


def _direction(measure: Element, tag: str, text: str | None, placement: str = "above") -> Element:
    return add(add(add(measure, "direction", placement=placement), "direction-type"), tag, text)


def _note_value(parent: Element, meter: Meter, tag: str, dot: str) -> None:
    compound = meter.units_per_beat == 3
    add(parent, tag, _NOTE_TYPES[meter.unit // 2 if compound else meter.unit])
    if compound:
        add(parent, dot)


class _Staff:
    """Adds measures, and remembers what has been shown."""

    def __init__(self, part: Element, sheet: Sheet) -> None:
        self.part, self.sheet = part, sheet
        self.meter: Meter | None = None
        self.tempo_due = bool(sheet.song.tempo_bpm)
        self.framed: set[Chord] = set()
        self.first_number = 0 if sheet.blocks and sheet.bars[0].pickup else 1

    def silence(self) -> None:
        measure = add(self.part, "measure", number="1")
        add(add(measure, "attributes"), "divisions", DIVISIONS)
        _direction(measure, "words", captions.NOTHING_HEARD)
        note = add(measure, "note")
        add(note, "rest", measure="yes")
        add(note, "duration", 4 * DIVISIONS)

    def measure(self, block: Block, bar: Bar, starts_line: bool) -> None:
        first = len(self.part) == 0
        measure = add(self.part, "measure", number=str(len(self.part) + self.first_number))
        if bar.pickup:
            measure.set("implicit", "yes")
        if starts_line and not first:
            add(measure, "print", new_system="yes")
        if block.plays > 1 and bar is block.bars[0]:
            barline = add(measure, "barline", location="left")
            add(barline, "bar-style", "heavy-light")
            add(barline, "repeat", direction="forward")
        self._attributes(measure, bar, first)
        if block.label and bar is next((own for own in block.bars if not own.pickup), bar):
            _direction(measure, "rehearsal", captions.heading(block)).set("enclosure", "rectangle")
        if bar.beats and self.tempo_due:
            self._tempo(measure)
        words = [clock(bar.start_s)] if starts_line or not bar.beats else []
        words += [
            fact for fact in captions.facts(self.sheet) if first and fact.startswith(("Key", "Capo", "A ="))
        ]
        words += [captions.key_change(self.sheet, bar)] if bar.new_key else []
        if words:
            _direction(measure, "words", with_signs(" · ".join(words)), "below")
        self._beats(measure, bar)
        if bar is block.bars[-1]:
            self._closing(measure, block)

    def _attributes(self, measure: Element, bar: Bar, first: bool) -> None:
        attributes = Element("attributes")
        if first:
            add(attributes, "divisions", DIVISIONS)
        if (first or bar.new_key) and self.sheet.song.keys:
            key = add(attributes, "key")
            add(key, "fifths", bar.key.signature)
            add(key, "mode", bar.key.mode)
        meter = _FREE if not bar.beats else self.sheet.meter.of_bar(bar.beats)
        if bar.pickup and first:
            meter = self.sheet.meter
        if meter != self.meter:
            time = add(attributes, "time", **({} if bar.beats else {"print_object": "no"}))
            add(time, "beats", meter.count)
            add(time, "beat-type", meter.unit)
            self.meter = meter
        if first:
            clef = add(attributes, "clef")
            add(clef, "sign", "G")
            add(clef, "line", 2)
        if len(attributes):
            measure.append(attributes)

    def _tempo(self, measure: Element) -> None:
        meter, tempo_bpm = self.sheet.meter, self.sheet.song.tempo_bpm or 0
        metronome = _direction(measure, "metronome", None)
        _note_value(metronome, meter, "beat-unit", "beat-unit-dot")
        add(metronome, "per-minute", round(tempo_bpm))
        add(measure[-1], "sound", tempo=f"{tempo_bpm * meter.quarters_per_beat:.1f}")
        self.tempo_due = False

    def _beats(self, measure: Element, bar: Bar) -> None:
        meter, view = self.sheet.meter if bar.beats else _FREE, self.sheet.view
        duration = round(DIVISIONS * meter.quarters_per_beat)
        for beat in range(bar.beats or 1):
            for cell in (cell for cell in bar.cells if int(cell.beat) == beat):
                grip = None
                if cell.chord and view.diagrams in TUNINGS and cell.chord not in self.framed:
                    grip = fingering(cell.chord, view.diagrams)
                    self.framed.add(cell.chord)
                measure.append(harmony(cell, grip))
                if cell.beat > beat:
                    add(measure[-1], "offset", round((cell.beat - beat) * duration))
            note = add(measure, "note", dynamics="0")  # a slash marks time, and has no pitch to play
            place = add(note, "unpitched")
            add(place, "display-step", "B")
            add(place, "display-octave", 4)
            add(note, "duration", duration)
            _note_value(note, meter, "type", "dot")
            add(note, "stem", "none")
            add(note, "notehead", "slash")

    def _closing(self, measure: Element, block: Block) -> None:
        if block.plays > 2:
            _direction(measure, "words", f"×{block.plays}")
        barline = add(measure, "barline", location="right")
        heavy = block.plays > 1 or block is self.sheet.blocks[-1]
        add(barline, "bar-style", "light-heavy" if heavy else "light-light")
        if block.plays > 1:
            add(barline, "repeat", direction="backward", times=str(block.plays))
