"""The two halves of a UART: eight bits, no parity, one stop bit."""

from amaranth import C, Cat, Module, Signal
from amaranth.lib import stream
from amaranth.lib.cdc import FFSynchronizer
from amaranth.lib.wiring import Component, In, Out

from .wires import every, strobed

FRAME_BITS = 10
OVERSAMPLING = 16


class UartTransmitter(Component):
    def __init__(self, clock_hz: int, baud: int) -> None:
        self._bit_cycles = round(clock_hz / baud)
        super().__init__({"bytes": In(stream.Signature(8)), "tx": Out(1, init=1)})

    def elaborate(self, platform: object) -> Module:
        m = Module()
        bits = Signal(FRAME_BITS - 1)  # still to send; the stop bit makes this non-zero until it has gone
        with m.If(every(m, self._bit_cycles)):
            with m.If(bits.any()):
                m.d.sync += [self.tx.eq(bits[0]), bits.eq(bits >> 1)]
            with m.Elif(self.bytes.valid):
                m.d.comb += self.bytes.ready.eq(1)
                m.d.sync += [self.tx.eq(0), bits.eq(Cat(self.bytes.payload, C(1, 1)))]
        return m


class UartReceiver(Component):
    """Reads each bit at its middle. A glitch, a break or a byte without its stop bit gives nothing."""

    def __init__(self, clock_hz: int, baud: int) -> None:
        self._tick_cycles = round(clock_hz / (OVERSAMPLING * baud))
        super().__init__({"rx": In(1, init=1), "bytes": Out(strobed(8))})

    def elaborate(self, platform: object) -> Module:
        m = Module()
        line, was_high = Signal(), Signal()
        m.submodules.line = FFSynchronizer(self.rx, line, init=1)
        ticks = Signal(range(OVERSAMPLING * FRAME_BITS))  # 0 between bytes
        phase, bit = ticks[:4], ticks[4:]

        m.d.sync += self.bytes.valid.eq(0)
        with m.If(every(m, self._tick_cycles)):
            m.d.sync += was_high.eq(line)
            with m.If(ticks.any() | was_high & ~line):
                m.d.sync += ticks.eq(ticks + 1)
            with m.If(phase == OVERSAMPLING // 2 - 1):
                with m.If(bit == FRAME_BITS - 1):
                    m.d.sync += [ticks.eq(0), self.bytes.valid.eq(line)]
                with m.Elif((bit == 0) & line):
                    m.d.sync += ticks.eq(0)
                with m.Else():
                    m.d.sync += self.bytes.payload.eq(Cat(self.bytes.payload[1:], line))
        return m
