"""A made-up string instrument for the cochlea engine's tests."""

import numpy as np

from sheetgen.song import Note

RATE_HZ = 16000
BRIGHT = (1.0, 0.6, 0.4, 0.3, 0.2, 0.1)
ORGAN_STOP = (0.4, 1.0, 0.0, 0.9, 0.0, 0.0, 0.0, 0.7)  # its octaves pass for notes


def tone(pitch, seconds, partials=BRIGHT, decay_s=0.8, vibrato=0.0):
    time_s = np.arange(round(seconds * RATE_HZ)) / RATE_HZ
    freq_hz = 440 * 2 ** ((pitch + vibrato * np.sin(2 * np.pi * 5.5 * time_s) - 69) / 12)
    phase = 2 * np.pi * np.cumsum(freq_hz) / RATE_HZ
    wave = sum(
        level * np.sin(number * phase) * np.exp(-time_s * number**0.5 / decay_s)
        for number, level in enumerate(partials, 1)
        if number * freq_hz[0] < RATE_HZ / 2
    )
    return (0.1 * wave * np.minimum(1, np.minimum(time_s / 0.004, time_s[::-1] / 0.03))).astype(np.float32)


def line(pitches, step_s=0.4, held_s=0.35, from_s=0.3):
    return [
        Note(from_s + at * step_s, from_s + at * step_s + held_s, midi, 100)
        for at, midi in enumerate(pitches)
    ]


def played(notes, detune=0.0, **timbre):
    sound = np.random.default_rng(0).normal(0, 1e-4, round((max(n.end_s for n in notes) + 0.6) * RATE_HZ))
    for note in notes:
        wave, start = (
            tone(note.midi + detune, note.end_s - note.start_s, **timbre),
            round(note.start_s * RATE_HZ),
        )
        sound[start : start + len(wave)] += wave * (note.velocity / 100) ** 2
    return sound.astype(np.float32)
