"""What the commands say on stderr: errors, warnings and progress."""

import argparse
import shutil
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

from sheetgen.errors import SheetgenError, SheetgenWarning

CLEAR_LINE = "\r\x1b[K"


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        report(f"error: {message}; see '{self.prog} --help'")
        raise SystemExit(2)


def _one_line(text: str) -> str:
    """File names may hold line breaks and terminal escapes; show those as escapes."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def report(message: str) -> None:
    print(f"{CLEAR_LINE * sys.stderr.isatty()}sheetgen: {_one_line(message)}", file=sys.stderr)


def progress(message: str = "") -> None:
    """Replace the progress line, if stderr is a terminal. No message clears it."""
    if sys.stderr.isatty():
        width = shutil.get_terminal_size().columns - 1
        print(CLEAR_LINE + _one_line(message)[:width], end="", file=sys.stderr, flush=True)


@contextmanager
def plain_warnings() -> Iterator[None]:
    with warnings.catch_warnings():
        warnings.simplefilter("always", SheetgenWarning)
        warnings.showwarning = lambda message, *_, **__: report(f"warning: {message}")
        yield


@contextmanager
def needs_extra(extra: str) -> Iterator[None]:
    """Wrap imports that only an extra provides."""
    try:
        yield
    except ModuleNotFoundError as error:
        raise SheetgenError(
            f'this needs {error.name}; in sheetgen\'s folder, run: pip install ".[{extra}]"'
        ) from error
