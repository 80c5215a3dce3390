"""Running the simulator's and the synthesiser's programs."""

import shutil
import subprocess
from pathlib import Path

from sheetgen.errors import SheetgenError

BUILD = Path(__file__).parents[1] / "build" / "fabric"


def require(*programs: str) -> None:
    if missing := [program for program in programs if not shutil.which(program)]:
        raise SheetgenError(
            f"this needs {' and '.join(missing)}; on Debian, run: apt install {' '.join(missing)}"
        )


def run(command: list[str], folder: Path) -> str:
    require(command[0])
    finished = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    if finished.returncode:
        lines = finished.stderr.splitlines() or [f"status {finished.returncode}"]
        cause = next((line for line in lines if "error" in line.lower()), lines[-1])
        raise SheetgenError(
            f"{command[0]} failed ({cause}); docs/fabric.md names the version that was tested"
        )
    return finished.stdout
