"""The inner hair cell of Meddis (1986), with the constants of Meddis, Hewitt and Shackleton (1990).

Sound opens a membrane; transmitter leaks through it from a free pool into the cleft, where it makes the
nerve fire; some is lost, and the rest returns through a store. The cleft empties in 0.1 ms and the pools
change over many cycles of the sound. So the pools are stepped with the permeability's mean over a cycle,
which depends on the envelope alone, and no loop runs over samples.
"""

from functools import cache

import numpy as np

from sheetgen.notes.cochlea.gammatone import STEP_HZ, Floats

OFFSET, HALF_OPEN = 5.0, 300.0  # A and B, in the units of the input
# Rates, each per second: g, y, l, r and x.
RELEASE, REPLENISH, LOSS, REUPTAKE, REPROCESS = 2000.0, 5.05, 2500.0, 6580.0, 66.31
FIRING = 50000.0  # h: spikes a second for a full cleft
TABLE_SIZE, TABLE_STEPS = 16384, 256  # the table is even in the amplitude's square root


def permeability(pressure: Floats) -> Floats:
    opening = np.maximum(pressure + np.float32(OFFSET), 0)
    return RELEASE * opening / (opening + HALF_OPEN)


@cache
def _cycles() -> tuple[Floats, Floats]:
    """By amplitude: the permeability's mean over a cycle, and its swing."""
    amplitudes = np.square(np.arange(TABLE_SIZE, dtype=np.float32) / TABLE_STEPS)
    cycle = np.cos(np.pi * (np.arange(32, dtype=np.float32) + 0.5) / 32)
    means = permeability(amplitudes[:, None] * cycle).mean(axis=1)
    return means, permeability(amplitudes) - permeability(-amplitudes)


def excursions(amplitudes: Floats) -> Floats:
    """How far the firing rate swings within a cycle, in spikes a second, for envelopes (steps, ...)."""
    rows = np.minimum(np.sqrt(amplitudes) * TABLE_STEPS + 0.5, TABLE_SIZE - 1).astype(np.intp)
    means, swings = _cycles()
    released = (means / STEP_HZ).take(rows)  # the share of the pool, each step
    made, returned, saved = REPLENISH / STEP_HZ, REPROCESS / STEP_HZ, REUPTAKE / (LOSS + REUPTAKE)
    # Backward Euler: stable for loud sound, which drains the pool within a step.
    given_back = returned / (1 + returned)
    kept = 1 / (1 + made + released * (1 - saved * given_back))
    stored = saved * released
    at_rest = float(means[0]) / STEP_HZ
    pool = np.full(amplitudes.shape[1:], made / (made + at_rest * (1 - saved)), np.float32)
    store = pool * (saved * at_rest / returned)
    pools = np.empty_like(amplitudes)
    for step in range(len(amplitudes)):
        pool = np.multiply(pool + made + given_back * store, kept[step], out=pools[step])
        store = (store + stored[step] * pool) * (1 - given_back)
    return pools * (swings * (FIRING / (LOSS + REUPTAKE))).take(rows)
