"""The two forms of labelled music: a file to be scored, and a spectrogram to be learned."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from sheetgen.audio.convert import load_mono
from sheetgen.errors import SheetgenError
from sheetgen.rhythm.activations import chunked_magnitudes
from sheetgen.rhythm.features import RATE_HZ, Floats
from sheetgen.song import Beat

NO_POSITION = 0  # of a beat whose place in the bar is not labelled


@dataclass(frozen=True)
class Labelled:
    name: str
    audio: Path
    beats: tuple[Beat, ...]
    group: str = ""  # such as the genre


@dataclass(frozen=True)
class Clip:
    layers: NDArray[np.float16]  # (layers, frames, bands): magnitudes of stems, remixed for each batch
    beats_s: NDArray[np.float64]  # empty where there is no pulse
    positions: NDArray[np.int64]


def make_clip(layers: Sequence[Floats], beats: Sequence[Beat] = ()) -> Clip:
    """`layers` are mono samples at RATE_HZ, all of one length."""
    bands = np.array([chunked_magnitudes(layer.astype(np.float32)) for layer in layers])
    return Clip(
        (bands / (bands.mean() + 1e-20)).clip(max=6e4).astype(np.float16),
        np.array([beat.time_s for beat in beats], np.float64),
        np.array([beat.position for beat in beats], np.int64),
    )


def load_clip(recording: Labelled) -> Clip:
    return make_clip([load_mono(recording.audio, RATE_HZ)], recording.beats)


def find(root: Path, pattern: str) -> list[Path]:
    paths = sorted(root.glob(pattern))
    if not paths:
        raise SheetgenError(f"{root}: nothing matches {pattern}; docs/rhythm.md says what belongs here")
    return paths


def read_beats(path: Path) -> tuple[Beat, ...]:
    """Lines of seconds and, optionally, a position: `3`, or `12.3` for the third beat of bar 12."""
    try:
        lines = path.read_text(errors="replace").splitlines()
    except OSError as error:
        raise SheetgenError(f"{path}: {error.strerror}; expected a text file of beats") from error
    beats: list[Beat] = []
    for number, words in enumerate(map(str.split, lines), 1):
        if not words:
            continue
        try:
            beat = Beat(float(words[0]), int(words[1].split(".")[-1]) if words[1:] else NO_POSITION)
            if not (beats[-1].time_s if beats else 0) <= beat.time_s < np.inf:
                raise ValueError
        except ValueError:
            raise SheetgenError(
                f"{path}: line {number}: expected rising seconds and a position in the bar, such as 1.25 3"
            ) from None
        beats.append(beat)
    return tuple(beats)
