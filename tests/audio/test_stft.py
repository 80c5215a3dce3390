import librosa
import numpy as np
import pytest

from sheetgen.audio.stft import istft, stft


@pytest.mark.parametrize(("window", "hop"), [(2048, 1024), (3072, 1536), (512, 128)])
def test_matches_librosa_and_inverts(window, hop):
    samples = np.random.default_rng(0).standard_normal((2, 9 * hop), np.float32)
    spectra = stft(samples, window, hop)
    assert spectra.dtype == np.complex64
    expected = librosa.stft(samples, n_fft=window, hop_length=hop).swapaxes(1, 2)
    np.testing.assert_allclose(spectra, expected, atol=1e-3)
    np.testing.assert_allclose(istft(spectra, hop), samples, atol=1e-5)
