"""A Song made ready for a staff: beats from its first note to its last, and a key."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from statistics import median

import numpy as np

from sheetgen.sheet.bars import Meter, meter_of
from sheetgen.sheet.harmony import timed_chords
from sheetgen.sheet.score.paths import steady_path
from sheetgen.sheet.score.pulse import find_pulse
from sheetgen.song import Beat, KeySpan, Note, Song
from sheetgen.theory.chord import parse_harte
from sheetgen.theory.key import Key

LONGEST_BEAT = 2.5  # of the usual one; a longer wait is filled with beats
KEY_CHANGE = 28.0  # in nats: about eight bars in another key
# The chance that a bar has each semitone above the tonic (Temperley, Music and Probability, 2007).
_PROFILES = {
    "major": (0.748, 0.060, 0.488, 0.082, 0.670, 0.460, 0.096, 0.715, 0.104, 0.366, 0.057, 0.400),
    "minor": (0.712, 0.084, 0.474, 0.618, 0.049, 0.460, 0.105, 0.747, 0.404, 0.067, 0.133, 0.330),
}


def barred(song: Song) -> Song:
    chords = [(span, chord) for span in song.chords if (chord := parse_harte(span.label))]
    beats, meter = song.beats, meter_of(song)
    if len(beats) < 2:
        basses = [Note(span.start_s, span.end_s, 36 + chord.root) for span, chord in chords]
        beats, meter = find_pulse([*song.notes, *basses], meter if song.meter else None, song.tempo_bpm)
    beat_s = median(b.time_s - a.time_s for a, b in pairwise(beats))
    spans = [(part.start_s, part.end_s) for part in song.notes]
    spans += [(word.start_s, word.end_s) for line in song.lyrics for word in line.words]
    spans += [(span.start_s + beat_s / 2, span.end_s - beat_s) for span, _ in chords]
    start_s = min((start_s for start_s, _ in spans), default=beats[0].time_s)
    end_s = max((max(span) for span in spans), default=start_s)
    beats = _unbroken(beats, meter, beat_s, start_s, end_s)
    tempo_bpm = song.tempo_bpm if song.tempo_bpm and len(song.beats) > 1 else 60 / beat_s
    song = replace(song, beats=beats, meter=str(meter), tempo_bpm=tempo_bpm)
    return song if song.keys or timed_chords(song) or not song.notes else replace(song, keys=_keys(song))


def _unbroken(
    beats: Sequence[Beat], meter: Meter, beat_s: float, start_s: float, end_s: float
) -> tuple[Beat, ...]:
    """Counted on through pauses, back to the start, and to the end of a bar."""
    found = [beats[0]]
    while found[-1].time_s > start_s:
        found.append(Beat(found[-1].time_s - beat_s, (found[-1].position - 2) % meter.beats + 1))
    found.reverse()

    def count_on(step_s: float) -> None:
        position = found[-1].position
        found.append(Beat(found[-1].time_s + step_s, position + 1 if position < meter.beats else 1))

    for beat in beats[1:]:
        wait_s = beat.time_s - found[-1].time_s
        count = round(wait_s / beat_s) if wait_s > LONGEST_BEAT * beat_s else 1
        for _ in range(count - 1):
            count_on(wait_s / count)
        found.append(beat)
    while found[-1].time_s < end_s or found[-1].position < meter.beats:
        count_on(beat_s)
    return tuple(found)


def _keys(song: Song) -> tuple[KeySpan, ...]:
    starts_s = [beat.time_s for index, beat in enumerate(song.beats) if beat.position == 1 or not index]
    held_s = np.zeros((len(starts_s), 12))
    for note in song.notes:
        bar = max(0, bisect_right(starts_s, note.start_s + 0.05) - 1)
        held_s[bar, note.midi % 12] += min(max(note.end_s - note.start_s, 0.1), 1)
    present = np.minimum(1, 3 * held_s / (held_s.max(1, keepdims=True) + 1e-9))
    keys = [Key("C", mode).transposed(tonic) for mode in _PROFILES for tonic in range(12)]
    chances = np.array([np.roll(profile, tonic) for profile in _PROFILES.values() for tonic in range(12)])
    costs = -(present @ np.log(chances.T) + (1 - present) @ np.log(1 - chances.T))
    last_s = song.notes[-1].start_s
    home = min(note.midi for note in song.notes if note.start_s > last_s - 0.1) % 12
    costs[-1, [home, 12 + home]] -= 1  # a piece tends to end on its tonic
    costs[0] += [0.1 * abs(key.signature) for key in keys]
    runs = groupby(zip(steady_path(costs, KEY_CHANGE), [0.0, *starts_s[1:]], strict=True), lambda bar: bar[0])
    changes = [next(run) for _, run in runs]
    ends_s = [start_s for _, start_s in changes[1:]] + [max(song.duration_s, changes[-1][1])]
    return tuple(
        KeySpan(start_s, end_s, keys[index].tonic, keys[index].mode)
        for (index, start_s), end_s in zip(changes, ends_s, strict=True)
    )
