"""Lay out real strumming for `sheetgen evaluate live`: python strums.py DATASET OUT_DIR

DATASET is that folder of github.com/Klangio/KLANGIO-GST-MM-T, which marks each strum and no chords. The
offline engine names the triads, so they are model-labelled; each change moves to the nearest marked strum.
"""

import shutil
import sys
from itertools import pairwise
from pathlib import Path

import sheetgen


def main(dataset: Path, out_dir: Path) -> None:
    out_dir.mkdir(parents=True, exist_ok=True)
    for marks in sorted(dataset.glob("*.strums")):
        audio = shutil.copyfile(marks.with_name(f"{marks.stem}_phone.wav"), out_dir / f"{marks.stem}.wav")
        strums_s = [float(line.split()[0]) for line in marks.read_text().splitlines()]
        song = sheetgen.transcribe(audio, beats=False)
        changes = {
            min((abs(time_s - span.start_s), time_s) for time_s in strums_s)[1]: span.label.partition("/")[0]
            for span in song.chords
        }
        edges = pairwise([*changes.items(), (song.duration_s, "")])
        rows = (f"{start_s}\t{end_s}\t{label}\n" for (start_s, label), (end_s, _) in edges)
        audio.with_suffix(".lab").write_text("".join(rows))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
