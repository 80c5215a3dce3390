import itertools

import numpy as np
import pytest

from sheetgen.audio.convert import load
from sheetgen.separation import stream
from sheetgen.separation.separator import load_separator
from sheetgen.separation.stems import STEMS


@pytest.fixture(scope="module")
def separator():
    return load_separator()


@pytest.fixture(scope="module")
def song(real_data):
    """Eight seconds of a validation song, in stems, at 48 kHz."""
    folder = real_data("mixing-secrets-four-stem") / "JohnMcKay_DaisyDaisy"
    stems = {stem: load(folder / f"{stem}.opus", 48000)[:, 80 * 48000 : 88 * 48000] for stem in STEMS}
    return {stem: np.broadcast_to(samples, (2, samples.shape[1])) for stem, samples in stems.items()}


def separated(samples, rate_hz, separator):
    blocks = list(stream.separate(np.array_split(samples, 3, axis=1), rate_hz, separator))
    return {stem: np.concatenate([block[stem] for block in blocks], axis=1) for stem in STEMS}


def decibels(samples, reference):
    return 10 * np.log10(
        np.sum(np.square(samples, dtype=float)) / np.sum(np.square(reference, dtype=float)) + 1e-30
    )


@pytest.mark.parametrize(
    ("rate_hz", "channels", "length", "volume"),
    [
        (44100, 2, 1, 1),
        (44100, 1, 1536, 1e-25),
        (8000, 1, 8000 * 16, 1),
        (22050, 2, 30001, 1e20),
        (48000, 6, 50000, 1),
        (192000, 2, 3, 1),
        (96000, 3, 99999, 1),
    ],
)
def test_stems_keep_the_shape_and_add_up(separator, rate_hz, channels, length, volume):
    samples = np.random.default_rng(length).standard_normal((channels, length), np.float32) * volume
    stems = separated(samples, rate_hz, separator)
    assert {(x.shape, x.dtype) for x in stems.values()} == {(samples.shape, samples.dtype)}
    assert decibels(sum(stems.values()) - samples, samples) < -100


def test_silence_gives_silence(separator):
    assert not np.any(list(separated(np.zeros((2, 9000), np.float32), 44100, separator).values()))


def test_an_endless_input_is_read_only_a_little_ahead(separator):
    seconds = itertools.count()
    blocks = (np.ones((1, 8000), np.float32) for _ in seconds)
    given_s = (
        sum(s["bass"].shape[1] for s in itertools.islice(stream.separate(blocks, 8000, separator), 2)) / 8000
    )
    assert 0 < next(seconds) - given_s <= (stream.MAX_THREADS + 1) * stream.CHUNK_S


@pytest.mark.parametrize(
    "wiring",
    [[[1, 0], [0, 1]], [[1, 1]], [[1, 1], [-1, -1]], [[1, 1], [0, 0]]],
    ids=["stereo", "mono", "inverted", "dead"],
)
def test_every_stem_of_a_real_song_beats_the_mixture(separator, song, wiring):
    truths = {stem: np.array(wiring, np.float32) @ samples for stem, samples in song.items()}
    mixture = sum(truths.values())
    for stem, estimate in separated(mixture, 48000, separator).items():
        truth = truths[stem]
        plain = mixture * np.sum(mixture * truth) / np.sum(mixture**2)
        assert decibels(plain - truth, estimate - truth) > 1, stem


def test_an_instrumental_has_next_to_no_vocals(separator, song):
    band = sum(song[stem] for stem in STEMS[1:])
    assert decibels(separated(band, 48000, separator)["vocals"], band) < -25


def test_chunks_meet_without_a_click(separator, monkeypatch):
    monkeypatch.setattr(stream, "CHUNK_S", 2.0)
    time_s = np.arange(6 * 44100) / 44100
    tones = np.sin(2 * np.pi * 55 * time_s) + np.sin(2 * np.pi * 330 * time_s + 8 * np.sin(9 * time_s))
    for samples in separated(tones[None].astype(np.float32), 44100, separator).values():
        # Low tones have next to no second difference; a step or a kink has.
        assert np.abs(np.diff(samples[0, 4000:-4000], 2)).max() < 0.01
