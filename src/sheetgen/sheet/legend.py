"""The chords of a sheet that get a diagram, and those diagrams in words."""

from dataclasses import dataclass, replace

from sheetgen.sheet.layout import Sheet
from sheetgen.theory.chord import NOTE_NAMES, Chord
from sheetgen.theory.fretboard import fingering
from sheetgen.theory.grip import Grip
from sheetgen.theory.keyboard import Voicing, voicing
from sheetgen.theory.notation import NUMBERED, Symbol, note_text, write_symbol
from sheetgen.theory.pitch import degree_fifths, note_fifths, note_name, pitch_class, without_double_signs


@dataclass(frozen=True)
class Diagram:
    symbol: Symbol
    letters: str  # the chord's name, where the symbol is a number
    chord: Chord
    hand: Grip | Voicing


def diagrams(sheet: Sheet) -> list[Diagram]:
    """One for each chord, in order of first appearance."""
    instrument = sheet.view.diagrams
    found: dict[tuple[Symbol, Chord], Diagram] = {}
    for bar in sheet.bars if instrument else ():
        for cell in bar.cells:
            chord, symbol = cell.chord, cell.symbol
            if chord and instrument == "ukulele":
                chord, symbol = replace(chord, bass=0), replace(symbol, bass="")
            if chord and (symbol, chord) not in found:
                letters = str(write_symbol(chord, bar.key)) if sheet.view.notation in NUMBERED else ""
                hand = voicing(chord) if instrument == "piano" else fingering(chord, instrument)
                found[symbol, chord] = Diagram(symbol, letters, chord, hand)
    return list(found.values())


def in_words(diagram: Diagram, notation: str) -> str:
    """Frets as in a tab (x32010) or the notes from the lowest, then the fingers."""
    hand = diagram.hand
    if isinstance(hand, Grip):
        gap = "-" if max(hand.stopped, default=0) > 9 else ""
        frets = gap.join("x" if fret is None else str(fret) for fret in hand.frets)
        return f"{frets} ({''.join(str(finger or '-') for finger in hand.fingers)})"
    chord = diagram.chord
    places = [note_fifths(chord.root_name) + degree_fifths(d) for d in sorted(chord.degrees)]
    names = dict(enumerate(NOTE_NAMES)) | {pitch_class(f): note_name(without_double_signs(f)) for f in places}
    left = "" if hand.left is None else f"{note_text(names[hand.left], notation)} + "
    right = " ".join(note_text(names[key % 12], notation) for key in hand.right)
    return f"{left}{right} ({''.join(map(str, hand.fingers))})"
