"""`sheetgen transcribe`, which is also `python infer.py`."""

import argparse
from pathlib import Path

from sheetgen.cli.console import progress, report
from sheetgen.cli.naming import distinct_names
from sheetgen.cli.views import add_view_arguments, print_sheet, retitled, view_from
from sheetgen.errors import SheetgenError
from sheetgen.sheet.formats import FORMATS, format_of, save
from sheetgen.song import Song


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("recordings", nargs="+", type=Path, metavar="RECORDING", help="audio or video files")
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
    add_view_arguments(parser)


def _outputs(args: argparse.Namespace, names: list[str]) -> list[list[Path]]:
    """The files to write for each recording, checked before any work is done."""
    if args.output and len(names) > 1:
        raise SheetgenError("-o takes one recording; for several, use --out-dir DIR --format LIST")
    words = [Path(args.lyrics)] if args.lyrics not in (None, "auto", "none") else []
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
    inputs = {path.resolve() for path in args.recordings + words}
    for path in (path for paths in outputs for path in paths):
        format_of(path)
        if path.resolve() in inputs:
            raise SheetgenError(f"{path}: this would overwrite a file being read; choose another name")
    return outputs


def _transcribe(
    args: argparse.Namespace, path: Path, stems_dir: Path | None, files: list[Path], place: str
) -> Song:
    from sheetgen.pipeline import transcribe

    wordless = files and all(format_of(file) == "lab" for file in files)
    try:
        return transcribe(
            path,
            engine=args.engine,
            matcher=args.matcher,
            model=args.model,
            separate=args.separate,
            stems_dir=stems_dir,
            beats=args.beats,
            tempo_bpm=args.tempo,
            meter=args.meter,
            downbeat_s=args.downbeat,
            lyrics="none" if wordless and args.lyrics is None else args.lyrics,
            language=args.language,
            align_model=args.align_model,
            speech_model=args.speech_model,
            melody=args.melody,
            progress=lambda doing: progress(f"{place}{doing}  {path.name}"),
        )
    finally:
        progress()


def run(args: argparse.Namespace) -> int:
    view, names = view_from(args), distinct_names(args.recordings)
    outputs, batch = _outputs(args, names), len(names) > 1
    from sheetgen.chords.lstm import load_chord_model
    from sheetgen.pipeline import check_settings

    check_settings(args.engine, args.matcher, args.model, args.beats, (args.tempo, args.meter, args.downbeat))
    if args.model:
        load_chord_model(args.model)  # a bad one is reported once, not for each recording
    status = 0
    for number, (path, name, files) in enumerate(zip(args.recordings, names, outputs, strict=True), 1):
        try:
            stems_dir = args.stems / name if args.stems and batch else args.stems
            song = retitled(
                _transcribe(args, path, stems_dir, files, f"{number}/{len(names)} " * batch), args
            )
            for file in files:
                save(song, file, view)
            if not files:
                print("\n" * (number > 1), end="")
                print_sheet(song, view)
        except SheetgenError as error:
            report(f"error: {error}")
            status = 1
    return status
