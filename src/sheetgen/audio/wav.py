"""Writing WAV files a block at a time."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import av
import numpy as np

from sheetgen.audio.decode import Samples
from sheetgen.files import replacing


@contextmanager
def writing_wav(path: Path, rate_hz: int, channels: int) -> Iterator[Callable[[Samples], None]]:
    """Yield a function that appends (channels, samples). Samples stay 32-bit floats, which cannot clip."""
    layout = {1: "mono", 2: "stereo"}.get(channels, f"{channels} channels")
    with (
        replacing(path) as scratch,
        scratch.open("wb", buffering=0) as file,
        av.open(file, "w", "wav", container_options={"rf64": "auto"}) as container,  # RF64 past 4 GB
    ):
        stream = container.add_stream("pcm_f32le", rate_hz, layout=layout)
        container.start_encoding()

        def append(block: Samples) -> None:
            packet = av.Packet(np.stack(list(block), axis=1, dtype="<f4").tobytes())
            packet.stream = stream
            container.mux(packet)

        yield append
