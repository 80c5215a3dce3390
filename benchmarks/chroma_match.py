"""Our chroma against the plugin's: python chroma_match.py PLUGIN_DIR AUDIO...

PLUGIN_DIR is what `peers/chordino.py chroma` wrote for the same 44.1 kHz recordings.
"""

import sys
from pathlib import Path

import numpy as np

from sheetgen.audio.convert import load_mono
from sheetgen.chords.chroma import RATE_HZ, STEP_SAMPLES, WINDOW_SAMPLES, chromagram


def frame_correlations(path: Path, plugin_dir: Path) -> np.ndarray:
    """Pearson's r over the 24 values of each frame in which the plugin hears anything."""
    # The plugin's first window starts with the file, where ours is centred on its start.
    ours = chromagram(load_mono(path, RATE_HZ)[(WINDOW_SAMPLES + STEP_SAMPLES) // 2 :]).values
    theirs = np.load(plugin_dir / f"{path.stem}.npy")
    frames = min(len(ours), len(theirs) // 2)
    theirs = np.roll(theirs[: 2 * frames].reshape(frames, 2, 2, 12).mean(axis=1), -3, axis=2).reshape(
        frames, 24
    )
    a, b = (x[theirs.any(axis=1)] for x in (ours[:frames], theirs))
    a, b = a - a.mean(axis=1, keepdims=True), b - b.mean(axis=1, keepdims=True)
    return (a * b).sum(axis=1) / (np.linalg.norm(a, axis=1) * np.linalg.norm(b, axis=1) + 1e-12)


if __name__ == "__main__":
    plugin_dir, *recordings = map(Path, sys.argv[1:])
    means = [frame_correlations(path, plugin_dir).mean() for path in recordings]
    print(
        f"mean frame correlation {np.mean(means):.3f} over {len(means)} songs; the worst has {min(means):.3f}"
    )
