"""How each instrument is written and played back."""

import re
from dataclasses import dataclass


@dataclass(frozen=True)
class Clef:
    sign: str
    line: int
    middle_midi: int  # the note that sounds on the middle line
    octave: int = 0  # -1 sounds an octave below what is written


TREBLE, BASS, ALTO = Clef("G", 2, 71), Clef("F", 4, 50), Clef("C", 3, 60)
LOW_TREBLE, LOW_BASS, HIGH_TREBLE = Clef("G", 2, 59, -1), Clef("F", 4, 38, -1), Clef("G", 2, 83, 1)


@dataclass(frozen=True)
class Instrument:
    program: int  # General MIDI, counted from 0
    clefs: tuple[Clef, ...]  # to choose from by range, the usual one first; none means a grand staff
    voices: int = 1  # on one staff
    rings: bool = False  # its notes die away, so where they end says little


_KNOWN = {
    "piano": Instrument(0, (), 2, rings=True),
    "keyboard": Instrument(4, (), 2, rings=True),
    "harpsichord": Instrument(6, (), 2, rings=True),
    "organ": Instrument(19, (), 2),
    "harp": Instrument(46, (), 2, rings=True),
    "clarinet": Instrument(71, (TREBLE, BASS)),
    "trombone": Instrument(57, (BASS,)),
    "bass": Instrument(33, (LOW_BASS,), rings=True),
    "guitar": Instrument(24, (LOW_TREBLE,), 2, rings=True),
    "ukulele": Instrument(24, (TREBLE,), rings=True),
    "violin": Instrument(40, (TREBLE,)),
    "viola": Instrument(41, (ALTO,)),
    "cello": Instrument(42, (BASS, TREBLE)),
    "voice": Instrument(53, (TREBLE, LOW_TREBLE, BASS)),
    "trumpet": Instrument(56, (TREBLE,)),
    "saxophone": Instrument(65, (TREBLE, LOW_TREBLE, BASS)),
    "oboe": Instrument(68, (TREBLE,)),
    "bassoon": Instrument(70, (BASS,)),
    "flute": Instrument(73, (TREBLE,)),
}
OTHER = Instrument(0, (TREBLE, BASS, LOW_BASS, HIGH_TREBLE), 2)


def instrument_named(name: str) -> Instrument:
    """By any word of the name, so that "My old cello" is a cello and "bass guitar" a bass."""
    words = re.findall("[a-z]+", name.lower())
    return next((instrument for known, instrument in _KNOWN.items() if known in words), OTHER)
