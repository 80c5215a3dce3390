"""`sheetgen evaluate beats`: F-measures of beats and downbeats on labelled recordings."""

import argparse
from pathlib import Path

from sheetgen.cli.console import progress


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "root", type=Path, metavar="DIR", help="GTZAN with its labels, or another set of docs/rhythm.md"
    )
    parser.add_argument(
        "--model",
        type=Path,
        metavar="ONNX",
        help="a network that train.py exported, in place of the shipped one",
    )
    parser.add_argument(
        "--peer",
        type=Path,
        action="append",
        default=[],
        metavar="DIR",
        help="another program's results, NAME.beats with lines of 'seconds [position]'; may be repeated",
    )
    parser.add_argument("--no-chords", action="store_true", help="find the bars without the chord changes")


def run(args: argparse.Namespace) -> int:
    from sheetgen.evaluation import beats

    recordings = beats.recordings_to_score(args.root)
    methods = {"sheetgen": beats.our_method(args.model, not args.no_chords)}
    for folder in args.peer:
        methods[f"{folder}/" if folder.name in methods else folder.name] = beats.peer_method(folder)
    results: dict[str, list[beats.Score]] = {name: [] for name in methods}
    for number, recording in enumerate(recordings, 1):
        progress(f"{number}/{len(recordings)} {recording.name}")
        for name, method in methods.items():
            results[name].append(beats.score(recording, method(recording)))
    progress()
    print(beats.table(results), end="")
    return 0
