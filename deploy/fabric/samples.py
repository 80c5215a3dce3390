"""Sound as the codec delivers it."""

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.int64]

SAMPLE_BITS = 24
FULL_SCALE = 1 << SAMPLE_BITS - 1


def digitised(samples: NDArray[np.floating]) -> Integers:
    """(channels, samples), full scale being 1 -> the codec's (2, samples). Mono goes to both sides."""
    sides = samples if len(samples) == 2 else np.tile(samples.mean(axis=0), (2, 1))
    return np.clip(np.rint(sides * FULL_SCALE), -FULL_SCALE, FULL_SCALE - 1).astype(np.int64)


def captured(stereo: Integers) -> Integers:
    """What the I2S receiver makes of the two sides."""
    return stereo.sum(axis=0) >> 1
