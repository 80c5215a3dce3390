"""Run madmom's chord network, in an environment of its own: python madmom_chords.py OUT_DIR AUDIO..."""

import sys
from pathlib import Path

from madmom.features.chords import CNNChordFeatureProcessor, CRFChordRecognitionProcessor

if __name__ == "__main__":
    out_dir, *recordings = map(Path, sys.argv[1:])
    out_dir.mkdir(parents=True, exist_ok=True)
    features, decode = CNNChordFeatureProcessor(), CRFChordRecognitionProcessor()
    for path in recordings:
        lines = (f"{start:.3f}\t{end:.3f}\t{label}\n" for start, end, label in decode(features(str(path))))
        (out_dir / f"{path.stem}.lab").write_text("".join(lines))
