"""The ways to follow a take on standard output. Each gives a function that takes every event."""

import json
import os
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from sheetgen.errors import SheetgenWarning
from sheetgen.live.events import Event, Heard, as_heard
from sheetgen.live.names import Namer
from sheetgen.live.screen import Screen
from sheetgen.sheet.view import View

Display = Callable[[Event, bool], None]  # an event, and whether it is news


@contextmanager
def json_lines() -> Iterator[Display]:
    def show(event: Event, is_news: bool) -> None:
        if is_news:
            heard = as_heard(event)
            note = {} if isinstance(event, Heard) else {"midi": event.midi, "start": event.start_s}
            print(json.dumps({"time": heard.time_s, "chord": heard.label} | note), flush=True)

    yield show


@contextmanager
def plain_lines(view: View) -> Iterator[Display]:
    namer, encoding = Namer(view), sys.stdout.encoding or "utf-8"

    def show(event: Event, is_news: bool) -> None:
        if is_news:
            heard = as_heard(event)
            text = namer.push(heard.time_s, heard.label).text.encode(encoding, "replace").decode(encoding)
            print(f"{heard.time_s:8.2f}  {text}", flush=True)

    yield show


def has_screen() -> bool:
    return sys.stdout.isatty() and os.environ.get("TERM") not in ("dumb", "unknown")


@contextmanager
def full_screen(source: str, view: View) -> Iterator[Display]:
    """Warnings appear on the screen, and are given again when it has gone."""
    namer, warned = Namer(view), dict[str, None]()
    screen = Screen(sys.stdout, f"capo {namer.capo}   {source}" if namer.capo else source)

    def show(event: Event, is_news: bool) -> None:
        heard = as_heard(event)
        screen.show(heard.time_s, heard.profile, namer.push(heard.time_s, heard.label) if is_news else None)

    def warn(message: Warning | str, *_: object, **__: object) -> None:
        warned[str(message)] = None
        screen.warn(str(message))

    try:
        with screen, warnings.catch_warnings():
            warnings.showwarning = warn
            yield show
    finally:
        for message in warned:
            warnings.warn(message, SheetgenWarning, stacklevel=1)
