"""Every hop, sixteen band-passed and windowed samples at each of the ten rates."""

from dataclasses import asdict

from amaranth import Module, Signal, signed
from amaranth.lib import data, stream
from amaranth.lib.memory import Memory
from amaranth.lib.wiring import Component, In, Out

from ..parts.i2s import SAMPLES
from ..parts.wires import delayed, keep_larger
from ..samples import SAMPLE_BITS
from .notes_reference import (
    GAIN_BITS,
    GAIN_SHIFT,
    HOP_SAMPLES,
    KERNEL,
    KERNEL_BITS,
    KERNEL_ENTRIES,
    PLACE_FRACTION_BITS,
    SIDE_HOPS,
    SPAN_SAMPLES,
    SUM_SHIFT,
    TAPS,
)

RING_SAMPLES = 2048  # a span, and what arrives while it is worked on
SUM_BITS = 42
POINTS_OUT = stream.Signature(signed(SAMPLE_BITS))
KERNEL_END = KERNEL_ENTRIES << PLACE_FRACTION_BITS
TAP = data.StructLayout({"first": range(SPAN_SAMPLES), "place": 15, "step": 15, "gain": GAIN_BITS})


class Resampler(Component):
    """One product a cycle. `level` is the hop's peak, and stands until the next hop."""

    def __init__(self) -> None:
        super().__init__({"samples": In(SAMPLES), "points": Out(POINTS_OUT), "level": Out(SAMPLE_BITS)})

    def elaborate(self, platform: object) -> Module:
        m = Module()
        m.submodules.ring = ring = Memory(shape=signed(SAMPLE_BITS), depth=RING_SAMPLES, init=[])
        m.submodules.kernel = kernel = Memory(
            shape=signed(KERNEL_BITS), depth=KERNEL_ENTRIES, init=KERNEL.tolist()
        )
        m.submodules.taps = taps = Memory(shape=TAP, depth=len(TAPS), init=[asdict(tap) for tap in TAPS])
        store, sample, weight, tap = ring.write_port(), ring.read_port(), kernel.read_port(), taps.read_port()

        newest = Signal(range(RING_SAMPLES), init=SIDE_HOPS * HOP_SAMPLES)
        oldest = Signal(range(RING_SAMPLES))
        m.d.comb += [
            store.addr.eq(newest),
            store.data.eq(self.samples.payload),
            store.en.eq(self.samples.valid),
        ]
        m.d.sync += newest.eq(newest + self.samples.valid)

        place, total = Signal(range(2 * KERNEL_END)), Signal(signed(SUM_BITS))
        is_scanning, is_summing, scanned = Signal(), Signal(), Signal(range(HOP_SAMPLES))
        m.d.comb += weight.addr.eq(place >> PLACE_FRACTION_BITS)
        product, height = delayed(m, sample.data * weight.data), delayed(m, abs(sample.data))
        has_product = delayed(m, is_summing, 2)
        with m.If(has_product):
            m.d.sync += total.eq(total + product)
        with m.If(delayed(m, is_scanning, 2)):
            keep_larger(m, self.level, height)

        with m.FSM():
            with m.State("wait"), m.If((newest - oldest)[: len(newest)] >= SPAN_SAMPLES):
                m.d.sync += [
                    sample.addr.eq(oldest + SIDE_HOPS * HOP_SAMPLES),
                    scanned.eq(0),
                    self.level.eq(0),
                ]
                m.next = "scan"
            with m.State("scan"):
                m.d.comb += is_scanning.eq(1)
                m.d.sync += [sample.addr.eq(sample.addr + 1), scanned.eq(scanned + 1)]
                with m.If(scanned == HOP_SAMPLES - 1):
                    m.next = "fetch"
            with m.State("fetch"):
                m.next = "begin"
            with m.State("begin"):
                m.d.sync += [sample.addr.eq(oldest + tap.data.first), place.eq(tap.data.place), total.eq(0)]
                m.next = "sum"
            with m.State("sum"):
                with m.If(place < KERNEL_END):
                    m.d.comb += is_summing.eq(1)
                    m.d.sync += [sample.addr.eq(sample.addr + 1), place.eq(place + tap.data.step)]
                with m.Elif(~has_product):
                    m.d.sync += self.points.payload.eq(
                        total.shift_right(SUM_SHIFT) * tap.data.gain >> GAIN_SHIFT
                    )
                    m.next = "give"
            with m.State("give"):
                m.d.comb += self.points.valid.eq(1)
                with m.If(self.points.ready):
                    m.d.sync += tap.addr.eq(tap.addr + 1)
                    m.next = "fetch"
                    with m.If(tap.addr == len(TAPS) - 1):
                        m.d.sync += [tap.addr.eq(0), oldest.eq(oldest + HOP_SAMPLES)]
                        m.next = "wait"
        return m
