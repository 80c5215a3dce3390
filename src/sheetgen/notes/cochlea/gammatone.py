"""The basilar membrane: fourth-order gammatone filters (Patterson), one on each semitone.

Each filter is applied to its own stretch of the spectrum, so a channel's envelope comes out at a low rate
for the cost of a short inverse transform.
"""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]

RATE_HZ = 16000
STEP_HZ = 200  # of the envelopes
BLOCK_STEPS = 2048
BLOCK_SAMPLES = BLOCK_STEPS * RATE_HZ // STEP_HZ
CHANNEL_MIDI = np.arange(21, 118)  # A0 to 7040 Hz
# The ear's own filters are two to six semitones wide, too wide to tell a chord's notes apart.
BANDWIDTH_SHARE = 0.045
NARROWEST_HZ = 9.0  # narrower filters ring for longer than a quick note lasts
SKIRT_BANDWIDTHS = 4  # to either side; beyond it a filter passes less than -49 dB
ADVANCE = 2.0  # of a filter's time constants: takes out its delay, so that all channels rise together


def frequency_hz(midi: NDArray | float) -> NDArray:
    return np.asarray(440.0 * 2 ** ((midi - 69) / 12))


def bandwidth_hz(centre_hz: NDArray) -> NDArray:
    return np.hypot(BANDWIDTH_SHARE * centre_hz, NARROWEST_HZ)


@lru_cache(maxsize=2)
def _filters(tuning_semitones: float) -> list[tuple[int, NDArray[np.complex64]]]:
    """For each channel, its first bin of a block's spectrum, and its response from there on."""
    bin_hz, filters = RATE_HZ / BLOCK_SAMPLES, []
    for centre_hz in frequency_hz(CHANNEL_MIDI + tuning_semitones):
        width_hz = bandwidth_hz(centre_hz)
        bins = BLOCK_STEPS * int(np.ceil(2 * SKIRT_BANDWIDTHS * width_hz / STEP_HZ))
        first = int(np.clip(centre_hz / bin_hz - bins / 2, 0, BLOCK_SAMPLES // 2 - bins))
        detuning = ((np.arange(first, first + bins) * bin_hz - centre_hz) / width_hz).astype(np.float32)
        response = np.exp(1j * ADVANCE * detuning) / np.square(np.square(1 + 1j * detuning))
        filters.append((first, (2 * bins * response).astype(np.complex64)))
    return filters


def envelopes(blocks: Floats, tuning_semitones: float = 0.0) -> Floats:
    """(blocks, BLOCK_SAMPLES) to each filter's amplitude, (BLOCK_STEPS, blocks, channels).

    A block is taken as a loop, so its first and last quarter of a second are of no use.
    """
    spectrum = np.fft.rfft(blocks, norm="forward")
    spectrum[:, 0] = 0
    amplitudes = np.empty((len(CHANNEL_MIDI), len(blocks), BLOCK_STEPS), np.float32)
    for channel, (first, response) in enumerate(_filters(tuning_semitones)):
        fine = np.abs(np.fft.ifft(spectrum[:, first : first + len(response)] * response))
        each = len(response) // BLOCK_STEPS
        amplitudes[channel] = sum(fine[:, index::each] for index in range(each)) / each
    return np.ascontiguousarray(amplitudes.T)
