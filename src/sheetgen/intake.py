"""The pipeline's first stage: one pass over the file, giving the mono sound that the analysers hear."""

import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from sheetgen.audio.convert import Downmixer, downmix, resample
from sheetgen.audio.decode import Recording, Samples, open_recording
from sheetgen.chords.chroma import RATE_HZ

Progress = Callable[[str], None]


@dataclass(frozen=True)
class Sound:
    mixture: Samples  # mono at RATE_HZ
    music: Samples  # what the chords are read from: the mixture, or the mixture without its vocals
    title: str
    artist: str
    models: dict[str, str]


def _counted(recording: Recording, verb: str, say: Progress) -> Iterator[Samples]:
    done_s = 0.0
    for block in recording.blocks():
        say(f"{verb} {int(done_s) // 60}:{int(done_s) % 60:02}")
        done_s += block.shape[1] / recording.rate_hz
        yield block


def _separated(recording: Recording, stems_dir: Path | None, say: Progress) -> tuple[Samples, str]:
    """(2, samples): the mixture, and the mixture without its vocals. Then the separator's version."""
    from sheetgen.separation.folder import writing_stems
    from sheetgen.separation.separator import load_separator
    from sheetgen.separation.stream import separate

    separator, downmixer = load_separator(), Downmixer()
    with ExitStack() as stack:
        write = (
            stack.enter_context(writing_stems(stems_dir, recording.rate_hz, recording.path))
            if stems_dir
            else None
        )

        def pairs() -> Iterator[Samples]:
            for stems in separate(_counted(recording, "separating", say), recording.rate_hz, separator):
                if write:
                    write(stems)
                whole = np.sum(list(stems.values()), axis=0)
                yield np.einsum("c,kcs->ks", downmixer.weights(whole), [whole, whole - stems["vocals"]])

        return np.concatenate(
            list(resample(pairs(), recording.rate_hz, RATE_HZ)), axis=1
        ), separator.model.version


def read_sound(path: Path, without_vocals: bool, stems_dir: Path | None, say: Progress) -> Sound:
    models = {}
    with open_recording(path) as recording:
        if without_vocals or stems_dir:
            (mixture, music), models["separation"] = _separated(recording, stems_dir, say)
        else:
            blocks = downmix(_counted(recording, "reading", say))
            mixture = music = np.concatenate(list(resample(blocks, recording.rate_hz, RATE_HZ)))
    name = os.fsencode(path.stem).decode("utf-8", "replace")  # a file's name need not be valid Unicode
    title = recording.tags.get("title", "").strip() or name
    artist = (recording.tags.get("artist") or recording.tags.get("album_artist", "")).strip()
    return (
        Sound(mixture, music, title, artist, models)
        if without_vocals
        else Sound(mixture, mixture, title, artist, {})
    )
