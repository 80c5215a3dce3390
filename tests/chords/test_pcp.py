import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sounds import notes

from sheetgen.chords import pcp
from sheetgen.chords.baseline import on_beats, pcp_chords
from sheetgen.song import Beat, ChordSpan

FRAME_S = 0.256
G_MAJOR_ON_GUITAR = [43, 47, 50, 55, 59, 67]  # G2 B2 D3 G3 B3 G4, the paper's example


def frame(pitches):
    return notes(pitches, FRAME_S, pcp.RATE_HZ, partials=1)


def profile(pitches):
    return pcp.pitch_class_profile(pcp.magnitudes(frame(pitches)))


def test_the_papers_low_e_falls_in_bin_21_which_is_pitch_class_4():
    assert pcp.BINS[pcp.magnitudes(frame([40])).argmax()] == 21
    assert pcp.pitch_class_of_bin(np.array(21)) == 4


def test_the_papers_g_major_and_g_minor_templates():
    templates = dict(zip((chord.label for chord in pcp.CHORDS), pcp.TEMPLATES.tolist(), strict=True))
    assert templates["G:maj"] == [0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 1]
    assert templates["G:min"] == [0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 1, 0]
    assert (pcp.CHORDS[0].label, pcp.CHORDS[1].label, pcp.CHORDS[-1].label) == ("C:maj", "C#:maj", "B:min")
    assert pcp.present_notes(profile(G_MAJOR_ON_GUITAR)).tolist() == templates["G:maj"]


def test_the_spectrum_is_the_papers_sum_of_cosines_and_sines():
    samples = np.random.default_rng(0).standard_normal(2048)
    angles = 2 * np.pi * np.outer(np.arange(20, 257), np.arange(2048)) / 2048
    assert np.allclose(
        pcp.magnitudes(samples) * 1024, np.hypot(np.cos(angles) @ samples, np.sin(angles) @ samples)
    )


@pytest.mark.parametrize("matcher", pcp.MATCHERS)
def test_each_matcher_names_all_24_triads(matcher):
    for chord in pcp.CHORDS:
        pitches = [60 + chord.root + interval for interval in chord.intervals]
        assert pcp.PcpTracker(matcher).push(frame(pitches)).label == chord.label


def test_the_exact_matcher_reports_lone_notes_and_admits_ignorance():
    assert pcp.exact_match(profile([69])) == "A:(1)"
    assert pcp.exact_match(profile([60, 72, 64])) == "C:(1,3)"
    assert pcp.exact_match(profile([60, 62, 64, 66])) == "X"


def test_smoothing_halves_the_past():
    tracker = pcp.PcpTracker()
    tracker.push(frame([60]))
    assert np.allclose(tracker.push(frame([67])).profile, 0.5 * profile([67]) + 0.25 * profile([60]))


def test_the_third_quiet_frame_in_a_row_is_silence():
    tracker, loud, quiet = pcp.PcpTracker(), frame(G_MAJOR_ON_GUITAR), np.zeros(2048)
    played = [quiet, loud, quiet, quiet, loud, quiet, quiet, quiet, quiet]
    assert [tracker.push(samples).label for samples in played] == ["N", *["G:maj"] * 6, "N", "N"]


@settings(max_examples=30, derandomize=True, deadline=None)
@given(
    st.integers(100, 30_000),
    st.sampled_from(list(pcp.MATCHERS)),
    st.lists(st.integers(45, 80), min_size=1, max_size=5),
)
def test_spans_cover_the_recording_at_any_level(length, matcher, pitches):
    samples = notes(pitches, length / 8000, 8000)
    spans = pcp_chords(samples, matcher)
    assert (spans[0].start_s, spans[-1].end_s) == (0, round(len(samples) / 8000, 3))
    assert [span.start_s for span in spans[1:]] == [span.end_s for span in spans[:-1]]
    assert pcp_chords(samples / 64, matcher) == spans


def test_a_beat_takes_the_chord_that_fills_most_of_it():
    heard = [
        ChordSpan(0, 1.1, "C:maj"),
        ChordSpan(1.1, 1.3, "E:min"),
        ChordSpan(1.3, 1.9, "C:maj"),
        ChordSpan(1.9, 4, "G:maj"),
    ]
    beats = [Beat(time_s, time_s + 1) for time_s in range(4)]
    assert on_beats(heard, beats) == (ChordSpan(0, 2, "C:maj"), ChordSpan(2, 4, "G:maj"))
