"""Spelled notes and degrees, as places on the line of fifths: F is -1, C is 0, G is 1, F# is 6."""

LETTERS = "FCGDAEB"
_DEGREES = "4152637"  # above C, in the order of LETTERS


def alteration(name: str) -> int:
    """Sharps less flats, in a note ("Bb") or a degree ("#11")."""
    return name.count("#") - name.count("b")


def _signs(fifths: int) -> str:
    sharps = (fifths + 1) // 7
    return "#" * sharps + "b" * -sharps


def note_fifths(name: str) -> int:
    return LETTERS.index(name[0]) - 1 + 7 * alteration(name)


def note_name(fifths: int) -> str:
    return LETTERS[(fifths + 1) % 7] + _signs(fifths)


def degree_number(degree: str) -> int:
    return int(degree.lstrip("#b"))


def degree_fifths(degree: str) -> int:
    return _DEGREES.index(str((degree_number(degree) - 1) % 7 + 1)) - 1 + 7 * alteration(degree)


def degree_name(fifths: int) -> str:
    return _signs(fifths) + _DEGREES[(fifths + 1) % 7]


def pitch_class(fifths: int) -> int:
    return fifths * 7 % 12


def semitones(degree: str) -> int:
    """From the root up to the degree, within the octave."""
    return pitch_class(degree_fifths(degree))


def spelling_from(lowest_fifths: int, pitch: int) -> int:
    """The one spelling of a pitch class among the twelve that start at `lowest_fifths`."""
    return lowest_fifths + (pitch * 7 - lowest_fifths) % 12


def without_double_signs(fifths: int) -> int:
    return fifths if abs(alteration(note_name(fifths))) < 2 else plainest(fifths)


def plainest(fifths: int) -> int:
    """Cb as B and F## as G; a spelling from Gb to A# stays."""
    return spelling_from(max(-6, min(-1, fifths)), pitch_class(fifths))
