import os
import shutil
import signal
import subprocess
from pathlib import Path

import pytest

REPO = Path(__file__).parents[1]
DATA = Path(os.environ.get("SHEETGEN_DATA", REPO.parent / "shared" / "data"))

# A background job ignores Ctrl-C, and so would the commands that the tests interrupt.
signal.signal(signal.SIGINT, signal.default_int_handler)


def _absent(reason):
    """CI has every tool and data set, so there a missing one is a failure."""
    (pytest.fail if os.environ.get("SHEETGEN_NO_SKIPS") else pytest.skip)(reason)


@pytest.fixture(scope="session", autouse=True)
def own_home(tmp_path_factory):
    """No test touches the user's own takes and songs."""
    os.environ["SHEETGEN_HOME"] = str(tmp_path_factory.mktemp("home"))


@pytest.fixture(scope="session")
def absent():
    """absent(reason) skips the test."""
    return _absent


@pytest.fixture(scope="session")
def repo():
    return REPO


@pytest.fixture(scope="session")
def real_data():
    """real_data("guitarset-sample") is that path under SHEETGEN_DATA, or the test is skipped."""

    def find(name):
        if not (DATA / name).exists():
            _absent(f"needs the data set {name}; set SHEETGEN_DATA to the folder that holds it")
        return DATA / name

    return find


@pytest.fixture(scope="session")
def tool():
    """tool("ffmpeg") is that program's or system file's path, or the test is skipped."""

    def find(name):
        found = name if Path(name).is_absolute() and Path(name).exists() else shutil.which(name)
        if not found:
            _absent(f"needs {name}, which is not installed")
        return found

    return find


@pytest.fixture(scope="session")
def ffmpeg(tool):
    """ffmpeg("-i", source, target) runs that program."""

    def run(*words):
        subprocess.run([tool("ffmpeg"), "-v", "error", *words], check=True)

    return run
