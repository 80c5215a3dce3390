"""The floor and the ceiling for a separator. Each takes stereo at `RATE_HZ` and returns stems."""

import librosa
import numpy as np

from sheetgen.audio.decode import Samples
from sheetgen.separation.stems import ACCOMPANIMENT, RATE_HZ, Stems

BASS_BELOW_HZ = 200
REPEATS_APART_S = 2


def _stft(samples: Samples, window_samples: int) -> np.ndarray:
    return librosa.stft(samples, n_fft=window_samples, hop_length=window_samples // 2)


def _masked(spectra: np.ndarray, mask: np.ndarray, length: int) -> Samples:
    return librosa.istft(spectra * mask, hop_length=spectra.shape[-2] - 1, length=length)


def best_volume(mixture: Samples, truths: Stems) -> Stems:
    """The mixture, scaled for each stem by least squares."""
    energy = np.sum(np.square(mixture), dtype=np.float64)
    return {
        name: mixture * float(np.sum(x * mixture, dtype=np.float64) / energy) for name, x in truths.items()
    }


def ideal_ratio_mask(mixture: Samples, truths: Stems) -> Stems:
    """Masks from the true stems' magnitudes, on the paper's STFT."""
    spectra = _stft(mixture, 2048)
    magnitudes = {name: np.abs(_stft(samples, 2048)) for name, samples in truths.items()}
    total = sum(magnitudes.values()) + np.float32(1e-12)
    return {name: _masked(spectra, x / total, mixture.shape[1]) for name, x in magnitudes.items()}


def _harmonic(samples: Samples, window_samples: int) -> Samples:
    spectra = _stft(samples, window_samples)
    mask, _ = librosa.decompose.hpss(np.abs(spectra).mean(axis=0), kernel_size=17, mask=True)
    return _masked(spectra, mask, samples.shape[1])


def hpss(mixture: Samples, truths: Stems) -> Stems:
    """Two passes: a voice wavers too much to be harmonic in a long window, and is so in a short one."""
    steady = _harmonic(mixture, 8192)
    vocals = _harmonic(mixture - steady, 512)
    low = librosa.fft_frequencies(sr=RATE_HZ, n_fft=8192) < BASS_BELOW_HZ
    bass = _masked(_stft(steady, 8192), low[:, None], mixture.shape[1])
    return {"vocals": vocals, "drums": mixture - steady - vocals, "bass": bass, "other": steady - bass}


def nearest_neighbours(mixture: Samples, truths: Stems) -> Stems:
    """REPET-SIM: what similar frames elsewhere in the song share is accompaniment."""
    spectra = _stft(mixture, 4096)
    magnitude = np.abs(spectra).mean(axis=0)
    apart = max(1, min(REPEATS_APART_S * RATE_HZ // 2048, magnitude.shape[1] // 4))
    repeating = librosa.decompose.nn_filter(magnitude, aggregate=np.median, metric="cosine", width=apart)
    repeating = np.minimum(repeating, magnitude)
    vocals = _masked(
        spectra, librosa.util.softmask(magnitude - repeating, repeating, power=2), mixture.shape[1]
    )
    return {"vocals": vocals, ACCOMPANIMENT: mixture - vocals}
