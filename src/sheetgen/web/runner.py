"""Working through the queue: one job at a time, each in a process of its own."""

import logging
import multiprocessing
import os
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from sheetgen.errors import SheetgenError
from sheetgen.web import jobs, library
from sheetgen.web.jobs import Job
from sheetgen.web.library import Library

POLL_S = 0.2
ATTEMPTS = 2
RETRY_AFTER_S = 3.0  # by then we know whether the signal that ended a job is ending the server too


def _die_with_the_server() -> None:
    """Or a killed server's job would run beside its second attempt."""
    if server := multiprocessing.parent_process():
        server.join()
        os._exit(1)


def _in_process(folder: Path, job: Job) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches us too, and is the server's to handle
    if hasattr(os, "nice"):
        os.nice(10)  # playing and listening come first
    threading.Thread(target=_die_with_the_server, daemon=True).start()
    from sheetgen.web.worker import work  # the analysers stay out of the server

    work(Library(folder), job)


def _is_wanted(songs: Library, job: Job) -> bool:
    with songs.reading() as tables:
        return jobs.is_wanted(tables, job)


def _has_crashed(songs: Library, job: Job, stopping: threading.Event) -> bool:
    """Run the job until it ends, or the server does, or its song is deleted."""
    process = multiprocessing.get_context("spawn").Process(target=_in_process, args=(songs.folder, job))
    process.start()
    try:
        while process.is_alive() and not stopping.is_set() and _is_wanted(songs, job):
            process.join(POLL_S)
    finally:
        process.kill()
        process.join()
    with songs.writing() as tables:
        jobs.report(tables, job, None)
        is_deleted, is_unfinished = not library.holds(tables, job.song_id), jobs.is_wanted(tables, job)
    if is_deleted:
        songs.delete(job.song_id)  # what the job wrote meanwhile
    else:
        for scratch in songs.folder_of(job.song_id).glob(".sheetgen-*"):
            scratch.unlink()
        if job.kind == "transcribe" and not is_unfinished:
            (songs.folder_of(job.song_id) / jobs.UPLOAD_FILE).unlink(missing_ok=True)
    return is_unfinished


def _run_first(songs: Library, stopping: threading.Event) -> None:
    with songs.reading() as tables:
        job = jobs.first(tables)
    if job is None:
        return
    for _ in range(ATTEMPTS):
        if not _has_crashed(songs, job, stopping) or stopping.wait(RETRY_AFTER_S):
            return
    with songs.writing() as tables:
        jobs.fail(tables, job, "the analysis crashed, perhaps for lack of memory; try a shorter recording")


def _run(songs: Library, stopping: threading.Event) -> None:
    turn = FileLock(songs.folder / "jobs.lock")  # two servers may share a library
    while not stopping.wait(POLL_S):
        try:
            with suppress(Timeout), turn.acquire(blocking=False):
                _run_first(songs, stopping)
        except (SheetgenError, OSError) as error:  # such as a full disk, which may pass
            logging.getLogger(__name__).error("sheetgen: error: %s", error)
            stopping.wait(10 * RETRY_AFTER_S)


@contextmanager
def running_jobs(songs: Library) -> Iterator[None]:
    stopping = threading.Event()
    thread = threading.Thread(target=_run, args=(songs, stopping), daemon=True)
    thread.start()
    try:
        yield
    finally:
        stopping.set()
        thread.join()
