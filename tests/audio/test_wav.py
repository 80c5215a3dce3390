import numpy as np
import pytest
import soundfile

from sheetgen.audio.wav import writing_wav


@pytest.mark.parametrize("channels", [1, 2, 3, 6, 8])
def test_another_reader_gets_the_same_samples_unclipped(tmp_path, channels):
    samples = 3 * np.random.default_rng(channels).standard_normal((channels, 5000), np.float32)
    with writing_wav(tmp_path / "a.wav", 22050, channels) as append:
        append(samples[:, :1234])
        append(samples[:, 1234:])
    read, rate_hz = soundfile.read(tmp_path / "a.wav", dtype="float32", always_2d=True)
    assert rate_hz == 22050
    np.testing.assert_array_equal(read.T, samples)


def test_an_interrupted_file_is_not_left(tmp_path):
    with pytest.raises(KeyboardInterrupt), writing_wav(tmp_path / "a.wav", 8000, 1) as append:
        append(np.ones((1, 100), np.float32))
        raise KeyboardInterrupt
    assert not list(tmp_path.iterdir())
