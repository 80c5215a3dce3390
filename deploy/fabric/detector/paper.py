"""The paper's design as it stands: signed bytes in over a UART, nine LEDs out."""

from amaranth import Cat, Module, Signal
from amaranth.lib.wiring import Component, In, Out, connect

from ..parts.uart import UartReceiver
from .fft import Fft
from .fft_reference import BINS, LED_POWER, POINTS

BAUD = 19200


class PaperDesign(Component):
    """Bit 0 of `note_leds` is the paper's LED 1; high is lit."""

    def __init__(self, clock_hz: int) -> None:
        self._clock_hz = clock_hz
        super().__init__({"rx": In(1, init=1), "note_leds": Out(BINS)})

    def elaborate(self, platform: object) -> Module:
        m = Module()
        m.submodules.uart = uart = UartReceiver(self._clock_hz, BAUD)
        m.submodules.fft = fft = Fft()
        m.d.comb += uart.rx.eq(self.rx)
        connect(m, uart.bytes, fft.samples)

        discarded = Signal(range(POINTS))
        with m.If(fft.powers.valid):
            with m.If(discarded == POINTS - 1):
                m.d.sync += self.note_leds.eq(Cat(power > LED_POWER for power in fft.powers.payload)[::-1])
            with m.Else():
                m.d.sync += discarded.eq(discarded + 1)
        return m
