"""Lay out the jim2012Chords clips for `sheetgen evaluate chords`: python single_chords.py CLIPS OUT_DIR

A clip's folder names its chord, and the label covers the part within 25 dB of its loudest. All 400 clips
of Other_Instruments are taken, and every tenth of Guitar_Only's 2,000.
"""

import shutil
import sys
from pathlib import Path

import numpy as np

from sheetgen.audio.convert import load_mono

RATE_HZ, FRAME_SAMPLES = 8000, 160


def sounding_s(path: Path) -> tuple[float, float]:
    samples = load_mono(path, RATE_HZ)
    levels = samples[: len(samples) // FRAME_SAMPLES * FRAME_SAMPLES].reshape(-1, FRAME_SAMPLES).std(axis=1)
    loud = np.flatnonzero(levels > levels.max() * 10 ** (-25 / 20))
    return loud[0] * FRAME_SAMPLES / RATE_HZ, (loud[-1] + 1) * FRAME_SAMPLES / RATE_HZ


def main(clips: Path, out_dir: Path) -> None:
    out_dir.mkdir(parents=True, exist_ok=True)
    for path in sorted(clips.glob("Guitar_Only/*/*0.wav")) + sorted(
        clips.glob("Other_Instruments/*/*/*.wav")
    ):
        chord, name = path.parent.name, "-".join(path.relative_to(clips).with_suffix("").parts[-3:])
        start_s, end_s = sounding_s(path)
        shutil.copyfile(path, out_dir / f"{name}.wav")
        label = f"{chord[0].upper()}:{'min' if chord.endswith('m') else 'maj'}"
        (out_dir / f"{name}.lab").write_text(f"{start_s}\t{end_s}\t{label}\n")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
