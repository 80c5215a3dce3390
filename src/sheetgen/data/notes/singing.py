"""Real singing: SSVD, whose notes people marked, and MIR-1K, whose pitch curves are cut into notes here."""

from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

import numpy as np
import soxr
from numpy.random import Generator

from sheetgen.audio.convert import load, load_mono
from sheetgen.data.notes import room
from sheetgen.data.notes.takes import TAKE_S, Take
from sheetgen.data.stems.effects import rms
from sheetgen.errors import SheetgenError
from sheetgen.notes.features import RATE_HZ
from sheetgen.song import Note

CURVE_STEP_S = 0.02  # MIR-1K's first pitch is centred one step in
CHANGE_COST = 3.0  # of a new note, in semitones of misfit summed over steps


@dataclass(frozen=True)
class Singing:
    channels: np.ndarray  # float16 (channels, samples): the voice, and its backing if it has one
    notes: np.ndarray  # rows of start, end and fractional MIDI pitch
    repeats_known: bool


def _found(root: Path, pattern: str, most: int) -> list[Path]:
    paths = sorted(root.glob(pattern))
    if not paths:
        raise SheetgenError(f"{root}: nothing matches {pattern}; docs/notes.md says what data.root holds")
    return paths[:: max(1, len(paths) // most)][:most]


def _mistuning(pitches: np.ndarray) -> float:
    return float(np.angle(np.exp(2j * np.pi * pitches).sum()) / (2 * np.pi))


def ssvd(root: Path, pattern: str, most: int = 1000) -> list[Singing]:
    return [
        Singing(load_mono(path, RATE_HZ)[None].astype(np.float16), np.loadtxt(path.with_suffix(".txt")), True)
        for path in _found(root, pattern, most)
    ]


def _steps(curve: np.ndarray) -> np.ndarray:
    """The staircase of whole pitches that best fits a curve, at CHANGE_COST a stair."""
    levels = np.arange(np.floor(curve.min()), np.ceil(curve.max()) + 1)
    costs = np.minimum(np.abs(curve[:, None] - levels), 1.5)
    for at in range(1, len(curve)):
        costs[at] += np.minimum(costs[at - 1], costs[at - 1].min() + CHANGE_COST)
    path = [int(costs[-1].argmin())]
    for row in costs[-2::-1]:
        path.append(path[-1] if row[path[-1]] <= row.min() + CHANGE_COST else int(row.argmin()))
    return levels[path[::-1]]


def notes_of_curve(curve: np.ndarray) -> np.ndarray:
    """Rows of start, end and pitch, from a pitch for each step, 0 being unvoiced."""
    mistuning, rows, at = _mistuning(curve[curve > 0]), [], 0
    for voiced, run in groupby(curve, lambda pitch: pitch > 0):
        pitches = np.array(list(run))
        for _, stair in groupby(_steps(pitches - mistuning) if voiced else pitches):
            count = len(list(stair))
            if voiced and count >= 4:
                span_s = (np.array([at, at + count]) + 0.5) * CURVE_STEP_S
                rows.append([*span_s, np.median(curve[at : at + count])])
            at += count
    return np.array(rows).reshape(-1, 3)


def mir1k(root: Path, pattern: str, most: int = 1000) -> list[Singing]:
    return [
        Singing(
            load(path, RATE_HZ)[::-1].astype(np.float16),
            notes_of_curve(np.loadtxt(path.parents[1] / "PitchLabel" / f"{path.stem}.pv")),
            False,
        )
        for path in _found(root, pattern, most)
    ]


def excerpt(singing: Singing, rng: Generator, *, altered: bool = True) -> Take:
    """In tune; if `altered`, also in another key and room, and perhaps with a little of the backing."""
    shift = int(rng.integers(-4, 5)) if altered else 0
    span_s = TAKE_S * 2 ** ((shift + 0.5) / 12)
    from_s = rng.uniform(0, max(0, singing.channels.shape[1] / RATE_HZ - span_s))
    rows = singing.notes[(singing.notes[:, 1] > from_s) & (singing.notes[:, 0] < from_s + span_s)]
    semitones = shift - _mistuning(rows[:, 2])
    speed = 2 ** (semitones / 12)
    voice, *backing = singing.channels[:, round(from_s * RATE_HZ) :][:, : round(span_s * RATE_HZ)].astype(
        "f4"
    )
    if backing and altered and rng.random() < 0.6:
        voice += backing[0] * (10 ** (rng.uniform(-30, -12) / 20) * rms(voice) / rms(backing[0]))
    count = round(TAKE_S * RATE_HZ)
    voice = np.pad(soxr.resample(voice, RATE_HZ * speed, RATE_HZ, "MQ"), (0, count))[:count]
    notes = [
        Note((start_s - from_s) / speed, (end_s - from_s) / speed, round(midi + semitones))
        for start_s, end_s, midi in rows
        if (start_s - from_s) / speed < TAKE_S
    ]
    return Take(room.recorded(voice, rng, wettest_db=-4) if altered else voice, notes, singing.repeats_known)
