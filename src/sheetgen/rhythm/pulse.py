"""Where the beats that were tracked are really heard, and whether they make a pulse at all."""

import numpy as np

from sheetgen.rhythm.beats import Times, at
from sheetgen.rhythm.features import Floats, moving_mean

LEAST_BEATS = 8
LEAST_S = 4.0
AUDIBLE = 0.1  # the activation below which a beat at either end is dropped
LEAST_STRENGTH = 0.3  # in validation, speech stays under 0.15 and music with a pulse is above 0.5
STRENGTH_BEATS = 24
MOST_WOBBLE = 0.05  # the usual change from one beat's length to the next; labelled music stays under 0.04


def sounding(beat: Floats, times_s: Times) -> slice:
    """From the first beat of the music to its last. Silence and a free introduction fall away."""
    strengths = at(beat, times_s)
    heard = np.flatnonzero((strengths > AUDIBLE) & (moving_mean(strengths, 5) > AUDIBLE))
    return slice(int(heard[0]), int(heard[-1]) + 1) if len(heard) else slice(0, 0)


def is_steady(beat: Floats, times_s: Times) -> bool:
    if len(times_s) < LEAST_BEATS or times_s[-1] - times_s[0] < LEAST_S:
        return False
    if np.median(np.abs(np.diff(np.log(np.diff(times_s))))) > MOST_WOBBLE:
        return False
    return bool(np.quantile(moving_mean(at(beat, times_s), STRENGTH_BEATS), 0.6) > LEAST_STRENGTH)
