"""The chord design: codec in, UART and AXI out."""

from amaranth import Cat, Module
from amaranth.lib.wiring import Component, In, Out, connect, flipped

from sheetgen.live.protocol import CHORD_TYPE

from ..parts.axi import AXI_LITE
from ..parts.codec import CODEC_PINS, CODEC_STATE, Codec
from ..parts.i2s import SAMPLES
from ..parts.sender import Sender
from ..parts.wires import strobed
from .dft import Dft
from .matcher import CHORD_MESSAGE, NONE, RESULT, Matcher
from .profile import Profiler
from .registers import Registers


class Capture(Component):
    """All that the papers put in the fabric: the way from the codec to the processor."""

    def __init__(self, clock_hz: int) -> None:
        self._clock_hz = clock_hz
        super().__init__(
            {
                "codec": Out(CODEC_PINS),
                "axi": In(AXI_LITE),
                "state": Out(CODEC_STATE),
                "samples": Out(SAMPLES),
                "results": In(strobed(RESULT)),
                "silence": Out(32),
            }
        )

    def elaborate(self, platform: object) -> Module:
        m = Module()
        m.submodules.codec = codec = Codec(self._clock_hz)
        m.submodules.registers = registers = Registers()
        connect(m, codec.pins, flipped(self.codec))
        connect(m, codec.state, registers.state, flipped(self.state))
        connect(m, codec.samples, registers.samples, flipped(self.samples))
        connect(m, flipped(self.axi), registers.axi)
        connect(m, flipped(self.results), registers.results)
        m.d.comb += self.silence.eq(registers.silence)
        return m


class ChordDesign(Component):
    def __init__(self, clock_hz: int) -> None:
        self._clock_hz = clock_hz
        super().__init__({"codec": Out(CODEC_PINS), "axi": In(AXI_LITE), "tx": Out(1), "leds": Out(3)})

    def elaborate(self, platform: object) -> Module:
        m = Module()
        m.submodules.capture = capture = Capture(self._clock_hz)
        m.submodules.dft = dft = Dft()
        m.submodules.profiler = profiler = Profiler()
        m.submodules.matcher = matcher = Matcher()
        m.submodules.sender = sender = Sender(self._clock_hz, CHORD_TYPE, CHORD_MESSAGE)
        connect(m, capture.codec, flipped(self.codec))
        connect(m, flipped(self.axi), capture.axi)
        connect(m, capture.samples, dft.samples)
        connect(m, dft.bins, profiler.bins)
        connect(m, profiler.profile, matcher.profile)
        connect(m, matcher.results, capture.results)
        connect(m, matcher.messages, sender.messages)
        is_sounding = matcher.messages.payload.quality != NONE
        m.d.comb += [
            profiler.silence.eq(capture.silence),
            self.tx.eq(sender.tx),
            self.leds.eq(Cat(capture.state.ready, capture.state.no_answer, is_sounding)),
        ]
        return m
