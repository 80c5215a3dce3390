"""The designs by name, and their Verilog."""

from collections.abc import Callable

from amaranth import Value
from amaranth.back import verilog
from amaranth.lib.wiring import Component

from .chords.design import ChordDesign
from .detector.design import NoteDesign
from .detector.paper import PaperDesign

DESIGNS: dict[str, Callable[[int], Component]] = {
    "chords": ChordDesign,
    "notes": NoteDesign,
    "paper": PaperDesign,
}


def to_verilog(component: Component, name: str) -> str:
    """Its ports are `clk`, `rst` and its members, as in `codec_i2s_bclk`."""
    members = component.signature.flatten(component)
    ports = {"_".join(map(str, path)): (Value.cast(value), None) for path, _, value in members}
    return str(verilog.convert(component, name=name, ports=ports, emit_src=False))
