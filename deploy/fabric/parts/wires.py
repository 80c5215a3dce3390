"""Small pieces of wiring."""

from amaranth import Module, ShapeLike, Signal, Value
from amaranth.lib.wiring import Out, Signature


def strobed(shape: ShapeLike) -> Signature:
    """A stream that cannot wait, and so may have several readers."""
    return Signature({"payload": Out(shape), "valid": Out(1)})


def every(m: Module, cycles: int) -> Signal:
    """High for one cycle in so many."""
    count, tick = Signal(range(cycles)), Signal()
    m.d.sync += [count.eq(count + 1), tick.eq(0)]
    with m.If(count == cycles - 1):
        m.d.sync += [count.eq(0), tick.eq(1)]
    return tick


def delayed(m: Module, value: Value, cycles: int = 1) -> Value:
    for _ in range(cycles):
        later = Signal.like(value, name="delayed")
        m.d.sync += later.eq(value)
        value = later
    return value


def keep_larger(m: Module, largest: Signal, value: Value) -> None:
    with m.If(value > largest):
        m.d.sync += largest.eq(value)
