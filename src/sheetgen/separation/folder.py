"""Saving a stream of stems as a folder of WAV files."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from sheetgen.audio.decode import Samples
from sheetgen.audio.wav import writing_wav
from sheetgen.errors import SheetgenError
from sheetgen.separation.stems import Stems


@contextmanager
def writing_stems(
    folder: Path, rate_hz: int, source: Path | None = None
) -> Iterator[Callable[[Stems], None]]:
    """Yield a function that appends each stem to `folder/<name>.wav`.

    The files appear only if the block finishes, and never in the place of `source`.
    """
    with ExitStack() as stack:
        files: dict[str, Callable[[Samples], None]] = {}

        def write(stems: Stems) -> None:
            for name, block in stems.items():
                if name not in files:
                    path = folder / f"{name}.wav"
                    if source and path.resolve() == source.resolve():
                        raise SheetgenError(f"{source}: a stem would overwrite it; choose another folder")
                    files[name] = stack.enter_context(writing_wav(path, rate_hz, len(block)))
                files[name](block)

        yield write
