"""Made-up music to practise on: lines, chords, broken chords and part-writing, within a range."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.random import Generator

from sheetgen.song import Note

SCALES = ((0, 2, 4, 5, 7, 9, 11), (0, 2, 3, 5, 7, 8, 11), (0, 2, 4, 5, 7, 9, 11), tuple(range(12)))
STEPS = (0, 1, 2, 3, 4, 7)  # of the scale, from one note of a line to the next
STEP_SHARES = (0.16, 0.46, 0.18, 0.09, 0.07, 0.04)
LEAD_S = 0.3
SHORTEST_S = 0.06


def _scale(pitches: range, rng: Generator) -> list[int]:
    tonic, degrees = rng.integers(12), SCALES[rng.integers(len(SCALES))]
    return [midi for midi in pitches if (midi - tonic) % 12 in degrees] or list(pitches)


def _spans(pulse_s: float, duration_s: float, rng: Generator) -> Iterator[tuple[float, float]]:
    start_s = LEAD_S
    while start_s < duration_s:
        length_s = pulse_s * rng.choice((1, 1, 1, 1, 2, 2, 3, 4))
        if start_s == LEAD_S or rng.random() > 0.06:
            yield start_s, length_s
        start_s += length_s


def _walk(scale: list[int], rng: Generator) -> Iterator[int]:
    """Places in the scale, from a start that favours the middle."""
    place = int(rng.beta(1.7, 1.7) * len(scale))
    while True:
        yield place
        step = int(rng.choice(STEPS, p=STEP_SHARES) * rng.choice((-1, 1)))
        place = int(np.clip(place + (step if 0 <= place + step < len(scale) else -step), 0, len(scale) - 1))


def _played(start_s: float, length_s: float, midi: int, velocity: float, rng: Generator) -> Note:
    start_s += rng.normal(0, 0.007)
    velocity = np.clip(rng.normal(velocity, 9), 35, 127)
    return Note(float(start_s), float(start_s + max(length_s, SHORTEST_S)), midi, int(velocity))


def _line(scale: list[int], pulse_s: float, duration_s: float, rng: Generator) -> list[Note]:
    held = rng.choice((0.6, 0.9, 1.0, 1.0))
    return [
        _played(start_s, length_s * held, scale[place], 92, rng)
        for (start_s, length_s), place in zip(
            _spans(pulse_s, duration_s, rng), _walk(scale, rng), strict=False
        )
    ]


def _chords(scale: list[int], voices: int, pulse_s: float, duration_s: float, rng: Generator) -> list[Note]:
    """Struck together, or one note after another and left to ring."""
    notes, broken, held = [], rng.random() < 0.4, rng.choice((0.5, 0.9, 1.0, 1.0))
    spans = _spans(pulse_s * (voices if broken else 1.5), duration_s, rng)
    for (start_s, length_s), root in zip(spans, _walk(scale[: len(scale) * 3 // 4 + 1], rng), strict=False):
        above = rng.choice((2, 4, 5, 6, 7, 9, 11, 14, 16), min(voices - 1, 9), replace=False)
        chord = [scale[root + step] for step in (0, *sorted(above)) if root + step < len(scale)]
        for index, midi in enumerate(chord):
            late_s = broken * index * pulse_s
            notes.append(_played(start_s + late_s, (length_s - late_s) * held, midi, 78, rng))
    return notes


def exercise(pitches: range, voices: int, duration_s: float, rng: Generator) -> tuple[Note, ...]:
    """About that long, with at most so many notes at once."""
    scale, pulse_s = _scale(pitches, rng), float(np.exp(rng.uniform(np.log(0.11), np.log(0.5))))
    voices = int(rng.integers(1, min(voices, 6) + 1))
    if (voices <= 4 and rng.random() < 0.4) or voices == 1:
        notes = [note for _ in range(voices) for note in _line(scale, pulse_s, duration_s, rng)]
    elif voices > 2 and rng.random() < 0.65:
        notes = _line(scale[len(scale) // 3 :], pulse_s, duration_s, rng)
        notes += _chords(scale[: len(scale) * 3 // 4 + 1], voices - 1, pulse_s, duration_s, rng)
    else:
        notes = _chords(scale, voices, pulse_s, duration_s, rng)
    # A string sounds one note at a time: a later one ends it, and a unison is one note.
    kept: list[Note] = []
    next_s: dict[int, float] = {}
    for note in sorted(notes, key=lambda note: -note.start_s):
        end_s = min(note.end_s, next_s.get(note.midi, note.end_s))
        if end_s - note.start_s > 0.9 * SHORTEST_S:
            kept.append(replace(note, end_s=end_s))
            next_s[note.midi] = note.start_s
    return tuple(reversed(kept))
