import numpy as np
import pytest
import soundfile

from sheetgen.cli import main

LABELS = "".join(f"{count / 2} {count % 4 + 1}\n" for count in range(16))


@pytest.fixture
def gtzan(tmp_path):
    """Silent clips, in which sheetgen finds nothing."""
    for genre in ("pop", "rock"):
        soundfile.write(tmp_path / f"{genre}.00001.wav", np.zeros(8 * 11025), 11025)
        (tmp_path / f"gtzan_{genre}_00001.beats").write_text(LABELS)
    return tmp_path


def test_peers_are_scored_beside_ours(gtzan, capsys):
    halved = "".join(f"{count} {count % 4 + 1}\n" for count in range(8))
    barless = "".join(f"{count / 2 + 0.06}\n" for count in range(16))
    for peer, texts in {"bars": (LABELS, halved), "barless": (barless, "")}.items():
        (gtzan / peer).mkdir()
        for genre, text in zip(("pop", "rock"), texts, strict=True):
            (gtzan / peer / f"{genre}.00001.beats").write_text(text)
    assert main(["evaluate", "beats", str(gtzan), f"--peer={gtzan}/bars", f"--peer={gtzan}/barless"]) == 0
    printed = " ".join(capsys.readouterr().out.split())
    assert "| pop and rock | 2 | 0.000 | – | 0.833 | 0.833 | 0.500 | – |" in printed
    assert "sheetgen 2, bars 0, barless 1" in printed


def test_a_missing_result_is_an_error(gtzan, capsys):
    assert main(["evaluate", "beats", str(gtzan), f"--peer={gtzan}/nowhere"]) == 1
    assert "pop.00001.beats" in capsys.readouterr().err


def test_a_folder_without_labels_is_an_error(tmp_path, capsys):
    assert main(["evaluate", "beats", str(tmp_path)]) == 1
    assert "no recordings with beat labels" in capsys.readouterr().err
