"""From stereo sound to what a network sees, the same in training and in use.

Networks work on mid and side rather than left and right, since a lead voice has next to no side, and on
rows: single STFT bins low down, where harmonics must be told apart, and ever wider groups of bins above.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from sheetgen.audio.decode import Samples
from sheetgen.audio.stft import Spectra, stft

Floats = NDArray[np.float32]

FEATURES = 7
POWER_FLOOR = 1e-4  # of the mean power of a bin; nothing below it matters to a mask


@dataclass(frozen=True)
class Grid:
    """The frames and rows on which a network's masks lie."""

    window_samples: int
    hop_samples: int
    fine_rows: int  # of one bin each
    wide_rows: int  # spaced logarithmically over the remaining bins

    @property
    def bins(self) -> int:
        return self.window_samples // 2 + 1

    @property
    def rows(self) -> int:
        return self.fine_rows + self.wide_rows

    @cached_property
    def widths(self) -> NDArray[np.int64]:
        """The number of bins in each row."""
        edges = np.rint(np.geomspace(self.fine_rows, self.bins, self.wide_rows + 1)).astype(np.int64)
        return np.concatenate([np.ones(self.fine_rows, np.int64), np.diff(edges)])

    def spectra(self, samples: Samples) -> Spectra:
        return stft(samples, self.window_samples, self.hop_samples)

    def row_products(self, first: Spectra, second: Spectra) -> Floats:
        """Re(first × conj(second)) summed over each row: (..., bins) to (..., rows)."""
        parts, fine = first.view(np.float32) * second.view(np.float32), 2 * self.fine_rows
        rows = [parts[..., 0:fine:2] + parts[..., 1:fine:2]]
        if self.wide_rows:
            starts = 2 * (np.cumsum(self.widths) - self.widths)[self.fine_rows :]
            rows.append(np.add.reduceat(parts, starts, axis=-1))
        return np.concatenate(rows, axis=-1)


def mid_side(stereo: Samples) -> Samples:
    """(..., 2, samples) from left and right to mid and side, or back: it is its own inverse."""
    left, right = stereo[..., 0, :], stereo[..., 1, :]
    return np.stack([left + right, left - right], axis=-2) * np.float32(0.5**0.5)


def features(mixture: Spectra, grid: Grid) -> Floats:
    """(mid and side, frames, bins) to (frames, rows, FEATURES), whatever the mixture's volume."""
    power = grid.row_products(mixture, mixture)
    mean_power = power.sum(dtype=np.float64) / mixture[0].size + 1e-20
    scale = (1 / mean_power / grid.widths).astype(np.float32)
    mid, side = power * scale + POWER_FLOOR
    result = np.zeros((*mid.shape, FEATURES), np.float32)
    result[..., 0] = np.log(mid) / 4
    result[..., 1] = np.sqrt(side / (mid + side)) * 2 - 0.5
    result[..., 2] = 2 * grid.row_products(mixture[0], mixture[1]) * scale / (mid + side)  # panning
    phase = (
        mixture[0, :, : grid.fine_rows] * (mid[:, : grid.fine_rows] * mean_power).astype(np.float32) ** -0.5
    )
    # A held note's phase advances evenly from frame to frame; a voice's seldom does.
    bend = phase[2:] * phase[:-2] * phase[1:-1].conj() ** 2
    # The step in phase from bin to bin tells when, within the frame, the sound came.
    step = phase[:, 1:] * phase[:, :-1].conj()
    result[1:-1, : grid.fine_rows, 3], result[1:-1, : grid.fine_rows, 4] = bend.real, bend.imag
    result[:, 1 : grid.fine_rows, 5], result[:, 1 : grid.fine_rows, 6] = step.real, step.imag
    return result
