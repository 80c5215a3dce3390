"""`sheetgen evaluate lyrics`: word times, or recognised words, against songs that people have timed."""

import argparse
from pathlib import Path

from sheetgen.cli.console import progress


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("roots", nargs="+", type=Path, metavar="DIR", help="a folder of songs, as in docs/lyrics.md")
    add("--split", choices=("test", "tune", "all"), default="test", help="(default: test)")
    add("--auto", action="store_true", help="score recognition, beside the same model on the mixture")
    add("--align-model", metavar="NAME", help="a CTC speech model; none scores the base install")
    add("--speech-model", metavar="NAME", help="a Whisper model for --auto")


def run(args: argparse.Namespace) -> int:
    from sheetgen.evaluation import lyrics

    rows = {}
    for song in lyrics.timed_songs(args.roots, args.split):
        progress(song.name)
        if args.auto:
            rows[song.name] = lyrics.recognition_scores(song, args.align_model, args.speech_model)
        else:
            rows[song.name] = lyrics.timing_scores(song, args.align_model)
    progress()
    print(lyrics.table(rows), end="")
    return 0
