"""Channels and sample rates, on streams of blocks."""

from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
import soxr

from sheetgen.audio.decode import Samples, open_recording


def downmix(blocks: Iterable[Samples]) -> Iterator[Samples]:
    """Average the channels, first turning over any that would cancel the loudest one."""
    covariance = 0.0
    for block in blocks:
        if len(block) == 1:
            yield block[0]
            continue
        sparse = block[:, ::7].astype(np.float64)
        covariance = covariance + sparse @ sparse.T
        signs = np.where(covariance[np.argmax(np.diag(covariance))] < 0, -1.0, 1.0)
        # The first channel keeps its sign, so that a change of loudest channel makes no click.
        weights = (signs * signs[0] / len(block)).astype(np.float32)
        yield np.einsum("c,cs->s", weights, block)


def resample(blocks: Iterable[Samples], from_hz: int, to_hz: int) -> Iterator[Samples]:
    """Resample mono or (channels, samples) blocks, without delay and without seams."""
    if from_hz == to_hz:
        yield from blocks
        return
    stream = None
    for block in blocks:
        if stream is None:
            stream = soxr.ResampleStream(from_hz, to_hz, 1 if block.ndim == 1 else len(block))
        yield stream.resample_chunk(np.ascontiguousarray(block.T)).T
    if stream is not None:
        yield stream.resample_chunk(np.zeros((0, *block.shape[:-1]), np.float32), last=True).T


def load(path: Path, rate_hz: int, stream_index: int | None = None) -> Samples:
    """The whole file as (channels, samples)."""
    with open_recording(path, stream_index) as recording:
        return np.concatenate(list(resample(recording.blocks(), recording.rate_hz, rate_hz)), axis=1)


def load_mono(path: Path, rate_hz: int) -> Samples:
    """The whole file as (samples,)."""
    with open_recording(path) as recording:
        return np.concatenate(list(resample(downmix(recording.blocks()), recording.rate_hz, rate_hz)))
