"""The paper's experiment: sixteen samples of each of its eight notes over the UART, and the LEDs read."""

from collections.abc import Iterable

import numpy as np
from amaranth.sim import Simulator, SimulatorContext

from ..detector.fft_reference import BINS, POINTS, RATE_HZ
from ..detector.paper import BAUD, PaperDesign
from ..parts.uart import OVERSAMPLING
from ..samples import Integers

NOTES_HZ = {"C": 261.63, "D": 293.66, "E": 329.63, "F": 349.23, "G": 392, "A": 440, "B": 493.88, "C'": 523.25}


def tone(freq_hz: float) -> Integers:
    """A cosine, as the paper's sine is zero at every sample of C (half the rate) and C' (the rate)."""
    return np.rint(127 * np.cos(2 * np.pi * freq_hz * np.arange(POINTS) / RATE_HZ)).astype(np.int64)


def lit_after(pieces: Iterable[Integers]) -> list[list[int]]:
    """The LEDs, by the paper's numbers, after each piece of signed bytes has been sent."""
    design, lit = PaperDesign(OVERSAMPLING * BAUD), []

    async def host(context: SimulatorContext) -> None:
        async def send(*levels: int) -> None:
            for level in levels:
                context.set(design.rx, level)
                await context.delay(1 / BAUD)

        await send(1)
        for piece in pieces:
            for value in piece.tolist():
                await send(0, *(value >> bit & 1 for bit in range(8)), 1)
            await send(1)
            lit.append([led + 1 for led in range(BINS) if context.get(design.note_leds) >> led & 1])

    simulator = Simulator(design)
    simulator.add_clock(1 / (OVERSAMPLING * BAUD))
    simulator.add_testbench(host)
    simulator.run()
    return lit
