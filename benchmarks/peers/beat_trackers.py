"""Write a peer's beats for `sheetgen evaluate beats --peer OUT`, with the peer's default settings.

    python beat_trackers.py librosa|madmom OUT WAV...

It does not import sheetgen, so madmom can live in an environment of its own.
"""

import sys
from collections.abc import Callable
from pathlib import Path

Tracker = Callable[[str], list[str]]


def librosa_tracker() -> Tracker:
    import librosa

    def track(path: str) -> list[str]:
        samples, rate_hz = librosa.load(path)
        return [f"{time_s:.3f}" for time_s in librosa.beat.beat_track(y=samples, sr=rate_hz, units="time")[1]]

    return track


def madmom_tracker() -> Tracker:
    from madmom.features.downbeats import DBNDownBeatTrackingProcessor, RNNDownBeatProcessor

    network, decoder = RNNDownBeatProcessor(), DBNDownBeatTrackingProcessor(beats_per_bar=[3, 4], fps=100)
    return lambda path: [f"{time_s:.3f} {position:.0f}" for time_s, position in decoder(network(path))]


if __name__ == "__main__":
    peer, out, *paths = sys.argv[1:]
    tracker = {"librosa": librosa_tracker, "madmom": madmom_tracker}[peer]()
    Path(out).mkdir(parents=True, exist_ok=True)
    for path in paths:
        Path(out, f"{Path(path).stem}.beats").write_text("".join(f"{line}\n" for line in tracker(path)))
