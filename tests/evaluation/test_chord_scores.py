import numpy as np
import pytest
from sounds import chords, write_wav

from sheetgen import ChordSpan
from sheetgen.cli import main

mir_eval = pytest.importorskip("mir_eval", reason="needs the evaluate extra")

from sheetgen.evaluation.chords import CHORD_MEASURES, chord_scores, totals  # noqa: E402


def random_chords(rng, end_s):
    edges_s = np.r_[0, np.sort(rng.choice(np.arange(1, end_s), 8, replace=False)), end_s].astype(float)
    labels = rng.choice(["N", "C:maj", "C:7", "A:min", "A:min7/b3", "C:sus4"], 9).tolist()
    return np.c_[edges_s[:-1], edges_s[1:]], labels


@pytest.mark.parametrize("seed", range(6))
def test_one_songs_scores_are_mir_evals(seed):
    rng = np.random.default_rng(seed)
    truth, guess = random_chords(rng, 60), random_chords(rng, 57 + seed)
    spans = [
        [ChordSpan(*times, label) for times, label in zip(*side, strict=True)] for side in (truth, guess)
    ]
    theirs = mir_eval.chord.evaluate(*truth, *guess)
    assert totals([chord_scores(*spans)]) == pytest.approx(
        {name: theirs[name] for name in (*CHORD_MEASURES, "seg")}
    )


def test_songs_count_by_their_length():
    long, short = [ChordSpan(0, 90, "C:maj")], [ChordSpan(0, 10, "C:maj")]
    assert totals([chord_scores(long, long), chord_scores(short, [ChordSpan(0, 10, "N")])])["majmin"] == 0.9


def test_the_command_puts_engines_and_peers_side_by_side(tmp_path, capsys):
    (tmp_path / "rival").mkdir()
    write_wav(tmp_path / "a.wav", chords(["E:min"], 4, 8000), 8000)
    (tmp_path / "a.lab").write_text("0 4 E:min\n")
    (tmp_path / "rival/a.lab").write_text("0 1 E:min\n1 4 G:maj\n")
    assert main(["evaluate", "chords", str(tmp_path), "--peer", str(tmp_path / "rival")]) == 0
    header, _, *rows = (line.replace("|", " ").split() for line in capsys.readouterr().out.splitlines())
    assert {row[0]: row[header.index("majmin")] for row in rows} == {
        "lstm": "100.0",
        "pcp": "100.0",
        "rival": "25.0",
    }
