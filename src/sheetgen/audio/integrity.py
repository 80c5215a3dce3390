"""Telling a cut-off file from a whole one.

FFmpeg reads either without complaint, and for some formats works the length out from what is left.
"""

import os
from pathlib import Path

LENGTH_SLACK_S = 0.3  # a whole file's header may promise this much too much: codec delay and padding
OGG_PAGE_BYTES = 65307  # at most
UNKNOWN_SIZES = (0, 0x7FFFFFFF, 0xFFFFFFFF)  # as recorders and pipes write them


def _chunk_is_short(head: bytes, size: int) -> bool:
    """WAV and AIFF state their size in bytes."""
    stated = int.from_bytes(head[4:8], "big" if head.startswith(b"FORM") else "little")
    return stated not in UNKNOWN_SIZES and stated < 0x7FFFF000 and stated > size


def _ogg_is_short(tail: bytes) -> bool:
    """A whole Ogg file ends with a whole page, flagged as the last."""
    page = tail[tail.rfind(b"OggS\0") :]
    if len(page) < 27:
        return True
    segments = page[27 : 27 + page[26]]
    return len(page) < 27 + page[26] + sum(segments) or not page[5] & 4


def _id3_size(head: bytes) -> int:
    return 10 + sum(byte << 7 * (3 - at) for at, byte in enumerate(head[6:10])) if head[:3] == b"ID3" else 0


def is_cut_off(path: Path, format_name: str, decoded_s: float, stated_s: float | None) -> bool:
    size = path.stat().st_size
    with path.open("rb") as file:
        head = file.read(12)
        if format_name in ("wav", "aiff"):
            return _chunk_is_short(head, size)
        if format_name == "ogg":
            file.seek(-min(size, OGG_PAGE_BYTES), os.SEEK_END)
            return _ogg_is_short(file.read())
        if format_name in ("mp3", "aac"):
            # Without a Xing header, the stated length is a guess from the first frames' bit rate.
            file.seek(_id3_size(head))
            start = file.read(2048)
            tag = max(start.find(b"Xing"), start.find(b"Info"))
            if format_name == "aac" or tag < 0:
                return False
            has_frames_and_bytes = start[tag + 7 : tag + 8] and start[tag + 7] & 3 == 3
            if has_frames_and_bytes and int.from_bytes(start[tag + 12 : tag + 16], "big") > size + 2048:
                return True
    return stated_s is not None and decoded_s < stated_s - LENGTH_SLACK_S
