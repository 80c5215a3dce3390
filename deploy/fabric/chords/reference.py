"""`sheetgen.chords.pcp` with the weighted-sum matcher, in the integers that the hardware uses."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import isqrt

import numpy as np

from sheetgen.chords.pcp import (
    BINS,
    CHORDS,
    FRAME_SAMPLES,
    QUIET_FRAMES,
    RATE_HZ,
    TEMPLATES,
    pitch_class_of_bin,
)
from sheetgen.live.protocol import ChordMessage
from sheetgen.theory.chord import NO_CHORD

from ..samples import FULL_SCALE, Integers

FRAME_MS = 1000 * FRAME_SAMPLES // RATE_HZ
TWIDDLE_BITS = 14  # the most with which a frame's sum fits the 48 bits of a DSP slice
SUM_BITS = 48
SUM_SHIFT = 23  # the twiddles' scale, times half a frame: a sine on a bin then gives its amplitude
POWER_BITS = 48  # by Parseval, all bins together hold at most twice the square of full scale
SILENCE = round(1e-4 * FULL_SCALE * len(BINS))  # PcpTracker's threshold, for a sum in place of its mean
NO_CHORD_INDEX = len(CHORDS)

COSINES = np.rint(
    ((1 << TWIDDLE_BITS - 1) - 1) * np.cos(2 * np.pi * np.arange(FRAME_SAMPLES) / FRAME_SAMPLES)
).astype(np.int64)
BIN_CLASSES = pitch_class_of_bin(BINS)


@dataclass(frozen=True)
class Reading:
    """The registers after a frame."""

    frames: int
    chord: int  # a place in CHORDS, or NO_CHORD_INDEX
    volume: int  # the sum of the bins' magnitudes
    profile: tuple[int, ...]  # smoothed

    @property
    def label(self) -> str:
        return NO_CHORD if self.chord == NO_CHORD_INDEX else CHORDS[self.chord].label

    def message(self) -> ChordMessage:
        shift = max(0, max(self.profile).bit_length() - 8)
        return ChordMessage(
            self.frames * FRAME_MS, "pcp", self.label, tuple(power >> shift for power in self.profile)
        )


def bin_powers(frames: Integers) -> Integers:
    """(frames, 2048) -> (frames, bins)."""
    phases = np.outer(np.arange(FRAME_SAMPLES), BINS)
    twiddles = COSINES[np.stack([phases, phases + FRAME_SAMPLES // 4]) % FRAME_SAMPLES]
    sums = (frames.astype(float) @ twiddles.astype(float)).astype(np.int64)  # exact, being under 2 ** 53
    return np.square(sums + (1 << SUM_SHIFT - 1) >> SUM_SHIFT).sum(axis=0)


def readings(samples: Integers, silence: int = SILENCE) -> Iterator[Reading]:
    """One for each whole frame of 24-bit mono samples."""
    frames = samples[: len(samples) // FRAME_SAMPLES * FRAME_SAMPLES].reshape(-1, FRAME_SAMPLES)
    classes = BIN_CLASSES[:, None] == np.arange(12)
    profile, quiet = np.zeros(12, np.int64), QUIET_FRAMES
    for count, powers in enumerate(bin_powers(frames), 1):
        volume = sum(map(isqrt, powers.tolist()))
        quiet = 0 if volume > silence else quiet + 1
        if quiet >= QUIET_FRAMES:
            profile, chord = np.zeros(12, np.int64), NO_CHORD_INDEX
        else:
            profile = profile + powers @ classes >> 1
            chord = int(np.argmax(TEMPLATES.astype(np.int64) @ profile))
        yield Reading(count, chord, volume, tuple(profile.tolist()))
