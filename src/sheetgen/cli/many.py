"""`sheetgen transcribe` with several recordings: what is left to do, who does it, and how far it is."""

import argparse
from collections.abc import Callable, Generator, Sequence
from contextlib import closing

from sheetgen.batch.job import Job, Outcome
from sheetgen.cli.console import needs_extra, progress, report
from sheetgen.errors import SheetgenError
from sheetgen.runtime import usable_cores
from sheetgen.song import Song

BAR_WIDTH = 24


def _outcomes(jobs: Sequence[Job], args: argparse.Namespace) -> Generator[tuple[int, Outcome], None, None]:
    if args.ray:
        with needs_extra("ray"):
            from sheetgen.batch.cluster import on_cluster
        return on_cluster(jobs, args.ray)
    from sheetgen.batch.cores import on_cores

    return on_cores(jobs, args.jobs or usable_cores())


def _show(done: int, total: int) -> None:
    progress(f"[{'#' * (BAR_WIDTH * done // total):-<{BAR_WIDTH}}] {done}/{total}")


def run_jobs(
    jobs: Sequence[Job], args: argparse.Namespace, deliver: Callable[[int, Song], None], in_order: bool
) -> int:
    """Hand each job's number and song to `deliver`. The exit status is 1 if any failed."""
    status, delivered = 0, 0
    held: dict[int, Outcome] = {}
    try:
        _show(0, len(jobs))
        with closing(_outcomes(jobs, args)) as outcomes:
            for done, (number, outcome) in enumerate(outcomes, 1):
                held[number] = outcome
                progress()
                while (number := delivered if in_order else number) in held:
                    outcome, delivered = held.pop(number), delivered + 1
                    for warning in outcome.warnings:
                        report(f"warning: {warning}")
                    try:
                        if outcome.song is None:
                            raise SheetgenError(outcome.error)
                        deliver(number, outcome.song)
                    except SheetgenError as error:
                        report(f"error: {error}")
                        status = 1
                _show(done, len(jobs))
    finally:
        progress()
    return status
