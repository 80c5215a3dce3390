"""Building a design's simulator, and playing sound into it."""

import hashlib
import shutil
import subprocess
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np
from filelock import FileLock

from sheetgen.chords.pcp import FRAME_SAMPLES, RATE_HZ
from sheetgen.errors import SheetgenError
from sheetgen.files import replacing, write_bytes
from sheetgen.live.protocol import BAUD

from ..designs import DESIGNS, to_verilog
from ..detector.notes_reference import HOP_SAMPLES
from ..parts.codec import CLOCK_HZ
from ..samples import Integers
from ..tools import BUILD, require, run

# Just enough for the designs' work. Only the dividers differ from the board's, which idles 24 times as long.
SLOW_CLOCK_HZ = 256 * RATE_HZ
BLOCK_SAMPLES = {"chords": FRAME_SAMPLES, "notes": HOP_SAMPLES}
SOURCES = sorted(path for path in Path(__file__).parent.iterdir() if path.suffix in (".h", ".cpp"))


class Access(NamedTuple):
    """By the processor, once the codec has sent so many samples."""

    after_samples: int
    address: int
    value: int = 0
    lanes: int = 0  # a mask of the bytes to write; none, to read


class Event(NamedTuple):
    """`byte` (its stop bit ends), `block` (its last bit leaves the codec) and `leds` are at a cycle;
    `codec` (a write over I2C) and `read` (over AXI) are at an address.
    """

    kind: str
    at: int
    value: int


@dataclass(frozen=True)
class Setting:
    microphone: bool = False
    boost: bool = False
    flip_after_samples: int = 0  # if any, when the input switch is moved
    unanswered: int = 0  # I2C transfers that the codec misses at first
    accesses: tuple[Access, ...] = ()


class Bench:
    def __init__(
        self, design: str, clock_hz: int = SLOW_CLOCK_HZ, cache: Path = BUILD / "simulators"
    ) -> None:
        self.block_samples, self.clock_hz = BLOCK_SAMPLES[design], clock_hz
        component = DESIGNS[design](clock_hz)
        verilog = to_verilog(component, "core")
        digest = hashlib.sha256(b"".join([verilog.encode(), *map(Path.read_bytes, SOURCES)])).hexdigest()
        self._program = cache.absolute() / f"simulate-{design}-{digest[:16]}"
        write_bytes(self._program.with_suffix(".v"), verilog.encode())  # to look at; it also makes the folder
        with FileLock(self._program.with_suffix(".lock")):
            if not self._program.exists():
                self._compile(verilog, "axi" in component.signature.members)

    def _compile(self, verilog: str, has_axi: bool) -> None:
        require("verilator", "g++")
        with TemporaryDirectory() as name:
            folder = Path(name)
            (folder / "core.v").write_text(verilog)
            for source in SOURCES:
                shutil.copy(source, folder)
            run(
                [
                    "verilator",
                    "--cc",
                    "-O3",
                    "-Wno-fatal",
                    "-Wno-lint",
                    "--top-module",
                    "core",
                    "--Mdir",
                    ".",
                    "core.v",
                ],
                folder,
            )
            library = Path(run(["verilator", "--getenv", "VERILATOR_ROOT"], folder).strip(), "include")
            # Quicker than Verilator's makefile: headers are read twice only, and start-up is not optimised.
            once = [*folder.glob("*Slow.cpp"), library / "verilated.cpp", library / "verilated_threads.cpp"]
            often = [path for path in folder.glob("*.cpp") if path not in once]
            options = ["-std=c++17", f"-I{library}", f"-I{library / 'vltstd'}", f"-DHAS_AXI={has_axi:d}"]
            for unit, level, paths in (("once", "-O0", once), ("often", "-O1", often)):
                (folder / f"{unit}.cc").write_text("".join(f'#include "{path}"\n' for path in sorted(paths)))
                run(["g++", *options, level, "-c", f"{unit}.cc"], folder)
            run(["g++", "once.o", "often.o", "-pthread", "-o", "simulate"], folder)
            with replacing(self._program) as scratch:
                shutil.copy(folder / "simulate", scratch)

    def play(self, stereo: Integers, setting: Setting | None = None) -> Iterator[Event]:
        """Of (2, samples), which silence makes up to whole blocks."""
        setting = setting or Setting()
        with TemporaryDirectory() as name, Path(name, "sound").open("w+b") as file:
            file.write(stereo.T.astype(np.int32).tobytes())
            file.write(bytes(-stereo.shape[1] % self.block_samples * 8))
            file.seek(0)
            script = Path(name, "script")
            script.write_text(
                "".join(" ".join(map(str, map(int, access))) + "\n" for access in setting.accesses)
            )
            numbers = (
                *(self.clock_hz, self.clock_hz == CLOCK_HZ, BAUD, self.block_samples),
                *(setting.microphone + 2 * setting.boost, setting.flip_after_samples, setting.unanswered),
            )
            command = [str(self._program), *(str(int(number)) for number in numbers), str(script)]
            with subprocess.Popen(
                command, stdin=file, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
            ) as process:
                assert process.stdout and process.stderr
                for kind, at, value in map(str.split, process.stdout):
                    yield Event(kind, int(at), int(value))
                if process.wait():
                    raise SheetgenError(
                        f"the simulation stopped: {process.stderr.read().strip() or 'it was killed'}"
                    )


def sent(events: Iterable[Event]) -> bytes:
    return bytes(event.value for event in events if event.kind == "byte")
