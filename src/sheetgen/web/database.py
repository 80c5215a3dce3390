"""The library's SQLite file: its tables, and their version."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from sheetgen.errors import SheetgenError

# Covers the files in the songs' folders too. Raise it when either changes, and keep opening the old.
LIBRARY_FORMAT = 1
_TABLES = (
    """CREATE TABLE songs (
        id TEXT PRIMARY KEY,  -- also the name of its folder
        name TEXT NOT NULL,  -- of the uploaded file; only ever shown
        added_s REAL NOT NULL,  -- Unix time
        revision INTEGER,  -- the one in force; NULL until it is transcribed
        notices TEXT NOT NULL DEFAULT '[]'  -- JSON: warnings that nobody has dismissed
    )""",
    """CREATE TABLE revisions (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        song_id TEXT NOT NULL REFERENCES songs ON DELETE CASCADE,
        summary TEXT NOT NULL,  -- JSON: what the list of songs shows
        overrides TEXT NOT NULL,  -- JSON: the tempo_bpm, meter and downbeat_s that a person gave
        document BLOB NOT NULL  -- the song document, under zlib
    )""",
    "CREATE INDEX revisions_of_song ON revisions (song_id, id)",
    """CREATE TABLE jobs (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        song_id TEXT NOT NULL REFERENCES songs ON DELETE CASCADE,
        kind TEXT NOT NULL,
        settings TEXT NOT NULL,  -- JSON
        lyrics BLOB,  -- as the user saved them
        doing TEXT,  -- NULL while it waits
        share REAL,  -- of that step, where it is known
        error TEXT  -- a job that fails stays until it is dismissed; one that succeeds is deleted
    )""",
)


@contextmanager
def transaction(path: Path, writing: bool = False) -> Iterator[sqlite3.Connection]:
    """A connection of its own, so that any thread or process may ask for one."""
    try:
        with closing(sqlite3.connect(path, timeout=30, isolation_level=None)) as connection:
            connection.row_factory = sqlite3.Row
            connection.execute("PRAGMA foreign_keys = ON")
            connection.execute("BEGIN IMMEDIATE" if writing else "BEGIN")
            yield connection
            connection.execute("COMMIT")
    except sqlite3.Error as error:
        raise SheetgenError(
            f"{path}: cannot use the library ({error}); check the disk, or point SHEETGEN_HOME elsewhere"
        ) from error


def prepare(path: Path) -> None:
    """Create the tables, or check that those there are ones that we know."""
    with transaction(path, writing=True) as database:
        (version,) = database.execute("PRAGMA user_version").fetchone()
        if version > LIBRARY_FORMAT:
            raise SheetgenError(f"{path}: this library was made by a newer sheetgen; upgrade sheetgen")
        if version == 0:
            for statement in (*_TABLES, f"PRAGMA user_version = {LIBRARY_FORMAT}"):
                database.execute(statement)
