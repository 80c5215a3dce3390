"""Holding what a simulated design sent against the references, and against the clock."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sheetgen.chords.pcp import FRAME_SAMPLES, PcpTracker
from sheetgen.live.protocol import BAUD, Message

from ..chords.reference import readings
from ..detector.notes_reference import hops, notes
from ..parts.uart import FRAME_BITS
from ..samples import FULL_SCALE, Integers
from .bench import Event


class Latency(NamedTuple):
    """The longest, from the moment that a frame's last bit leaves the codec."""

    cycles: int  # to the message's first start bit; the registers are ready before that
    message_s: float  # from there to its last stop bit, which the baud rate sets

    def seconds(self, clock_hz: float) -> float:
        return self.cycles / clock_hz + self.message_s


def expected(design: str, samples: Integers) -> list[Message]:
    if design == "notes":
        return list(notes(hops(samples)))
    return [reading.message() for reading in readings(samples)]


def float_labels(samples: Integers) -> list[str]:
    """What `sheetgen.chords.pcp` reads in each whole frame."""
    tracker = PcpTracker()
    frames = samples[: len(samples) // FRAME_SAMPLES * FRAME_SAMPLES].reshape(-1, FRAME_SAMPLES)
    return [tracker.push(frame / FULL_SCALE).label for frame in frames]


def latency(events: Sequence[Event], clock_hz: int) -> Latency:
    """Of the chord design, which sends one message a frame."""
    frame_ends = np.array([event.at for event in events if event.kind == "block"])
    byte_ends = np.array([event.at for event in events if event.kind == "byte"]).reshape(len(frame_ends), -1)
    starts = byte_ends[:, 0] - round(FRAME_BITS * clock_hz / BAUD)
    return Latency(int((starts - frame_ends).max()), float((byte_ends[:, -1] - starts).max() / clock_hz))
