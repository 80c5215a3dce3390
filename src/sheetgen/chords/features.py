"""From chroma to the network's input, in training and in use alike."""

import numpy as np

from sheetgen.chords.chroma import HOP_S, Floats

BLOCKS = 4  # bass, treble, and the mean of each over the surrounding music, which tells the key
SURROUNDINGS_S = 20.0  # to either side
TYPICAL_LEVEL, TYPICAL_SPREAD, MEAN_SPREAD = 0.5, 0.45, 0.2  # of square-rooted chroma, in pop songs


def surroundings(levels: Floats) -> Floats:
    """The running mean of (frames, 24)."""
    reach, frames = round(SURROUNDINGS_S / HOP_S), np.arange(len(levels))
    first, end = np.maximum(frames - reach, 0), np.minimum(frames + reach + 1, len(levels))
    sums = np.vstack([np.zeros(24), levels.cumsum(axis=0, dtype=np.float64)])
    return ((sums[end] - sums[first]) / (end - first)[:, None]).astype(np.float32)


def network_input(chroma: Floats) -> Floats:
    """(frames, 24) -> (frames, 12, BLOCKS)."""
    levels = np.sqrt(chroma, dtype=np.float32)
    blocks = [(levels - TYPICAL_LEVEL) / TYPICAL_SPREAD, (surroundings(levels) - TYPICAL_LEVEL) / MEAN_SPREAD]
    return np.hstack(blocks).reshape(-1, BLOCKS, 12).transpose(0, 2, 1)
