"""POP909-CL: piano arrangements as MIDI, whose second track spells the chords in blocks."""

import csv
import tarfile
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from sheetgen.data.chords.track import song_of
from sheetgen.data.score import Part, Score, read_midi
from sheetgen.errors import SheetgenError
from sheetgen.song import ChordSpan
from sheetgen.theory.chord import QUALITIES, UNKNOWN_CHORD, Chord

MISALIGNED = ("518", "620")  # as flagged by the set's authors


def _label(pitches: list[int]) -> str:
    """The lowest note is the bass; where two names fit (C6, Am7), it is the root too."""
    bass, notes = min(pitches) % 12, {pitch % 12 for pitch in pitches}
    for root in sorted(notes, key=lambda note: (note - bass) % 12):
        for quality, intervals in QUALITIES.items():
            if {(root + interval) % 12 for interval in intervals} == notes and not quality.endswith("6"):
                return Chord(root, quality, (bass - root) % 12).label
    return UNKNOWN_CHORD


def _chords(blocks: Part) -> list[ChordSpan]:
    groups = [list(notes) for _, notes in groupby(blocks.notes, key=lambda note: round(note.start_s, 2))]
    return [
        ChordSpan(notes[0].start_s, notes[0].end_s, _label([note.pitch for note in notes]))
        for notes in groups
    ]


def read_pop909(root: Path) -> Iterator[tuple[str, Score]]:
    """The training songs of a folder of `NNN.mid`, or of one with `midi.tar.xz` and `index.csv`."""
    if (root / "midi.tar.xz").is_file():
        with (
            (root / "index.csv").open(encoding="utf-8") as index,
            tarfile.open(root / "midi.tar.xz") as archive,
        ):
            wanted = {row["id"] for row in csv.DictReader(index) if row["split"] == "train"}
            members = ((Path(member.name).stem, archive.extractfile(member)) for member in archive)
            files = {name: file.read() for name, file in members if file and name in wanted}
    else:
        files = {path.stem: path.read_bytes() for path in root.rglob("*.mid")}
    if not files:
        raise SheetgenError(f"{root}: no MIDI files; name the POP909_processed folder of POP909-CL")
    for name in sorted(files.keys() - set(MISALIGNED)):
        parts = read_midi(files[name])
        if len(parts) == 2:
            yield name, Score(parts[:1], song_of(_chords(parts[1])))
