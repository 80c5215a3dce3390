"""WaivOps drum loops (github.com/patchbanks): each starts on a downbeat, with its tempo in its name."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from sheetgen.audio.convert import load_mono
from sheetgen.data.beats.clip import Clip, find, make_clip
from sheetgen.rhythm.features import RATE_HZ
from sheetgen.song import Beat

LEAST_S = 16.0


def clips(root: Path) -> Iterator[Clip]:
    for path in find(root, "WaivOps-*/examples/*bpm_*"):
        samples, beat_s = load_mono(path, RATE_HZ), 60 / float(path.name.partition("bpm")[0])
        start = int(np.argmax(np.abs(samples) > 0.02 * np.abs(samples).max()))  # an MP3 may start late
        bars = int((len(samples) - start) / RATE_HZ / (4 * beat_s) + 0.05)
        if not bars or start > 0.08 * RATE_HZ:
            continue
        loop = np.resize(samples[start:], round(bars * 4 * beat_s * RATE_HZ))
        repeats = int(np.ceil(LEAST_S * RATE_HZ / len(loop)))
        beats = [Beat(count * beat_s, count % 4 + 1) for count in range(4 * bars * repeats)]
        yield make_clip([np.tile(loop, repeats)], beats)
