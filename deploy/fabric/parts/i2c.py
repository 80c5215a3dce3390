"""An I2C master that writes 16-bit words to one device."""

from amaranth import C, Cat, Module, Signal
from amaranth.lib import stream
from amaranth.lib.cdc import FFSynchronizer
from amaranth.lib.wiring import Component, In, Out, Signature

from .wires import every

BUS_HZ = 100_000
# Open drain: an output of 1 lets the line go.
I2C_PINS = Signature({"scl": Out(1, init=1), "sda": Out(1, init=1), "sda_in": In(1, init=1)})
ACKNOWLEDGE_SLOTS = (9, 18, 27)
STOP_SLOT = 29  # slot 0 is the start, and 28 brings SDA low for the stop


class I2cWriter(Component):
    """A word is taken when its transfer is over; `refused` then says whether an acknowledge was missing."""

    def __init__(self, clock_hz: int, address: int) -> None:
        self._quarter_cycles, self._address = -(-clock_hz // (4 * BUS_HZ)), address
        super().__init__({"words": In(stream.Signature(16)), "refused": Out(1), "pins": Out(I2C_PINS)})

    def elaborate(self, platform: object) -> Module:
        m = Module()
        pins, word, sda_in = self.pins, self.words.payload, Signal()
        m.submodules.sda_in = FFSynchronizer(pins.sda_in, sda_in, init=1)

        released = C(1, 1)
        transfer = Cat(C(0, 1), released, word[:8], released, word[8:], released, C(self._address << 1, 8))
        bits = Signal.like(transfer)  # sent from the top
        step = Signal(range(4 * STOP_SLOT + 1))
        quarter, slot = step[:2], step[2:]

        with m.If(every(m, self._quarter_cycles) & self.words.valid):
            m.d.sync += step.eq(step + 1)
            with m.If(slot == 0):
                m.d.sync += [pins.sda.eq(quarter < 2), bits.eq(transfer), self.refused.eq(0)]
            with m.Elif(slot == STOP_SLOT):
                m.d.sync += [pins.sda.eq(1), step.eq(0)]
                m.d.comb += self.words.ready.eq(1)
            with m.Elif(quarter == 0):
                m.d.sync += pins.scl.eq(0)
            with m.Elif(quarter == 1):
                m.d.sync += [pins.sda.eq(bits[-1]), bits.eq(bits << 1)]
            with m.Elif(quarter == 2):
                m.d.sync += pins.scl.eq(1)
            with m.Elif(slot.matches(*ACKNOWLEDGE_SLOTS) & sda_in):
                m.d.sync += self.refused.eq(1)
        return m
