"""What a design takes of the XC7Z010, by yosys."""

import re
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from amaranth.back import rtlil

from .designs import DESIGNS
from .parts.codec import CLOCK_HZ
from .tools import run


class Size(NamedTuple):
    lut: int  # as logic, inverters and memory; none is taken to be shared
    ff: int
    dsp: int
    bram36: float


XC7Z010 = Size(17_600, 35_200, 80, 60)
PAPERS_CAPTURE = {"lut": 547, "ff": 792}

# The field of Size that a cell counts towards, and how much. Carry chains and wide multiplexers are free.
CELLS = {
    **dict.fromkeys(("INV", "SRL16E", "SRLC32E", *(f"LUT{n}" for n in range(1, 7))), ("lut", 1)),
    **{"RAM32M": ("lut", 4), "RAM64M": ("lut", 4), "RAM64X1D": ("lut", 2), "RAM128X1D": ("lut", 4)},
    **dict.fromkeys(("FDRE", "FDSE", "FDCE", "FDPE"), ("ff", 1)),
    **{"DSP48E1": ("dsp", 1), "RAMB18E1": ("bram36", 0.5), "RAMB36E1": ("bram36", 1)},
    **dict.fromkeys(("CARRY4", "MUXF7", "MUXF8", "$scopeinfo"), ("lut", 0)),
}


def _counted(listing: str) -> Size:
    """Of a module's part of `stat`. A cell that is not known is an error, lest it go uncounted."""
    totals: Counter[str] = Counter()
    for first, second in re.findall(r"^ +(\S+) +(\S+)$", listing.partition("cells")[2], re.MULTILINE):
        cell, count = (second, first) if first.isdecimal() else (first, second)  # later versions swap them
        if not cell.startswith("core.") and cell != "submodules":
            field, amount = CELLS[cell]
            totals[field] += amount * int(count)  # type: ignore[assignment]
    return Size(*(totals[field] for field in Size._fields))


def sizes(design: str) -> dict[str, Size]:
    """The whole design under its name, and its "capture" part if it has one."""
    with TemporaryDirectory() as name:
        folder = Path(name)
        # The netlist that the Verilog is written from: yosys takes as long to parse that as to synthesise it.
        netlist = rtlil.convert(DESIGNS[design](CLOCK_HZ), name="core", emit_src=False)
        (folder / "core.il").write_text(netlist)
        script = (
            "read_rtlil core.il",
            "setattr -mod -set keep_hierarchy 1 core.captur[e]",  # as a pattern, it may match nothing
            "synth_xilinx -family xc7 -flatten -noiopad -noclkbuf -top core",
            "tee -o stat.txt stat",
        )
        run(["yosys", "-q", "-p", "; ".join(script)], folder)
        listings = re.findall(r"=== (core\S*) ===([^=]*)", (folder / "stat.txt").read_text())
    parts = {module.removeprefix("core."): _counted(listing) for module, listing in listings}
    whole = Size(*map(sum, zip(*parts.values(), strict=True)))
    return {design: whole} | {part: size for part, size in parts.items() if part != "core"}
