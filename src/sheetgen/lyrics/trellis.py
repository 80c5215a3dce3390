"""The best path through chains of states that run between resting places: a Viterbi search.

A rest is a gap between stanzas. A chain leads from one rest to the next, or back to the same one, which
makes it an optional repeat. Within a chain a state lasts, gives way to the next, or jumps an optional one.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

NEVER = np.float32(-1e30)
Indices = NDArray[np.intp]


@dataclass(frozen=True)
class Chain:
    source: int  # the rests that it joins
    target: int
    columns: Sequence[int]  # of the scores, one for each state; the first and last are not optional
    optional: Sequence[bool]
    cost: float = 0.0


@dataclass(frozen=True)
class Passage:
    chain: int
    start: int  # frame
    states: Indices  # for each frame from `start`, the state's place in its chain


def best_path(
    scores: NDArray[np.float32], chains: Sequence[Chain], rest_column: int
) -> tuple[float, list[Passage]]:
    """From the first rest to the last, through (frames, columns) log scores. No passages if none fits."""
    # Each chain is preceded by a doorway, a state that is given its rest's score anew for every frame.
    sizes = np.array([len(chain.columns) + 1 for chain in chains])
    ends = np.cumsum(sizes) - 1
    doors = ends - sizes + 1
    columns = np.concatenate([[rest_column, *chain.columns] for chain in chains])
    jumps = np.concatenate([[False, False, *chain.optional[:-1]] for chain in chains])
    no_jump = np.where(jumps, np.float32(0), NEVER)[2:]
    sources, targets = np.array([(chain.source, chain.target) for chain in chains]).T
    costs = np.array([chain.cost for chain in chains], np.float32)
    frames, states = len(scores), len(columns)

    best, rests = np.full(states, NEVER), np.full(targets.max() + 1, NEVER)
    rests[0] = 0
    stepped, jumped = np.zeros((2, frames, (states + 7) // 8), np.uint8)
    rested, finished = (
        np.empty((frames + 1, len(rests)), np.float32),
        np.empty((frames + 1, len(chains)), np.float32),
    )
    moved, leapt = np.zeros((2, states), bool)
    for frame, row in enumerate(scores):
        rested[frame], finished[frame] = rests, best[ends]
        np.maximum.at(rests, targets, finished[frame])
        best[doors] = rests[sources] - costs
        over = best[:-2] + no_jump
        np.greater(best[:-1], best[1:], out=moved[1:])
        best[1:] = np.maximum(best[1:], best[:-1])
        np.greater(over, best[2:], out=leapt[2:])
        np.maximum(best[2:], over, out=best[2:])
        stepped[frame], jumped[frame] = np.packbits(moved), np.packbits(leapt)
        best += row.take(columns)
        rests += row[rest_column]
    rested[frames], finished[frames] = rests, best[ends]

    frame, rest, passages = frames, len(rests) - 1, []
    total = max(rested[frame, rest], finished[frame, targets == rest].max())
    while frame > 0 and total > NEVER / 2:
        arrivals = np.where(targets == rest, finished[frame], NEVER)
        index = int(arrivals.argmax())
        if rested[frame, rest] >= arrivals[index]:
            frame -= 1
            continue
        state, places = int(ends[index]), []
        while state > doors[index]:
            frame -= 1
            places.append(state - doors[index] - 1)
            byte, bit = state >> 3, 128 >> (state & 7)
            state -= 2 if jumped[frame, byte] & bit else 1 if stepped[frame, byte] & bit else 0
        passages.append(Passage(index, frame, np.array(places[::-1])))
        rest = sources[index]
    return float(total), passages[::-1]
