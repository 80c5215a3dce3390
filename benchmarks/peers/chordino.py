"""Run the NNLS Chroma plugin as a black box. benchmarks/field.py makes its environment.

python chordino.py labels OUT_DIR AUDIO...    Chordino's chords, as OUT_DIR/<stem>.lab
python chordino.py chroma OUT_DIR AUDIO...    the plugin's bass and treble chroma, as <stem>.npy
"""

import os
import re
import sys
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import soundfile
import vamp

HARTE = {"": "maj", "m": "min", "m7": "min7", "6": "maj6", "m6": "min6", "m7b5": "hdim7"}
DEGREES = ["1", "b2", "2", "b3", "3", "4", "b5", "5", "b6", "6", "b7", "7"]
SETTINGS = {"rollon": 1}  # as for the Billboard release


def pitch_class(name: str) -> int:
    return "C D EF G A B".index(name[0]) + name.count("#") - name.count("b")


def harte(symbol: str) -> str:
    match = re.fullmatch(r"([A-G][#b]?)([^/]*)(?:/(.+))?", symbol)
    if not match:
        return "N"
    root, quality, bass = match.groups()
    slash = "/" + DEGREES[(pitch_class(bass) - pitch_class(root)) % 12] if bass else ""
    return f"{root}:{HARTE.get(quality, quality)}{slash}"


def main(what: str, out_dir: str, *recordings: str) -> None:
    package = find_spec("chord_extractor")  # importing it would load librosa, and slow the peer down
    os.environ["VAMP_PATH"] = str(Path(package.origin).parent / "_lib")
    Path(out_dir).mkdir(parents=True, exist_ok=True)
    for path in map(Path, recordings):
        samples, rate_hz = soundfile.read(path, dtype="float32", always_2d=True)
        mono = samples @ np.full(samples.shape[1], 1 / samples.shape[1], np.float32)
        if what == "chroma":
            result = vamp.collect(mono, rate_hz, "nnls-chroma:nnls-chroma", "bothchroma", SETTINGS)
            np.save(Path(out_dir, f"{path.stem}.npy"), result["matrix"][1])
            continue
        changes = vamp.collect(mono, rate_hz, "nnls-chroma:chordino", parameters=SETTINGS)["list"]
        times_s = [float(change["timestamp"]) for change in changes] + [len(mono) / rate_hz]
        rows = zip(times_s, times_s[1:], changes, strict=False)
        lines = [
            f"{start:.3f}\t{end:.3f}\t{harte(c['label'])}\n" for start, end, c in rows if end > start + 1e-3
        ]
        Path(out_dir, f"{path.stem}.lab").write_text("".join(lines))


if __name__ == "__main__":
    main(*sys.argv[1:])
