"""The pipeline's first stage: one pass over the file, giving the mono sound that the analysers hear."""

import re
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from itertools import tee, zip_longest
from pathlib import Path

import numpy as np

from sheetgen.audio.convert import Downmixer, downmix, resample
from sheetgen.audio.decode import Recording, Samples
from sheetgen.audio.tape import Tape
from sheetgen.chords.chroma import RATE_HZ
from sheetgen.lyrics.voice import RATE_HZ as SINGING_HZ

LONGEST_SINGING_S = 20 * 60

Progress = Callable[[str], None]


@dataclass(frozen=True)
class Sound:
    mixture: Tape  # mono at RATE_HZ
    music: Tape  # what the chords are read from: the mixture, or the mixture without its vocals
    singing: Samples | None  # (2, samples) at SINGING_HZ: vocals and mixture; None if unasked or too long
    title: str
    artist: str
    models: dict[str, str]


def _counted(recording: Recording, verb: str, say: Progress) -> Iterator[Samples]:
    done_s = 0.0
    for block in recording.blocks():
        say(f"{verb} {int(done_s) // 60}:{int(done_s) % 60:02}")
        done_s += block.shape[1] / recording.rate_hz
        yield block


def _separated(
    recording: Recording, stems_dir: Path | None, singing: bool, say: Progress
) -> tuple[Tape, Tape, Samples | None, str]:
    """The mixture, the mixture without its vocals, the singing, and the separator's version."""
    from sheetgen.separation.folder import writing_stems
    from sheetgen.separation.separator import load_separator
    from sheetgen.separation.stream import separate

    separator, downmixer, rate_hz = load_separator(), Downmixer(), recording.rate_hz
    with ExitStack() as stack:
        write = stack.enter_context(writing_stems(stems_dir, rate_hz, recording.path)) if stems_dir else None

        def pairs() -> Iterator[Samples]:
            for stems in separate(_counted(recording, "separating", say), rate_hz, separator):
                if write:
                    write(stems)
                whole = np.sum(list(stems.values()), axis=0)
                yield np.einsum("c,kcs->ks", downmixer.weights(whole), [stems["vocals"], whole])

        ours, theirs = tee(pairs()) if singing else (pairs(), iter(()))
        mixture, music, length = Tape(), Tape(), 0
        sung: list[Samples] = []
        for low, high in zip_longest(resample(ours, rate_hz, RATE_HZ), resample(theirs, rate_hz, SINGING_HZ)):
            if low is not None:
                mixture.append(low[1])
                music.append(low[1] - low[0])
            if high is not None:
                length += high.shape[1]
                sung = [*sung, high] if length <= LONGEST_SINGING_S * SINGING_HZ else []
    voice = np.concatenate(sung, axis=1) if sung else None
    return mixture, music, voice, separator.model.version


def tagged_lyrics(recording: Recording) -> str:
    """ID3 names the tag after its language, as in "lyrics-eng"."""
    named = (text for key, text in recording.tags.items() if re.match(r"(wm/|unsynced ?)?lyrics(-|$)", key))
    return max(named, key=len, default="")


def read_sound(
    recording: Recording, say: Progress, *, without_vocals: bool, stems_dir: Path | None, singing: bool
) -> Sound:
    models, voice = {}, None
    if without_vocals or stems_dir or singing:
        mixture, music, voice, version = _separated(recording, stems_dir, singing, say)
        models = {"separation": version} if without_vocals or singing else {}
    else:
        blocks = downmix(_counted(recording, "reading", say))
        mixture = music = Tape(resample(blocks, recording.rate_hz, RATE_HZ))
    return Sound(
        mixture, music if without_vocals else mixture, voice, recording.title, recording.artist, models
    )
