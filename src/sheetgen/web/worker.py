"""What each kind of job does. This runs in a process apart from the server."""

import re
import time
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from sqlite3 import Connection
from tempfile import TemporaryDirectory

import numpy as np

from sheetgen.audio.convert import downmix, resample
from sheetgen.audio.decode import Recording, Samples, open_recording
from sheetgen.errors import SheetgenError, SheetgenWarning
from sheetgen.pipeline import transcribe
from sheetgen.separation.stems import RATE_HZ, STEMS
from sheetgen.separation.stream import separate
from sheetgen.sheet.safe_text import one_line
from sheetgen.song import Song
from sheetgen.web import jobs, library, sound
from sheetgen.web.edits import with_lyrics_of, with_rhythm_of
from sheetgen.web.jobs import Job
from sheetgen.web.library import Json, Library

REPORT_EVERY_S = 0.25
LYRICS_FILE = "lyrics.txt"


class _Progress:
    def __init__(self, songs: Library, job: Job) -> None:
        self._songs, self._job = songs, job
        self._said, self._said_s = "", 0.0
        self.duration_s = 0.0  # of the song, once it is known

    def __call__(self, doing: str, share: float | None = None) -> None:
        """The pipeline may end its words with how far it is: "40%", or "1:05" of the song."""
        if far := re.fullmatch("(.*) ([0-9]+)(?:%|:([0-9]+))", doing):
            doing, number, seconds = far[1], int(far[2]), far[3]
            done_s = 60 * number + int(seconds or 0)
            share = min(done_s / max(self.duration_s, 1) if seconds else number / 100, 1)
        if doing != self._said or time.monotonic() > self._said_s + REPORT_EVERY_S:
            self._said, self._said_s = doing, time.monotonic()
            with self._songs.writing() as tables:
                jobs.report(tables, self._job, doing, share)

    def blocks(self, recording: Recording, doing: str) -> Iterator[Samples]:
        done_s, whole_s = 0.0, recording.stated_duration_s
        for block in recording.blocks():
            self(doing, min(done_s / whole_s, 1) if whole_s else None)
            done_s += block.shape[1] / recording.rate_hz
            yield block
        self.duration_s = done_s


def _stereo(blocks: Iterable[Samples], channels: int) -> Iterable[Samples]:
    return blocks if channels == 2 else (np.stack([mono, mono]) for mono in downmix(blocks))


def _heard(path: Path, settings: Json, lyrics: bytes | None, say: _Progress) -> Song:
    if lyrics is None:
        return transcribe(path, progress=say, **settings)
    with TemporaryDirectory() as folder:
        written = Path(folder, LYRICS_FILE)
        written.write_bytes(lyrics)
        return _heard(path, settings | {"lyrics": written}, None, say)


def _transcribed(folder: Path, job: Job, say: _Progress) -> Song:
    upload = folder / jobs.UPLOAD_FILE
    with open_recording(upload) as recording:
        blocks = _stereo(say.blocks(recording, "decoding"), recording.channels)
        sound.store(folder / sound.MIX_FILE, resample(blocks, recording.rate_hz, RATE_HZ), 2)
    title = recording.tags.get("title", "").strip() or job.name.rpartition(".")[0] or job.name
    try:
        song = _heard(upload, job.settings, job.lyrics, say)
    except SheetgenError as error:
        if job.lyrics is None and "lyrics" not in job.settings:
            raise
        song = _heard(upload, job.settings | {"lyrics": "none"}, None, say)
        warnings.warn(f"the lyrics were left out: {_for_the_page(error)}", SheetgenWarning, stacklevel=1)
    return replace(song, title=title)


def _make_stems(folder: Path, say: _Progress) -> None:
    with open_recording(folder / sound.MIX_FILE) as recording:
        parts = separate(say.blocks(recording, "separating"), RATE_HZ)
        blocks = (np.concatenate([stems[name] for name in STEMS]) / sound.STEM_HEADROOM for stems in parts)
        sound.store(folder / sound.STEMS_FILE, blocks, 2 * len(STEMS))


def _keep(tables: Connection, job: Job, heard: Song) -> None:
    """Merged with the song as it is now: someone may have corrected it while the job ran."""
    if job.kind == "transcribe":
        library.revise(tables, job.song_id, heard, {})
        return
    now = library.current(tables, job.song_id)
    if job.kind == "rhythm":
        library.revise(tables, job.song_id, with_rhythm_of(now.song, heard), now.overrides | job.settings)
    elif heard.lyrics:
        library.revise(tables, job.song_id, with_lyrics_of(now.song, heard), now.overrides)


def _result(songs: Library, job: Job) -> Song | None:
    folder, say = songs.folder_of(job.song_id), _Progress(songs, job)
    say("starting")
    if job.kind == "transcribe":
        return _transcribed(folder, job, say)
    if job.kind == "stems":
        _make_stems(folder, say)
        return None
    with songs.reading() as tables:
        now = library.current(tables, job.song_id)
    say.duration_s = now.song.duration_s
    return _heard(folder / sound.MIX_FILE, now.overrides | job.settings, job.lyrics, say)


def _for_the_page(message: object) -> str:
    """Without the path that it starts with, which is ours and not the user's."""
    names = "|".join(map(re.escape, (jobs.UPLOAD_FILE, sound.MIX_FILE, sound.STEMS_FILE, LYRICS_FILE)))
    return one_line(re.sub(rf"^.*?[/\\](?:{names}): ", "", str(message)))


def work(songs: Library, job: Job) -> None:
    """The result and the job's end are one transaction, so a job that is cut short is simply done again."""
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", SheetgenWarning)
            heard = _result(songs, job)
        said = [_for_the_page(w.message) for w in caught if issubclass(w.category, SheetgenWarning)]
        with songs.writing() as tables:
            if heard and jobs.is_wanted(tables, job):
                _keep(tables, job, heard)
            library.set_notices(tables, job.song_id, library.notices(tables, job.song_id) + said)
            jobs.finish(tables, job)
    except SheetgenError as error:
        with songs.writing() as tables:
            jobs.fail(tables, job, _for_the_page(error))
