"""From a frame's bins to its smoothed pitch class profile, and whether it is silence."""

from amaranth import Cat, Module, Mux, Signal
from amaranth.lib import data, stream
from amaranth.lib.memory import Memory
from amaranth.lib.wiring import Component, In, Out

from sheetgen.chords.pcp import BINS, QUIET_FRAMES

from ..parts.wires import delayed, strobed
from .dft import AMPLITUDE
from .reference import BIN_CLASSES, POWER_BITS

ROOT_BITS = POWER_BITS // 2
# A frame is twelve of these in consecutive cycles, C first.
ENTRY = data.StructLayout({"pitch_class": 4, "power": POWER_BITS, "volume": 32, "is_silent": 1})


class SquareRoot(Component):
    """Rounds down, finding a bit a cycle."""

    def __init__(self) -> None:
        super().__init__({"squares": In(strobed(POWER_BITS)), "roots": Out(strobed(ROOT_BITS))})

    def elaborate(self, platform: object) -> Module:
        m = Module()
        root, digits, rest = self.roots.payload, Signal(POWER_BITS), Signal(ROOT_BITS + 1)
        steps = Signal(range(ROOT_BITS + 1))
        brought_down = Cat(digits[-2:], rest)
        trial = brought_down - (root << 2 | 1)
        fits = ~trial[-1]
        m.d.sync += self.roots.valid.eq(steps == 1)
        with m.If(self.squares.valid):
            m.d.sync += [digits.eq(self.squares.payload), rest.eq(0), root.eq(0), steps.eq(ROOT_BITS)]
        with m.Elif(steps != 0):
            m.d.sync += [
                digits.eq(digits << 2),
                rest.eq(Mux(fits, trial, brought_down)),
                root.eq(Cat(fits, root)),
                steps.eq(steps - 1),
            ]
        return m


class Profiler(Component):
    """Smoothing by a half is adding this frame's powers onto the last profile, and halving."""

    def __init__(self) -> None:
        super().__init__(
            {"bins": In(stream.Signature(AMPLITUDE)), "silence": In(32), "profile": Out(strobed(ENTRY))}
        )

    def elaborate(self, platform: object) -> Module:
        m = Module()
        m.submodules.root = root = SquareRoot()
        m.submodules.classes = classes = Memory(shape=4, depth=len(BINS), init=BIN_CLASSES.tolist())
        m.submodules.sums = sums = Memory(shape=POWER_BITS, depth=12, init=[])
        bin_class, old, new = classes.read_port(), sums.read_port(domain="comb"), sums.write_port()

        amplitude, power = Signal(AMPLITUDE), root.squares.payload
        m.d.sync += power.eq(sum(delayed(m, part * part) for part in amplitude))
        m.d.comb += root.squares.valid.eq(delayed(m, self.bins.valid & self.bins.ready, 3))

        entry, place = self.profile.payload, bin_class.addr
        quiet = Signal(range(QUIET_FRAMES + 1), init=QUIET_FRAMES)
        m.d.comb += [
            old.addr.eq(entry.pitch_class),
            new.addr.eq(entry.pitch_class),
            entry.power.eq(Mux(entry.is_silent, 0, old.data >> 1)),
            entry.is_silent.eq(quiet == QUIET_FRAMES),
        ]
        with m.FSM():
            with m.State("take"):
                m.d.comb += self.bins.ready.eq(1)
                with m.If(self.bins.valid):
                    m.d.sync += amplitude.eq(self.bins.payload)
                    m.next = "add"
            with m.State("add"):
                m.d.sync += entry.pitch_class.eq(bin_class.data)
                with m.If(root.roots.valid):
                    m.d.comb += [new.data.eq(old.data + power), new.en.eq(1)]
                    m.d.sync += [entry.volume.eq(entry.volume + root.roots.payload), place.eq(place + 1)]
                    m.next = "take"
                    with m.If(place == len(BINS) - 1):
                        m.d.sync += [place.eq(0), entry.pitch_class.eq(0)]
                        m.next = "judge"
            with m.State("judge"):
                m.d.sync += quiet.eq(Mux(entry.volume > self.silence, 0, quiet + ~entry.is_silent))
                m.next = "halve"
            with m.State("halve"):
                m.d.comb += [new.data.eq(entry.power), new.en.eq(1), self.profile.valid.eq(1)]
                m.d.sync += entry.pitch_class.eq(entry.pitch_class + 1)
                with m.If(entry.pitch_class == 11):
                    m.d.sync += entry.volume.eq(0)
                    m.next = "take"
        return m
