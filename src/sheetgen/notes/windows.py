"""Cutting a stream into pieces that each bring some of their neighbours along."""

from collections.abc import Iterable, Iterator

import numpy as np

from sheetgen.notes.features import Floats


def in_context(blocks: Iterable[Floats], size: int, margin: int) -> Iterator[tuple[Floats, slice]]:
    """Pieces along the first axis, each with the slice that is its own. Those slices tile the stream.

    A piece has `margin` to either side where the stream does. How the stream was blocked changes nothing.
    """
    held: list[Floats] = []
    before = 0
    for block in blocks:
        held.append(block)
        while sum(map(len, held)) > before + size + margin:
            joined = np.concatenate(held) if len(held) > 1 else held[0]
            yield joined[: before + size + margin], slice(before, before + size)
            kept = min(margin, before + size)
            held, before = [joined[before + size - kept :]], kept
    if sum(map(len, held)) > before:
        yield np.concatenate(held), slice(before, None)
