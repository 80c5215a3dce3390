"""An I2S receiver that drives the clocks."""

from amaranth import Module, Signal, signed
from amaranth.lib.cdc import FFSynchronizer
from amaranth.lib.wiring import Component, In, Out, Signature

from sheetgen.chords.pcp import RATE_HZ

from ..samples import SAMPLE_BITS
from .wires import every, strobed

I2S_PINS = Signature({"bclk": Out(1), "lrclk": Out(1), "data": In(1)})
SAMPLES = strobed(signed(SAMPLE_BITS))
EDGES = 128  # of the bit clock, to a pair of samples


class I2sReceiver(Component):
    """Gives the mean of left and right. Held in reset, it rests just before a left word."""

    def __init__(self, clock_hz: int) -> None:
        self._edge_cycles, rest = divmod(clock_hz, EDGES * RATE_HZ)
        if rest or self._edge_cycles < 2:  # the data takes two cycles to come in
            raise ValueError(f"the clock must be a multiple of {EDGES * RATE_HZ} Hz, and at least twice that")
        super().__init__({"pins": Out(I2S_PINS), "samples": Out(SAMPLES)})

    def elaborate(self, platform: object) -> Module:
        m = Module()
        data = Signal()
        m.submodules.data = FFSynchronizer(self.pins.data, data)

        edge = Signal(range(EDGES), init=EDGES - 1)
        is_high, slot, is_right = edge[0], edge[1:-1], edge[-1]
        m.d.comb += [self.pins.bclk.eq(is_high), self.pins.lrclk.eq(is_right)]

        word, left = Signal(signed(SAMPLE_BITS)), Signal(signed(SAMPLE_BITS))
        m.d.sync += self.samples.valid.eq(0)
        with m.If(every(m, self._edge_cycles)):
            m.d.sync += edge.eq(edge + 1)
            with m.If(is_high):
                m.d.sync += word.eq(word << 1 | data)
            with m.Elif(slot == SAMPLE_BITS + 1):  # the top bit comes a slot after LRCLK's edge
                m.d.sync += [
                    left.eq(word),
                    self.samples.payload.eq(left + word >> 1),
                    self.samples.valid.eq(is_right),
                ]
        return m
