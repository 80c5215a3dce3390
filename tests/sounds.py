"""Test signals, and small tools for comparing what was heard in them."""

import wave

import numpy as np

from sheetgen.theory.chord import parse_harte


def notes(pitches, seconds, rate_hz, a4_hz=440.0, partials=5):
    time_s = np.arange(round(seconds * rate_hz)) / rate_hz
    freqs_hz = [
        (a4_hz * 2 ** ((pitch - 69) / 12) * k, 0.6**k) for pitch in pitches for k in range(1, partials + 1)
    ]
    total = sum(level * np.sin(2 * np.pi * hz * time_s) for hz, level in freqs_hz if hz < rate_hz / 2)
    return (0.5 * total / np.abs(total).max()).astype(np.float32)


def chords(labels, seconds, rate_hz, a4_hz=440.0):
    """Each chord held for `seconds`, over its bass note."""
    parsed = map(parse_harte, labels)
    voicings = [
        [36 + (c.root + c.bass) % 12, *(55 + (c.root + i - 55) % 12 for i in c.intervals)] for c in parsed
    ]
    return np.concatenate([notes(voicing, seconds, rate_hz, a4_hz) for voicing in voicings])


def write_wav(path, samples, rate_hz):
    samples = np.atleast_2d(samples)
    with path.open("wb") as raw, wave.open(raw, "wb") as file:
        file.setparams((len(samples), 2, rate_hz, 0, "NONE", ""))
        file.writeframes(np.rint(np.clip(samples.T, -1, 1) * 32767).astype("<i2").tobytes())
    return path


def named(song, shortest_s=0.5):
    """The song's chords in order, without silences and slivers."""
    return [c.label for c in song.chords if c.label != "N" and c.end_s - c.start_s >= shortest_s]
