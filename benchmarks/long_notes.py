"""Peak memory of `sheetgen notes` on a long input: python long_notes.py RECORDING MINUTES..."""

import sys
import wave
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from paired import measure

from sheetgen.audio.convert import load_mono

RATE_HZ = 22050

if __name__ == "__main__":
    samples = (np.clip(load_mono(Path(sys.argv[1]), RATE_HZ), -1, 1) * 32767).astype("<i2")
    for minutes in map(float, sys.argv[2:]):
        with TemporaryDirectory() as folder:
            with wave.open(f"{folder}/long.wav", "wb") as file:
                file.setparams((1, 2, RATE_HZ, 0, "NONE", ""))
                for left in range(round(minutes * 60 * RATE_HZ), 0, -len(samples)):
                    file.writeframes(samples[:left].tobytes())
            _, cpu_s, peak_mb = measure(
                f"sheetgen notes {folder}/long.wav -o {folder}/a.mid -o {folder}/a.csv"
            )
            notes = len(Path(folder, "a.csv").read_text().splitlines()) - 1
        print(f"{minutes:g} min: {notes} notes, {cpu_s:.0f} s of processor, {peak_mb:.0f} MB", flush=True)
