"""Cutting a stream into overlapping chunks, and joining the results without a seam."""

from collections.abc import Iterable, Iterator

import numpy as np

from sheetgen.audio.decode import Samples


def overlapping(blocks: Iterable[Samples], chunk_samples: int, overlap_samples: int) -> Iterator[Samples]:
    """Chunks along the last axis. The last takes what remains, so that only a lone one can be short."""
    held: list[Samples] = []
    for block in blocks:
        held.append(block)
        while sum(part.shape[-1] for part in held) >= chunk_samples + chunk_samples // 2:
            joined = np.concatenate(held, axis=-1) if len(held) > 1 else held[0]
            yield joined[..., :chunk_samples]
            held = [joined[..., chunk_samples - overlap_samples :]]
    if any(part.shape[-1] for part in held):
        yield np.concatenate(held, axis=-1)


def cross_faded(chunks: Iterable[Samples], overlap_samples: int) -> Iterator[Samples]:
    """Undo `overlapping`, whose overlap is at most half a chunk. The chunks are changed in place."""
    rise = np.sin(np.linspace(0, np.pi / 2, overlap_samples, dtype=np.float32)) ** 2
    tail = None
    for chunk in chunks:
        if tail is not None:
            chunk[..., :overlap_samples] = tail + rise * (chunk[..., :overlap_samples] - tail)
        tail = chunk[..., -overlap_samples:].copy()
        if chunk.shape[-1] > overlap_samples:
            yield chunk[..., :-overlap_samples]
    if tail is not None:
        yield tail
