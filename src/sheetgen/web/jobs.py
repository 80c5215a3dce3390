"""The queue of slow work. It lives in the library's tables, so it outlasts the server."""

import json
from dataclasses import dataclass
from sqlite3 import Connection

from sheetgen.web.library import Json

UPLOAD_FILE = "upload"  # in the song's folder, until it is transcribed


@dataclass(frozen=True)
class Job:
    id: int
    song_id: str
    name: str  # of the uploaded file
    kind: str  # "transcribe", "stems", "rhythm" or "lyrics"
    settings: Json  # keywords of `transcribe`
    lyrics: bytes | None


def enqueue(tables: Connection, song_id: str, kind: str, settings: Json, lyrics: bytes | None = None) -> None:
    """This replaces a failed job of its kind. Asking twice for the same work queues it once."""
    row = song_id, kind, json.dumps(settings), lyrics
    tables.execute("DELETE FROM jobs WHERE song_id = ? AND kind = ? AND error IS NOT NULL", row[:2])
    last = tables.execute(
        "SELECT song_id, kind, settings, lyrics FROM jobs WHERE song_id = ? AND kind = ? ORDER BY id DESC",
        row[:2],
    ).fetchone()
    if tuple(last or ()) != row:
        tables.execute("INSERT INTO jobs (song_id, kind, settings, lyrics) VALUES (?, ?, ?, ?)", row)


def first(tables: Connection) -> Job | None:
    """Someone is looking at a song whose bars they have corrected, so that goes before a pile of uploads."""
    row = tables.execute(
        """SELECT jobs.id, song_id, name, kind, settings, lyrics FROM jobs JOIN songs ON songs.id = song_id
        WHERE error IS NULL ORDER BY kind = 'transcribe', jobs.id"""
    ).fetchone()
    return Job(**{**row, "settings": json.loads(row["settings"])}) if row else None


def listed(tables: Connection) -> list[Json]:
    rows = tables.execute("SELECT id, song_id, kind, doing, share, error FROM jobs ORDER BY id")
    return [dict(row) for row in rows]


def is_wanted(tables: Connection, job: Job) -> bool:
    return bool(tables.execute("SELECT 1 FROM jobs WHERE id = ? AND error IS NULL", (job.id,)).fetchone())


def report(tables: Connection, job: Job, doing: str | None, share: float | None = None) -> None:
    tables.execute("UPDATE jobs SET doing = ?, share = ? WHERE id = ?", (doing, share, job.id))


def fail(tables: Connection, job: Job, error: str) -> None:
    tables.execute("UPDATE jobs SET error = ? WHERE id = ?", (error, job.id))


def finish(tables: Connection, job: Job) -> None:
    tables.execute("DELETE FROM jobs WHERE id = ?", (job.id,))


def dismiss_failures(tables: Connection, song_id: str) -> None:
    tables.execute("DELETE FROM jobs WHERE song_id = ? AND error IS NOT NULL", (song_id,))
