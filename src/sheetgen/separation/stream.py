"""Separating a recording of any length in bounded memory."""

from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

from sheetgen.audio.chunks import cross_faded, overlapping
from sheetgen.audio.decode import Samples
from sheetgen.runtime import usable_cores
from sheetgen.separation.separator import Separator, load_separator, separate_chunk
from sheetgen.separation.stems import STEMS, Stems

CHUNK_S = 10.0
OVERLAP_S = 1.0
MAX_THREADS = 4  # each holds a chunk's spectra


def _separated(separator: Separator, chunks: Iterable[Samples], rate_hz: int) -> Iterator[Samples]:
    """A chunk to a core: the network's layers are too small to share between cores."""
    threads = min(usable_cores(), MAX_THREADS)
    with ThreadPoolExecutor(threads) as pool:
        pending: deque[Future[Samples]] = deque()
        for chunk in chunks:
            pending.append(pool.submit(separate_chunk, separator, chunk, rate_hz))
            if len(pending) > threads:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()


def separate(
    blocks: Iterable[Samples], rate_hz: int, model: Separator | Path | None = None
) -> Iterator[Stems]:
    """From (channels, samples) blocks to blocks of vocals, drums, bass and other, which add up to them.

    The stems keep the input's rate, channels and total length, but come in blocks of their own size.
    """
    separator = model if isinstance(model, Separator) else load_separator(model)
    overlap_samples = round(OVERLAP_S * rate_hz)
    chunks = overlapping(blocks, round(CHUNK_S * rate_hz), overlap_samples)
    joined = cross_faded(_separated(separator, chunks, rate_hz), overlap_samples)
    return (dict(zip(STEMS, stems, strict=True)) for stems in joined)
