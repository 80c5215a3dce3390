"""The papers' DFT, summed as the samples come, so that little is left to do after a frame's last."""

from amaranth import Module, Mux, Signal, signed
from amaranth.lib import data, stream
from amaranth.lib.fifo import SyncFIFOBuffered
from amaranth.lib.memory import Memory
from amaranth.lib.wiring import Component, In, Out

from sheetgen.chords.pcp import BINS, FRAME_SAMPLES

from ..parts.i2s import SAMPLES
from ..parts.wires import delayed
from .reference import COSINES, SUM_BITS, SUM_SHIFT, TWIDDLE_BITS

AMPLITUDE = data.ArrayLayout(signed(SUM_BITS - SUM_SHIFT), 2)  # real and imaginary


class Dft(Component):
    """Each sample goes into one bin a cycle, so samples must come at least 241 cycles apart."""

    def __init__(self) -> None:
        super().__init__({"samples": In(SAMPLES), "bins": Out(stream.Signature(AMPLITUDE))})

    def elaborate(self, platform: object) -> Module:
        m = Module()
        m.submodules.cosines = cosines = Memory(
            shape=signed(TWIDDLE_BITS), depth=FRAME_SAMPLES, init=COSINES.tolist()
        )
        m.submodules.sums = sums = Memory(
            shape=data.ArrayLayout(signed(SUM_BITS), 2), depth=len(BINS), init=[]
        )
        m.submodules.finished = finished = SyncFIFOBuffered(width=AMPLITUDE.size, depth=len(BINS))

        sample = Signal.like(self.samples.payload)
        time = Signal(range(FRAME_SAMPLES), init=FRAME_SAMPLES - 1)
        lowest_phase, phase = Signal(range(FRAME_SAMPLES)), Signal(range(FRAME_SAMPLES))
        place, is_busy = Signal(range(len(BINS))), Signal()
        with m.If(self.samples.valid):
            m.d.sync += [
                sample.eq(self.samples.payload),
                time.eq(time + 1),
                phase.eq(lowest_phase),
                lowest_phase.eq(lowest_phase + int(BINS[0])),
                place.eq(0),
                is_busy.eq(1),
            ]
        with m.Elif(is_busy):
            m.d.sync += [phase.eq(phase + time), place.eq(place + 1), is_busy.eq(place != len(BINS) - 1)]

        # A cycle each: look up the twiddle; multiply, and fetch the sum; add; store.
        fetch, store = sums.read_port(), sums.write_port()
        fetched_place = delayed(m, place)
        m.d.comb += [
            fetch.addr.eq(fetched_place),
            store.addr.eq(delayed(m, fetched_place, 2)),
            store.en.eq(delayed(m, is_busy, 3)),
        ]
        amplitude, is_first = Signal(AMPLITUDE), delayed(m, time == 0)
        for part in range(2):
            twiddle = cosines.read_port()
            product = delayed(m, sample * twiddle.data)
            total = Signal(signed(SUM_BITS))
            m.d.sync += total.eq(product + Mux(is_first, 1 << SUM_SHIFT - 1, fetch.data[part]))
            m.d.comb += [
                twiddle.addr.eq(phase + part * FRAME_SAMPLES // 4),
                store.data[part].eq(total),
                amplitude[part].eq(total >> SUM_SHIFT),
            ]

        m.d.comb += [
            finished.w_data.eq(amplitude),
            finished.w_en.eq(store.en & (time == FRAME_SAMPLES - 1)),
            self.bins.payload.eq(finished.r_data),
            self.bins.valid.eq(finished.r_rdy),
            finished.r_en.eq(self.bins.ready),
        ]
        return m
