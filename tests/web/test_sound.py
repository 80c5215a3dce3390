"""The WAV file that is mixed as it is read."""

import wave
from dataclasses import replace
from io import BytesIO

import numpy as np
import pytest
from serving import verse_and_chorus

from sheetgen.separation.stems import RATE_HZ
from sheetgen.web.sending import mix_of
from sheetgen.web.sound import MixedWav


def heard(folder, song, **query):
    """The left channel. The folder has no sound, like a take's."""
    wav = MixedWav(folder, song.duration_s, mix_of(query, song))
    with wave.open(BytesIO(b"".join(wav.chunks(0, wav.size_bytes)))) as file:
        return np.frombuffer(file.readframes(file.getnframes()), "<i2")[::2]


def test_the_chords_are_played_in_the_songs_tuning(tmp_path):
    samples = heard(tmp_path, replace(verse_and_chorus(), tuning_hz=432), tones="1")
    spectrum = np.abs(np.fft.rfft(samples[2 * RATE_HZ : 4 * RATE_HZ] * np.hanning(2 * RATE_HZ)))
    midis = 69 + 12 * np.log2(np.flatnonzero(spectrum > 0.55 * spectrum.max()) / 2 / 432)
    assert set(midis.round()) == {45, 55, 57, 60, 64}  # Am7
    assert np.abs(midis - midis.round()).max() < 0.15


def test_clicks_fall_on_the_beats(tmp_path):
    loud = np.flatnonzero(heard(tmp_path, song := verse_and_chorus(), click="1")) / RATE_HZ
    starts_s = loud[np.diff(loud, prepend=-1) > 0.1]
    assert starts_s == pytest.approx([beat.time_s for beat in song.beats], abs=1e-3)


def test_any_range_is_that_part_of_the_whole(server):
    path = f"/api/songs/{server.stock(verse_and_chorus(), stems=True)}/sound?levels=1,0,.5,1&click=1&tones=1"
    whole = server.client.get(path).content
    for first, last in ((0, 1), (41, 50), (352_843, 700_001), (1_000_002, 1_000_002)):
        answer = server.client.get(path, headers={"range": f"bytes={first}-{last}"})
        assert answer.status_code == 206 and answer.content == whole[first : last + 1]
    assert server.client.get(path, headers={"range": "bytes=-7"}).content == whole[-7:]
    assert server.client.get(path, headers={"range": f"bytes={len(whole)}-"}).status_code == 416
