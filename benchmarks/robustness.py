"""For how much of a song the chords stay the same when it is altered: python robustness.py AUDIO...

Needs ffmpeg. "Same label" counts sevenths and the bass note too.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

import sheetgen
from sheetgen.theory.chord import QUALITIES, parse_harte

ALTERATIONS = {  # file name -> ffmpeg's flags, and how much longer the song gets
    "A = 432 Hz.wav": ("-af aresample=44000,asetrate=43200", 440 / 432),
    "64 kbit.mp3": ("-b:a 64k", 1.0),
    "30 dB quieter.wav": ("-af volume=-30dB", 1.0),
}


def chords_at(song: sheetgen.Song, times_s: np.ndarray) -> list:
    rows = np.searchsorted([span.start_s for span in song.chords], times_s, side="right") - 1
    return [parse_harte(song.chords[row].label) for row in rows]


def shares(song: sheetgen.Song, altered: sheetgen.Song, stretch: float) -> tuple[float, float]:
    times_s = np.arange(0, song.duration_s, 0.01)
    pairs = list(zip(chords_at(song, times_s), chords_at(altered, times_s * stretch), strict=True))
    triads = [[chord and (chord.root, QUALITIES[chord.quality][:3]) for chord in pair] for pair in pairs]
    return np.mean([a == b for a, b in triads]), np.mean([a == b for a, b in pairs])


def main(recordings: list[str]) -> None:
    results = {name: [] for name in ALTERATIONS}
    with tempfile.TemporaryDirectory() as folder:
        for path in recordings:
            song = sheetgen.transcribe(path)
            for name, (flags, stretch) in ALTERATIONS.items():
                altered = Path(folder, name)
                subprocess.run(
                    ["ffmpeg", "-v", "error", "-y", "-i", path, "-vn", *flags.split(), altered], check=True
                )
                results[name].append(shares(song, sheetgen.transcribe(altered), stretch))
    for name, rows in results.items():
        (triad, label), (worst_triad, worst_label) = 100 * np.mean(rows, axis=0), 100 * np.min(rows, axis=0)
        print(f"{Path(name).stem}: same triad {triad:.1f}% (worst song {worst_triad:.1f}%),", end=" ")
        print(f"same label {label:.1f}% ({worst_label:.1f}%)")


if __name__ == "__main__":
    main(sys.argv[1:])
