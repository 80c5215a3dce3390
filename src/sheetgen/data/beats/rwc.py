"""RWC Popular as MIDI, rendered: rwc-pop.tar.xz and index.csv, from github.com/rwc-music/rwc-annotations."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from sheetgen.data.beats.archive import training_files
from sheetgen.data.beats.clip import Clip
from sheetgen.data.beats.perform import CLIP_S, perform
from sheetgen.data.score import read_midi
from sheetgen.song import Beat


def _lag_s(onsets_s: np.ndarray, beats_s: np.ndarray) -> float | None:
    """How much later the MIDI plays than the labels, made on the recording; None if the two disagree."""
    nearest = np.rint(np.interp(onsets_s, beats_s, np.arange(len(beats_s)))).astype(int)
    lags_s = onsets_s - beats_s[nearest]
    lag_s = float(np.median(lags_s[np.abs(lags_s) < 0.06])) if np.any(np.abs(lags_s) < 0.06) else 0.0
    return lag_s if len(set(nearest[np.abs(lags_s - lag_s) < 0.025])) > 0.6 * len(beats_s) else None


def clips(root: Path, excerpts: int, soundfonts: Sequence[str]) -> Iterator[Clip]:
    rng, files = np.random.default_rng(0), training_files(root)
    for name in sorted(name for name in files if name.endswith(".mid")):
        parts = read_midi(files[name])
        rows = [line.split(";") for line in files[name.replace(".mid", ".beats.csv")].decode().split()[1:]]
        onsets_s = np.array([note.start_s for part in parts for note in part.notes])
        lag_s = _lag_s(onsets_s, np.array([float(row[0]) for row in rows]))
        if lag_s is None:
            continue
        beats = [Beat(float(time_s) + lag_s, int(float(position))) for time_s, position in rows]
        for start_s in np.linspace(0, beats[-1].time_s - 2 * CLIP_S, excerpts):
            band = [part for part in parts if rng.random() < 0.9]
            yield perform(band, beats, start_s, soundfonts, rng, rng.uniform(0.88, 1.12))
