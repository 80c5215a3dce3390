"""`sheetgen transcribe`, which is also `python infer.py`."""

import argparse
from pathlib import Path
from typing import Any

from sheetgen.cli.console import progress, report
from sheetgen.cli.naming import named_recordings
from sheetgen.cli.views import add_view_arguments, print_sheet, retitled, view_from
from sheetgen.errors import SheetgenError
from sheetgen.sheet.formats import FORMATS, format_of, save
from sheetgen.sheet.view import View
from sheetgen.song import Song

LYRICS_WORDS = ("auto", "none")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "recordings", nargs="+", type=Path, metavar="RECORDING", help="audio or video files, or folders"
    )
    add = parser.add_argument_group("where the sheet goes (default: the screen)").add_argument
    add(
        "-o",
        "--output",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help=f"may be repeated; the extension names the format (.{', .'.join(FORMATS)})",
    )
    add("--out-dir", type=Path, metavar="DIR", help="a file for each recording and format")
    add("--format", metavar="LIST", help="for --out-dir, such as lab,json (default: txt)")
    add("--stems", type=Path, metavar="DIR", help="save vocals, drums, bass and other too")
    add = parser.add_argument_group("how the song is heard").add_argument
    add(
        "--engine",
        choices=("lstm", "pcp"),
        default="lstm",
        help="pcp is the classical baseline (default: lstm)",
    )
    add("--matcher", choices=("weighted", "nearest", "exact"), help="of the pcp engine (default: weighted)")
    add("--model", type=Path, metavar="ONNX", help="a chord model that train.py exported")
    add(
        "--separate",
        action=argparse.BooleanOptionalAction,
        default=False,
        help="take the vocals out before reading the chords (default: no)",
    )
    add("--no-beats", dest="beats", action="store_false", help="chords by time, without bars or sections")
    add("--tempo", type=float, metavar="BPM", help="overrule the tempo")
    add("--meter", metavar="4/4|3/4|6/8", help="overrule the metre")
    add("--downbeat", type=float, metavar="SECONDS", help="a time at which a bar begins")
    add = parser.add_argument_group("what is sung").add_argument
    add(
        "--lyrics",
        metavar="FILE|auto|none",
        help="a text or .lrc file; auto writes them down by ear (default: those in the recording's tags)",
    )
    add("--language", metavar="CODE", help="of the lyrics, such as es (default: guessed)")
    add("--align-model", metavar="NAME", help="a CTC speech model that times the words, or none")
    add("--speech-model", metavar="NAME", help="a Whisper model for --lyrics auto")
    add("--melody", action="store_true", help="write down the sung notes, for a lead sheet")
    add = parser.add_argument_group("many recordings").add_argument
    add("--jobs", type=int, metavar="N", help="how many at once (default: one for each core)")
    add("--redo", action="store_true", help="make the sheets in --out-dir again, though they are done")
    add("--ray", metavar="ADDRESS", help="spread them over this Ray cluster")
    add_view_arguments(parser)


def _outputs(args: argparse.Namespace, named: list[tuple[Path, str]]) -> list[list[Path]]:
    """The files to write for each recording, checked before any work is done."""
    recordings, names = zip(*named, strict=True)
    if args.output and len(names) > 1:
        raise SheetgenError("-o takes one recording; for several, use --out-dir DIR --format LIST")
    words = [Path(args.lyrics)] if args.lyrics not in (None, *LYRICS_WORDS) else []
    if words and len(names) > 1:
        raise SheetgenError("a lyrics file goes with one recording; for several, use tags or --lyrics auto")
    if args.format is not None and args.out_dir is None:
        raise SheetgenError("--format goes with --out-dir; add --out-dir DIR, or name a file with -o")
    formats = [word.strip().lstrip(".").lower() for word in (args.format or "txt").split(",") if word.strip()]
    for word in formats or [""]:
        if word not in FORMATS:
            raise SheetgenError(f"--format {word!r} names no format; use {', '.join(FORMATS)}")
    outputs = [
        args.output + [args.out_dir / f"{name}.{word}" for word in formats if args.out_dir] for name in names
    ]
    inputs = {path.resolve() for path in (*recordings, *words)}
    for path in (path for paths in outputs for path in paths):
        format_of(path)
        if path.resolve() in inputs:
            raise SheetgenError(f"{path}: this would overwrite a file being read; choose another name")
    return outputs


def _settings(args: argparse.Namespace, stems_dir: Path | None, files: list[Path]) -> dict[str, Any]:
    wordless = files and all(format_of(file) == "lab" for file in files)
    same = "engine matcher model separate beats meter language align_model speech_model melody"
    return {name: getattr(args, name) for name in same.split()} | {
        "stems_dir": stems_dir,
        "tempo_bpm": args.tempo,
        "downbeat_s": args.downbeat,
        "lyrics": "none" if wordless and args.lyrics is None else args.lyrics,
    }


def _check(args: argparse.Namespace) -> None:
    """A bad setting is reported once, not for each recording."""
    from sheetgen.chords.ensemble import load_networks
    from sheetgen.pipeline import check_settings

    check_settings(args.engine, args.matcher, args.model, args.beats, (args.tempo, args.meter, args.downbeat))
    if args.jobs is not None and args.jobs < 1:
        raise SheetgenError(f"--jobs {args.jobs} would do nothing; give 1 or more")
    if args.ray and (args.stems or args.model or args.lyrics not in (None, *LYRICS_WORDS)):
        raise SheetgenError("--ray sends only the recordings; leave out --stems, --model and a lyrics file")
    if args.model:
        load_networks(args.model)


def _deliver(song: Song, files: list[Path], view: View) -> None:
    for file in files:
        save(song, file, view)
    if not files:
        print_sheet(song, view)


def _one(args: argparse.Namespace, path: Path, files: list[Path], view: View) -> int:
    from sheetgen.pipeline import transcribe

    try:
        settings = _settings(args, args.stems, files)
        song = transcribe(path, progress=lambda doing: progress(f"{doing}  {path.name}"), **settings)
    finally:
        progress()
    _deliver(retitled(song, args), files, view)
    return 0


def _many(
    args: argparse.Namespace, named: list[tuple[Path, str]], outputs: list[list[Path]], view: View
) -> int:
    from sheetgen.batch.done import is_done, mark_done
    from sheetgen.batch.job import Job
    from sheetgen.cli.many import run_jobs

    todo: list[tuple[Job, list[Path], str]] = []
    for (path, name), files in zip(named, outputs, strict=True):
        job = Job(path, _settings(args, args.stems and args.stems / name, files))
        recipe = repr((job.settings | {"lyrics": args.lyrics}, view, args.title, args.artist))
        if args.redo or not is_done(path, files, recipe):
            todo.append((job, files, recipe))
    if skipped := len(named) - len(todo):
        report(f"{skipped} of {len(named)} are already done, and skipped; --redo makes them again")

    def deliver(number: int, song: Song) -> None:
        job, files, recipe = todo[number]
        print("\n" * (number > 0 and not files), end="")
        _deliver(retitled(song, args), files, view)
        for file in files:
            mark_done(job.path, file, recipe)

    return run_jobs([job for job, _, _ in todo], args, deliver, in_order=not args.out_dir) if todo else 0


def run(args: argparse.Namespace) -> int:
    view, named = view_from(args), named_recordings(args.recordings, args.stems)
    outputs = _outputs(args, named)
    _check(args)
    if len(named) == 1 and named[0][0] == args.recordings[0] and not args.ray:
        return _one(args, named[0][0], outputs[0], view)
    return _many(args, named, outputs, view)
