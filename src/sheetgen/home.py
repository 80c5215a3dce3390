"""Where sheetgen keeps a user's takes and songs."""

import os
import sys
from pathlib import Path


def data_home() -> Path:
    """`SHEETGEN_HOME`, else the platform's folder for application data. It may not exist yet."""
    if chosen := os.environ.get("SHEETGEN_HOME"):
        return Path(chosen).expanduser()
    if sys.platform == "win32":
        base = Path(os.environ.get("LOCALAPPDATA") or Path.home() / "AppData" / "Local")
    elif sys.platform == "darwin":
        base = Path.home() / "Library" / "Application Support"
    else:
        base = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share")
    return base / "sheetgen"
