"""The bytes of a serial port, or of a file that holds what one sent."""

import errno
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import serial
from serial.tools.list_ports import comports

from sheetgen.errors import SheetgenError
from sheetgen.live.protocol import BAUD

POLL_S = 0.1
FILE_PIECE_BYTES = 4096


def _why_not(port: str, error: Exception) -> str:
    code = getattr(error, "errno", None)
    if code == errno.ENOENT or "FileNotFoundError" in str(error):  # on Windows, pyserial gives only words
        others = [found.device for found in comports() if found.vid]
        return f"{port}: no such port; plug in the board" + (
            f", or use {', '.join(others)}" if others else ""
        )
    if code == errno.EACCES:
        return f"{port}: permission denied; on Linux, join the group dialout and log in again"
    if code in (errno.EBUSY, errno.EAGAIN) or "PermissionError" in str(error):
        return f"{port}: the port is in use; close the program that has it open"
    return f"{port}: not a serial port; name one such as /dev/ttyUSB1 or COM3"


def _pieces(port: str, line: serial.Serial) -> Iterator[bytes]:
    try:
        while True:
            yield line.read(max(line.in_waiting, 1))
    except OSError as error:
        raise SheetgenError(f"{port}: the board was unplugged; plug it in and start again") from error


@contextmanager
def open_port(port: str) -> Iterator[Iterator[bytes]]:
    """Pieces without end. An empty one means that nothing came for POLL_S."""
    try:
        line = serial.Serial(port, BAUD, timeout=POLL_S, exclusive=True)
    except (OSError, ValueError) as error:
        raise SheetgenError(_why_not(port, error)) from error
    with line:
        yield _pieces(port, line)


@contextmanager
def open_capture(path: Path) -> Iterator[Iterator[bytes]]:
    try:
        file = path.open("rb")
    except OSError as error:
        raise SheetgenError(f"{path}: {error.strerror}; check the path and its permissions") from error
    with file:
        yield iter(partial(file.read, FILE_PIECE_BYTES), b"")
