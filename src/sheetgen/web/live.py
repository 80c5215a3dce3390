"""The live view's socket.

The browser sends its microphone as 32-bit floats, or nothing if it watches one of the server's devices.
It gets a JSON message for each frame: the time, the profile, the take, and any chords that are news.
Or it gets a warning, or an error and the end.
"""

import asyncio
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Annotated

import numpy as np
from pydantic import Field, ValidationError
from starlette.concurrency import run_in_threadpool
from starlette.websockets import WebSocket, WebSocketDisconnect

from sheetgen.errors import SheetgenError
from sheetgen.live.events import Heard
from sheetgen.live.listener import Listener
from sheetgen.live.recorder import Recorder
from sheetgen.live.takes import TakeStore
from sheetgen.sheet.view import View
from sheetgen.theory.chord import NO_CHORD, NOTE_NAMES
from sheetgen.theory.key import Key
from sheetgen.theory.notation import NUMBERED
from sheetgen.web.changes import Message
from sheetgen.web.chord_data import label_data
from sheetgen.web.devices import Devices, News, Report
from sheetgen.web.library import Json
from sheetgen.web.reading import mistake_in, view_of
from sheetgen.web.shelf import take_id

NO_KEY = Key("C", "major")
BEHIND_FRAMES = 10  # a browser that lags by more gets only the news


class _Asked(Message, extra="ignore"):
    device: str | None = None
    rate_hz: Annotated[int, Field(ge=8000, le=384_000)] = 48_000


def _chord(time_s: float, label: str, view: View) -> Json:
    kind = "rest" if label == NO_CHORD else "note" if label.endswith(":(1)") else "chord"
    view = view if kind == "chord" else replace(view, diagrams=None)
    return label_data(label, NO_KEY, view) | {"time_s": time_s, "kind": kind}


def _message(report: Report, view: View) -> Json:
    event, message = report.event, dict[str, object](take=report.take and take_id(report.take))
    if isinstance(event, Heard):
        time_s, label = event.time_s, event.label
        message["profile"] = [round(value, 2) for value in event.profile]
    else:
        time_s, label = event.start_s, f"{NOTE_NAMES[event.midi % 12]}:(1)"
    return message | {"time_s": time_s, "news": [_chord(time_s, label, view)] if report.is_news else []}


async def _listen(socket: WebSocket, takes: TakeStore, rate_hz: int, view: View) -> None:
    listener = await run_in_threadpool(lambda: Listener(rate_hz=rate_hz))

    def hear(sound: bytes) -> list[Json]:
        frames = listener.feed(np.frombuffer(sound, "<f4", len(sound) // 4))
        return [_message(Report(frame, recorder.add(frame), recorder.take), view) for frame in frames]

    with Recorder(takes, "browser", listener.version) as recorder:
        while sound := (await socket.receive()).get("bytes"):
            for message in await run_in_threadpool(hear, sound):
                await socket.send_json(message)


def _with_the_past(report: Report, takes: TakeStore, view: View) -> Json:
    """For a browser that joins a take under way."""
    message = _message(report, view)
    with suppress(SheetgenError):  # the take has been deleted
        spans = takes.song(report.take).chords if report.take else ()
        past = [span for span in spans if span.label != NO_CHORD or span.start_s]
        before = [_chord(s.start_s, s.label, view) for s in past if s.start_s < message["time_s"]]
        message["news"] = before + message["news"]
    return message


async def _watch(socket: WebSocket, takes: TakeStore, devices: Devices, name: str, view: View) -> None:
    loop, queue = asyncio.get_running_loop(), asyncio.Queue[News]()

    def hand_over(item: News) -> None:
        if not isinstance(item, Report) or item.is_news or queue.qsize() < BEHIND_FRAMES:
            loop.call_soon_threadsafe(queue.put_nowait, item)

    leaving = asyncio.create_task(socket.receive())
    leaving.add_done_callback(lambda _: queue.put_nowait(None))
    try:
        with devices.watching(name, hand_over):
            describe = partial(_with_the_past, takes=takes, view=view)
            while isinstance(item := await queue.get(), Report | Warning):
                if isinstance(item, Warning):
                    await socket.send_json({"warning": str(item)})
                else:
                    await socket.send_json(await run_in_threadpool(describe, item))
                    describe = partial(_message, view=view)
    finally:
        leaving.cancel()
    if item:
        raise SheetgenError(item)


async def serve_live(socket: WebSocket, takes: TakeStore, devices: Devices) -> None:
    await socket.accept()
    with suppress(WebSocketDisconnect, RuntimeError):  # which is how sending to a closed socket fails
        try:
            asked, view = _Asked.model_validate(dict(socket.query_params)), view_of(socket.query_params)
            view = replace(view, notation="letters") if view.notation in NUMBERED else view  # there is no key
            if asked.device is None:
                await _listen(socket, takes, asked.rate_hz, view)
            else:
                await _watch(socket, takes, devices, asked.device, view)
        except SheetgenError as error:
            await socket.send_json({"error": str(error)})
        except ValidationError as error:
            await socket.send_json({"error": mistake_in(error)})
        await socket.close()
