"""`sheetgen render`: print a saved or corrected song again, without its audio."""

import argparse
from dataclasses import replace
from pathlib import Path

from sheetgen.cli.views import add_view_arguments, print_sheet, retitled, view_from
from sheetgen.errors import SheetgenError
from sheetgen.sheet.formats import FORMATS, format_of, load, save


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("song", type=Path, help="a .json, .cho, .jams or .lab file")
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help=f"write here instead of to the screen; may be repeated (.{', .'.join(FORMATS)})",
    )
    add_view_arguments(parser)


def run(args: argparse.Namespace) -> int:
    view = view_from(args)
    for path in args.output:
        format_of(path)
    song = load(args.song)
    for path in args.output:
        format_of(path, score=bool(song.instrument))
        if path.exists() and path.samefile(args.song):
            raise SheetgenError(f"{path}: this would overwrite the file being read; choose another name")
    song = retitled(replace(song, title=song.title or args.song.stem), args)
    for path in args.output:
        save(song, path, view)
    if not args.output:
        print_sheet(song, view)
    return 0
