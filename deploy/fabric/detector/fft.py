"""The paper's shift registers and FFT: a cycle for each of four stages, and one for the magnitudes."""

from amaranth import C, Cat, Module, Signal, signed
from amaranth.lib import data
from amaranth.lib.wiring import Component, In, Out

from ..parts.wires import delayed, strobed
from .fft_reference import (
    BINS,
    BIT_REVERSED,
    FRACTION_BITS,
    INNER_BITS,
    INPUT_BITS,
    OUTPUT_SHIFT,
    POINTS,
    STAGES,
    TWIDDLE_SHIFT,
    TWIDDLES,
    butterflies,
)

POWER_BITS = 2 * INPUT_BITS


class Fft(Component):
    """Every sample gives the powers of the last sixteen, which then stand until the next."""

    def __init__(self) -> None:
        super().__init__(
            {"samples": In(strobed(INPUT_BITS)), "powers": Out(strobed(data.ArrayLayout(POWER_BITS, BINS)))}
        )

    def elaborate(self, platform: object) -> Module:
        m = Module()
        window = Signal(data.ArrayLayout(signed(INPUT_BITS), POINTS))
        with m.If(self.samples.valid):
            m.d.sync += window.eq(Cat(window.as_value()[INPUT_BITS:], self.samples.payload))
        is_new = delayed(m, self.samples.valid)

        values = [(window[place] << FRACTION_BITS, C(0, signed(1))) for place in BIT_REVERSED]
        for stage in range(STAGES):
            outputs = [
                (
                    Signal(signed(INNER_BITS), name=f"real_{stage}_{place}"),
                    Signal(signed(INNER_BITS), name=f"imag_{stage}_{place}"),
                )
                for place in range(POINTS)
            ]
            with m.If(is_new):
                for upper, lower, twiddle in butterflies(stage):
                    (real, imag), (cos, sin) = values[lower], TWIDDLES[twiddle]
                    for part, product in enumerate((real * cos - imag * sin, real * sin + imag * cos)):
                        kept, turned = values[upper][part], product >> TWIDDLE_SHIFT
                        m.d.sync += [
                            outputs[upper][part].eq(kept + turned),
                            outputs[lower][part].eq(kept - turned),
                        ]
            values, is_new = outputs, delayed(m, is_new)

        with m.If(is_new):
            for power, value in zip(self.powers.payload, values[:BINS], strict=True):
                real, imag = (part.shift_right(OUTPUT_SHIFT) for part in value)
                m.d.sync += power.eq(real * real + imag * imag)
        m.d.sync += self.powers.valid.eq(is_new)
        return m
