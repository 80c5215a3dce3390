"""The classical baseline, a frame at a time: pitch class profile and template matching.

After Vaca, Gajjar and Yang, "Real-Time Automatic Music Transcription (AMT) with Zync FPGA" (2019), and
Vaca, Jefferies and Yang, "An Open Audio Processing Platform with Zync FPGA". Profiles start at C.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sheetgen.theory.chord import DEGREE_NAMES, NO_CHORD, UNKNOWN_CHORD, Chord

Vector = NDArray[np.float64]

RATE_HZ = 8000
FRAME_SAMPLES = 2048
BINS = np.arange(20, 257)  # 78 to 1000 Hz, the range of a guitar
C0_HZ = 16.35
SMOOTHING = 0.5  # alpha
QUIET_FRAMES = 3  # this many in a row are silence
THRESHOLD_SCALE = 1.25  # the papers raise the threshold above the profile's mean, and do not say how far

CHORDS = tuple(Chord(root, quality) for quality in ("maj", "min") for root in range(12))
TEMPLATES = np.array([[(note - c.root) % 12 in c.intervals for note in range(12)] for c in CHORDS], float)


def pitch_class_of_bin(dft_bin: NDArray[np.integer]) -> NDArray[np.integer]:
    """The papers' M(l)."""
    return np.rint(12 * np.log2(RATE_HZ * dft_bin / FRAME_SAMPLES / C0_HZ)).astype(int) % 12


_BIN_CLASSES = pitch_class_of_bin(BINS)[:, None] == np.arange(12)


def magnitudes(frames: NDArray[np.floating]) -> Vector:
    """(..., 2048) samples -> (..., bins), scaled so that a sine on a bin gives its amplitude."""
    return np.abs(np.fft.rfft(frames.astype(np.float64))[..., BINS]) * 2 / FRAME_SAMPLES


def pitch_class_profile(spectrum: Vector) -> Vector:
    return np.square(spectrum) @ _BIN_CLASSES


def present_notes(profile: Vector) -> NDArray[np.bool_]:
    """The 12-bit vector."""
    return profile > THRESHOLD_SCALE * profile.mean()


def exact_match(profile: Vector) -> str:
    """The chord with just these bits; one or two notes as themselves; otherwise unknown."""
    bits = present_notes(profile)
    notes = sorted(map(int, np.flatnonzero(bits)), key=lambda note: -profile[note])
    if len(notes) in (1, 2):
        degrees = ",".join(DEGREE_NAMES[(note - notes[0]) % 12] for note in notes)
        return Chord(notes[0], f"({degrees})").label
    matches = np.flatnonzero((bits == TEMPLATES).all(axis=1))
    return CHORDS[matches[0]].label if len(matches) else UNKNOWN_CHORD


def weighted_sum(profile: Vector) -> str:
    return CHORDS[int(np.argmax(TEMPLATES @ profile))].label


def nearest_neighbour(profile: Vector) -> str:
    """As every template has three notes, this agrees with the weighted sum; it is the dearer way there."""
    return CHORDS[int(np.argmin(np.square(TEMPLATES - profile / profile.max()).sum(axis=1)))].label


MATCHERS: dict[str, Callable[[Vector], str]] = {
    "weighted": weighted_sum,
    "nearest": nearest_neighbour,
    "exact": exact_match,
}


@dataclass(frozen=True)
class Reading:
    label: str  # Harte; "N" for silence, "X" where the exact matcher finds no template
    profile: Vector  # smoothed


class PcpTracker:
    """Push frames of 2048 samples at 8 kHz, one after another."""

    def __init__(self, matcher: str = "weighted", silence_threshold: float = 1e-4) -> None:
        self._match, self._threshold = MATCHERS[matcher], silence_threshold
        self._profile = np.zeros(12)
        self._quiet = QUIET_FRAMES  # nothing has been played yet

    def push(self, frame: NDArray[np.floating]) -> Reading:
        spectrum = magnitudes(frame)
        self._quiet = 0 if spectrum.mean() > self._threshold else self._quiet + 1
        if self._quiet >= QUIET_FRAMES:
            self._profile = np.zeros(12)
            return Reading(NO_CHORD, self._profile)
        self._profile = SMOOTHING * pitch_class_profile(spectrum) + (1 - SMOOTHING) * self._profile
        return Reading(self._match(self._profile), self._profile)
