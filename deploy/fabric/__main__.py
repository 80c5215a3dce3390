"""What deploy/Makefile runs for the fabric's targets. Its variables come by the environment."""

import os
import signal
import sys
from pathlib import Path

from sheetgen.cli import EXIT_INTERRUPTED
from sheetgen.cli.console import needs_extra, plain_warnings, report
from sheetgen.errors import SheetgenError


def _named(variable: str, example: str) -> Path:
    if not os.environ.get(variable):
        raise SheetgenError(f"{variable} is not given; add {variable}={example}")
    return Path(os.environ.get("CALLED_FROM", "")) / Path(os.environ[variable]).expanduser()


def _input(variable: str, example: str) -> Path:
    """A program that starts make without a shell may leave $PWD stale; the repository is then the guess."""
    path, guess = _named(variable, example), Path(__file__).parents[2] / os.environ[variable]
    return guess if os.path.exists(guess) and not os.path.exists(path) else path  # noqa: PTH110 (never raises)


def _run(goal: str) -> int:
    with needs_extra("fabric"):
        from . import commands

    design, folder = os.environ["DESIGN"].lower(), _named("BUILD", "DIR") / "fabric"
    match goal:
        case "simulate":
            return commands.simulate(design, _input("AUDIO", "take.wav"), os.environ["CLOCK"].lower(), folder)
        case "bitstream":
            return commands.bitstream(design, os.environ.get("BOARD", "").lower(), folder)
        case "verilog":
            commands.verilog(folder)
        case "paper":
            commands.paper()
        case "size":
            commands.size(design)
        case "accuracy":
            with needs_extra("evaluate"):
                from . import accuracy
            accuracy.show(_input("DATA", "DIR"))
    return 0


def main() -> int:
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the simulator is stopped too
    try:
        with plain_warnings():
            return _run(sys.argv[1])
    except SheetgenError as error:
        report(f"error: {error}")
        return 1
    except (KeyboardInterrupt, BrokenPipeError):
        return EXIT_INTERRUPTED


if __name__ == "__main__":
    sys.exit(main())
