"""The tune in a vocal stem."""

import numpy as np

from sheetgen.audio.convert import downmix, resample
from sheetgen.audio.decode import BLOCK_SAMPLES, Samples
from sheetgen.notes.activations import listen, open_model
from sheetgen.notes.decode import find_notes
from sheetgen.notes.features import RATE_HZ
from sheetgen.notes.profile import load_profile
from sheetgen.runtime import Model
from sheetgen.song import Note

RANGE_DB = 22.0  # below the loud notes; what is quieter is the band, left over from separation


def sung_notes(vocals: Samples, rate_hz: int, model: Model | None = None) -> tuple[Note, ...]:
    """One note at a time, from (samples,) or (channels, samples). `model` is from `open_model`."""
    channels = np.atleast_2d(vocals)
    blocks = (
        channels[:, first : first + BLOCK_SAMPLES].astype(np.float32)
        for first in range(0, channels.shape[1], BLOCK_SAMPLES)
    )
    heard = listen(resample(downmix(blocks), rate_hz, RATE_HZ), model or open_model())
    return find_notes(heard, load_profile("voice"), range_db=RANGE_DB)
