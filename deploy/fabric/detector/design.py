"""The note design: codec in, notes out over the UART."""

from amaranth import Cat, Module
from amaranth.lib.wiring import Component, Out, connect, flipped

from sheetgen.live.protocol import NOTE_TYPE

from ..parts.codec import CODEC_PINS, Codec
from ..parts.sender import Sender
from .pitch import PitchFinder
from .resampler import Resampler
from .tracker import NOTE_MESSAGE, NoteTracker


class NoteDesign(Component):
    def __init__(self, clock_hz: int) -> None:
        self._clock_hz = clock_hz
        super().__init__({"codec": Out(CODEC_PINS), "tx": Out(1), "leds": Out(3)})

    def elaborate(self, platform: object) -> Module:
        m = Module()
        m.submodules.codec = codec = Codec(self._clock_hz)
        m.submodules.resampler = resampler = Resampler()
        m.submodules.finder = finder = PitchFinder()
        m.submodules.tracker = tracker = NoteTracker()
        m.submodules.sender = sender = Sender(self._clock_hz, NOTE_TYPE, NOTE_MESSAGE)
        connect(m, codec.pins, flipped(self.codec))
        connect(m, codec.samples, resampler.samples)
        connect(m, resampler.points, finder.points)
        connect(m, finder.pitches, tracker.pitches)
        connect(m, tracker.messages, sender.messages)
        m.d.comb += [
            tracker.level.eq(resampler.level),
            self.tx.eq(sender.tx),
            self.leds.eq(Cat(codec.state.ready, codec.state.no_answer, tracker.messages.payload.midi != 0)),
        ]
        return m
