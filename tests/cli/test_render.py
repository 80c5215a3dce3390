import os
import subprocess
import sys

import pypdf
import pytest
from sheet_songs import full_song, song_of

from sheetgen.cli import main
from sheetgen.sheet.formats import FORMATS, save

RUN = "import sys; from sheetgen.cli import main; status = main(sys.argv[1:]); {}; sys.exit(status)"


def in_a_process(arguments, then="pass", **environment):
    command = [sys.executable, "-c", RUN.format(then), "render", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, check=True, env=os.environ | environment).stdout


@pytest.fixture
def song(tmp_path):
    save(full_song(), tmp_path / "song.json")
    return tmp_path / "song.json"


def test_views_reach_the_screen(song, capsys):
    assert (
        main(["render", str(song), "--transpose", "-1", "--capo", "2", "--title", "Ebb", "--artist", ""]) == 0
    )
    assert capsys.readouterr().out.startswith("Ebb\nKey: D major   Capo 2 (play in C major)")


@pytest.mark.parametrize(("source", "old"), [("json", '"C:min"'), ("cho", "Cm")])
def test_a_correction_reaches_every_format(tmp_path, source, old):
    save(full_song(), path := tmp_path / f"song.{source}")
    path.write_text(path.read_text().replace(old, old.replace("C:min", "Cm").replace("Cm", "Gm9"), 1))
    assert main(["render", str(path), *(f"-o{tmp_path}/out.{extension}" for extension in FORMATS)]) == 0
    expected = dict.fromkeys(("txt", "cho", "mid", "csv"), b"Gm9") | dict.fromkeys(
        ("lab", "jams", "json"), b"G:min9"
    )
    expected |= {"html": b"G<small>m</small><sup>9", "musicxml": b"minor-ninth"}
    for extension, chord in expected.items():
        assert chord in (tmp_path / f"out.{extension}").read_bytes(), extension
    assert "Gm9" in "".join(pypdf.PdfReader(tmp_path / "out.pdf").pages[0].extract_text().split())


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("song.json -o a.txt -o a.doc", "names no format"),
        ("song.json -o a.txt -o song.json", "would overwrite"),
        ("song.json --capo 40", "use a fret from 0 to 11"),
        ("missing.json -o a.txt", "cannot read it"),
        ("song.mp3", "use 'sheetgen transcribe'"),
    ],
)
def test_a_refusal_is_one_line_and_writes_nothing(song, arguments, message, capsys, monkeypatch):
    monkeypatch.chdir(song.parent)
    assert main(["render", *arguments.split()]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line
    assert list(song.parent.iterdir()) == [song]


def test_a_narrow_ascii_terminal(tmp_path):
    save(song_of("B:dim . . . | . . . . | . . . . | C:maj . . .", title="Été"), tmp_path / "a.json")
    text = in_a_process([tmp_path / "a.json", "--notation", "roman"], PYTHONIOENCODING="ascii", COLUMNS="30")
    assert b"viio " in text and max(map(len, text.splitlines())) <= 30


def test_printing_loads_nothing_heavy(song):
    heavy = "{'numpy', 'onnxruntime', 'av', 'torch', 'typst', 'mido'}"
    then = f"print(*{heavy} & set(sys.modules))"
    assert in_a_process([song, "-o", song.with_suffix(".lab")], then).split() == []
    assert in_a_process([song, "-o", song.with_suffix(".pdf")], then).split() == [b"typst"]
