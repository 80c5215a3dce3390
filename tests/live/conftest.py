import json
import os
import subprocess
import sys

import pytest

from sheetgen.cli import main

COMMAND = [sys.executable, "-c", "import sys; from sheetgen.cli import main; sys.exit(main())"]


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("SHEETGEN_HOME", str(tmp_path / "home"))
    return tmp_path / "home"


@pytest.fixture
def changes(capsys):
    """changes("--input", path) is what `sheetgen live --fast --jsonl` prints."""

    def run(*arguments):
        assert main(["live", "--fast", "--jsonl", *map(str, arguments)]) == 0
        return [json.loads(line) for line in capsys.readouterr().out.splitlines()]

    return run


@pytest.fixture
def refusal(capsys):
    """The one line with which a command fails."""

    def run(*arguments):
        assert main(list(map(str, arguments))) == 1
        (line,) = capsys.readouterr().err.splitlines()
        return line

    return run


@pytest.fixture
def start():
    """Starts `sheetgen live` in a process, which does not outlive the test."""
    started = []

    def run(*arguments, stdout=subprocess.PIPE, **environment):
        command, env = [*COMMAND, "live", *map(str, arguments)], os.environ | environment
        started.append(subprocess.Popen(command, stdout=stdout, stderr=subprocess.PIPE, text=True, env=env))
        return started[-1]

    yield run
    for process in started:
        process.kill()
        process.communicate()
