import math

import pytest

from sheetgen.cli import main
from sheetgen.evaluation.live import delays_s, summary
from sheetgen.song import ChordSpan


def spans(*changes, end_s=8.0):
    ends_s = [*(time_s for time_s, _ in changes[1:]), end_s]
    return [
        ChordSpan(time_s, until_s, label) for (time_s, label), until_s in zip(changes, ends_s, strict=True)
    ]


TRUTH = spans((0, "C:maj"), (2, "G:maj"), (3, "G:7"), (4, "Ab:min"), (6, "F:maj"))


def test_a_delay_runs_to_the_right_triad():
    guess = spans((0, "C:(1)"), (0.5, "C:maj7"), (1.9, "G:maj"), (4.1, "E:maj"), (4.25, "G#:min"))
    assert delays_s(TRUTH, guess) == [0.5, 0.0, 0.25, math.inf]
    row = summary([(TRUTH, guess)])
    assert (row["median delay s"], row["named"], row["flickers/min"]) == (0.375, 75, 7.5)


def test_lateness_counts_as_wrong_until_it_is_taken_away():
    late = spans((0, "N"), *((span.start_s + 0.5, span.label) for span in TRUTH), end_s=8.5)
    row = summary([(TRUTH, late)])
    assert (row["majmin"], row["majmin, undelayed"]) == pytest.approx((75, 100))


def test_the_shipped_lstm_is_quick_and_well_above_pcp_on_real_guitar(real_data, tmp_path, capsys):
    for path in real_data("guitarset-sample").glob("*_comp.*"):
        (tmp_path / path.name).symlink_to(path)
    assert main(["evaluate", "live", str(tmp_path), "--engine", "lstm", "--engine", "pcp"]) == 0
    names, _, *rows = ([c.strip() for c in line.split("|")] for line in capsys.readouterr().out.splitlines())
    lstm, pcp = (dict(zip(names, row, strict=True)) for row in rows)
    assert float(lstm["majmin"]) >= float(pcp["majmin"]) + 10
    assert float(lstm["median delay s"]) <= 0.35
    assert float(lstm["flickers/min"]) == 0
