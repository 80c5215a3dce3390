"""POP909-CL's piano ballads, rendered: the supply of music without drums and with a swaying tempo."""

import dataclasses
import io
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import pretty_midi

from sheetgen.data.beats.archive import training_files
from sheetgen.data.beats.clip import Clip
from sheetgen.data.beats.perform import CLIP_S, perform
from sheetgen.data.score import read_midi
from sheetgen.song import Beat

PROGRAMS = (0, 0, 0, 0, 1, 4, 6, 24, 25, 25, 27, 46, 40, 48, 48, 71)  # General MIDI, counted from 0


def _beats(content: bytes) -> list[Beat]:
    midi = pretty_midi.PrettyMIDI(io.BytesIO(content))
    beats_s, bars_s = midi.get_beats(), midi.get_downbeats()
    openings = np.searchsorted(beats_s, bars_s - 1e-3)
    bars = np.searchsorted(bars_s - 1e-3, beats_s) - 1
    return [Beat(time_s, int(at - openings[bars[at]] + 1)) for at, time_s in enumerate(beats_s)]


def clips(root: Path, count: int, soundfonts: Sequence[str]) -> Iterator[Clip]:
    rng, files = np.random.default_rng(0), training_files(root)
    for name in sorted(files)[:count]:
        parts, beats = read_midi(files[name]), _beats(files[name])
        if len(parts) != 2:
            continue
        music, chords = parts
        changes_s = np.array([note.start_s for note in chords.notes])
        on_changes = [np.abs(changes_s - beat.time_s).min() < 0.05 for beat in beats if beat.position == 1]
        if np.mean(on_changes) < 0.7 or max(beat.position for beat in beats) < 3:  # doubtful bar lines
            continue
        music = dataclasses.replace(music, program=int(rng.choice(PROGRAMS)))
        start_s = rng.uniform(0, max(0, beats[-1].time_s - 2 * CLIP_S))
        yield perform([music], beats, start_s, soundfonts, rng, rng.uniform(0.95, 1.35), sway=0.04)
