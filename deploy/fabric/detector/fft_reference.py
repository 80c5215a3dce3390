"""The paper's 16-point FFT and its LED table, in integers."""

import numpy as np

from ..samples import Integers

POINTS, STAGES, BINS = 16, 4, 9  # real input: bins 9 to 15 mirror 7 to 1
INPUT_BITS, INNER_BITS = 8, 17
FRACTION_BITS = INNER_BITS - INPUT_BITS - STAGES  # each stage may double a value
TWIDDLE_SHIFT = 7
OUTPUT_SHIFT = INNER_BITS - INPUT_BITS
BIT_REVERSED = [int(f"{place:04b}"[::-1], 2) for place in range(POINTS)]
TWIDDLES = [
    (round(turn.real), round(turn.imag))
    for turn in (1 << TWIDDLE_SHIFT) * np.exp(-2j * np.pi * np.arange(POINTS // 2) / POINTS)
]

RATE_HZ = 523.26
LED_POWER = 400  # the paper gives none; this is a third of the height of a full-scale tone on a bin


def butterflies(stage: int) -> list[tuple[int, int, int]]:
    """Of a decimation-in-time stage: the upper place, the lower place and the lower one's twiddle."""
    span = 1 << stage
    return [
        (upper, upper + span, upper % span * POINTS // (2 * span))
        for upper in range(POINTS)
        if not upper & span
    ]


def powers(window: Integers) -> Integers:
    """(16, ...) signed bytes, oldest first -> (9, ...) squared magnitudes of the FFT's 8-bit outputs."""
    real = window[BIT_REVERSED] << FRACTION_BITS
    imag = np.zeros_like(real)
    for stage in range(STAGES):
        for upper, lower, twiddle in butterflies(stage):
            cos, sin = TWIDDLES[twiddle]
            turned_real = real[lower] * cos - imag[lower] * sin >> TWIDDLE_SHIFT
            turned_imag = real[lower] * sin + imag[lower] * cos >> TWIDDLE_SHIFT
            real[upper], real[lower] = real[upper] + turned_real, real[upper] - turned_real
            imag[upper], imag[lower] = imag[upper] + turned_imag, imag[upper] - turned_imag
    return np.square(real[:BINS] >> OUTPUT_SHIFT) + np.square(imag[:BINS] >> OUTPUT_SHIFT)


def lit_leds(window: Integers) -> list[int]:
    """By the paper's numbers: LED 1 is bin 8, and LED 9 is bin 0."""
    return [led for led, power in enumerate(powers(window)[::-1], 1) if power > LED_POWER]
