import mir_eval.chord
import numpy as np
import pytest

from sheetgen.errors import SheetgenError
from sheetgen.theory.chord import QUALITIES, Chord, parse_harte

LABELS = "C Db:min7/b3 F#:sus4(b7,9) G:(1) A:(1,3) B:maj(*5) Cb:13 E:5/5 Bbb:minmaj7 D:9(#11) G:aug/#5"


@pytest.mark.parametrize("label", LABELS.split())
def test_a_label_means_what_mir_eval_says(label):
    root, bitmap, bass = mir_eval.chord.encode(label, reduce_extended_chords=True)
    chord = parse_harte(label)
    assert (chord.root, chord.intervals, chord.bass) == (root, tuple(np.flatnonzero(bitmap)), bass)


def test_the_recognisers_chords_survive_their_labels():
    for quality, intervals in QUALITIES.items():
        for bass in range(12):
            chord = Chord(3, quality, bass)
            assert parse_harte(chord.label) == chord
            assert chord.intervals == intervals


@pytest.mark.parametrize("label", ["C:aug7", "C:maj11"])
def test_shorthands_that_mir_eval_cannot_score_are_rewritten(label):
    chord = parse_harte(label)
    assert tuple(np.flatnonzero(mir_eval.chord.encode(chord.label, True)[1])) == chord.intervals


def test_no_chord_and_unknown_have_no_value():
    assert parse_harte("N") is parse_harte("X") is None


@pytest.mark.parametrize("label", ["", "H:maj", "C:", "C:/3", "C:major", "C:maj(14)", "C:maj/E"])
def test_a_bad_label_is_refused(label):
    with pytest.raises(SheetgenError, match="not a chord label"):
        parse_harte(label)
