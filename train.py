"""`python train.py experiment=NAME [SETTING=VALUE ...]`; the settings are in conf/."""

import sys
from pathlib import Path

from sheetgen.cli.train import main

if __name__ == "__main__":
    sys.exit(main(Path(__file__).parent / "conf"))
