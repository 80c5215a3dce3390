"""A recording in, a Song out. The only place that knows the order of the stages."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from itertools import pairwise
from pathlib import Path

from sheetgen.audio.convert import resample
from sheetgen.audio.decode import open_recording
from sheetgen.audio.tape import Mono, Tape, blocks_of
from sheetgen.chords import baseline, hmm, lstm, pcp
from sheetgen.chords.chroma import RATE_HZ
from sheetgen.chords.ensemble import Networks, load_networks
from sheetgen.chords.evidence import Evidence, Times
from sheetgen.chords.keys import find_keys
from sheetgen.chords.repeats import with_repeats_heard
from sheetgen.chords.spectral.opinion import with_spectrum_heard
from sheetgen.errors import SheetgenError
from sheetgen.form.likeness import Array, texture
from sheetgen.form.sections import Form, bar_lines, beat_edges_s, find_form
from sheetgen.intake import Progress, Sound, read_sound
from sheetgen.lyrics.find import Settings
from sheetgen.rhythm import activations
from sheetgen.rhythm.decode import Rhythm, find_rhythm
from sheetgen.rhythm.overrides import check_overrides
from sheetgen.sheet.harmony import respell, timed_chords
from sheetgen.singing import wish_for, with_singing
from sheetgen.song import KeySpan, Song
from sheetgen.theory.chord import NO_CHORD
from sheetgen.theory.key import guess_key

ENGINES = ("lstm", "pcp")
SHORTEST_S = 0.01

Location = str | os.PathLike[str]
Overrides = tuple[float | None, str | None, float | None]  # tempo, metre and downbeat


def transcribe(
    path: Location,
    *,
    engine: str = "lstm",
    matcher: str | None = None,
    model: Location | None = None,
    separate: bool = False,
    stems_dir: Location | None = None,
    beats: bool = True,
    tempo_bpm: float | None = None,
    meter: str | None = None,
    downbeat_s: float | None = None,
    lyrics: Location | None = None,
    language: str | None = None,
    align_model: str | None = None,
    speech_model: str | None = None,
    melody: bool = False,
    progress: Progress | None = None,
) -> Song:
    """Find a recording's chords, key, bars and sections, and its lyrics and melody.

    engine: "lstm", or "pcp" for the template baseline, whose `matcher` is "weighted", "nearest" or "exact".
    model: an ONNX file from `train.py experiment=chord_lstm` or `chord_spectrum`, in place of that one.
    separate: read the chords from the song without its vocals. `stems_dir` saves the four stems.
    beats: False leaves out bars and sections, and lets chords change at any time.
    tempo_bpm, meter, downbeat_s: overrule what is heard.
    lyrics: a text or .lrc file; "auto" to recognise them; "none". By default, those in the recording's tags.
    language: of the lyrics, such as "es". By default it is guessed.
    align_model, speech_model: a CTC model and a Whisper model, each a Hugging Face name or a folder.
    melody: write down the sung notes too.
    progress: is called with a few words on what is being done.

    Bad input raises SheetgenError. A cut-off file gives what is there, with a SheetgenWarning.
    """
    check_settings(engine, matcher, model, beats, (tempo_bpm, meter, downbeat_s))
    say = progress or (lambda _: None)
    networks = load_networks(Path(model) if model else None) if engine == "lstm" else None
    with open_recording(Path(path)) as recording:
        wish = wish_for(recording, lyrics, Settings(language, align_model, speech_model), melody)
        stems = Path(stems_dir) if stems_dir else None
        sound = read_sound(recording, say, without_vocals=separate, stems_dir=stems, singing=wish is not None)
    if len(sound.mixture) < SHORTEST_S * RATE_HZ:
        raise SheetgenError(f"{path}: holds next to no sound; give a longer recording")
    say("listening")
    song = _played(sound, networks, matcher, beats, (tempo_bpm, meter, downbeat_s))
    return with_singing(song, sound, wish, say) if wish else song


def _played(
    sound: Sound, networks: Networks | None, matcher: str | None, beats: bool, overrides: Overrides
) -> Song:
    """Chords, keys, bars and sections."""
    mixture, music = sound.mixture, sound.music
    duration_s, (tempo_bpm, meter, downbeat_s) = len(mixture) / RATE_HZ, overrides
    with ThreadPoolExecutor(1) as other_core:
        pulse = other_core.submit(activations.listen, mixture) if beats else None
        evidence = lstm.listen(music, networks.chroma) if networks else None
        # The rhythm's costs were chosen for the chroma network's changes alone.
        changes = evidence.changes() if evidence else None
        if evidence and networks:
            evidence = with_spectrum_heard(evidence, music, networks.spectrum)
    models = networks.versions if networks else {"chords": f"pcp-{matcher or 'weighted'}"}
    rhythm = Rhythm()
    if pulse:
        rhythm = find_rhythm(pulse.result(), changes, tempo_bpm=tempo_bpm, meter=meter, downbeat_s=downbeat_s)
        models["beats"] = pulse.result().version
    song = Song(
        round(duration_s, 3),
        (),
        title=sound.title,
        artist=sound.artist,
        beats=tuple(beat for beat in rhythm.beats if beat.time_s < duration_s - SHORTEST_S),
        meter=rhythm.meter,
        tempo_bpm=rhythm.tempo_bpm,
        models=models | sound.models,
    )
    if evidence:
        return respell(with_lstm_chords(song, evidence, mixture))
    return respell(_with_pcp_chords(song, music, mixture, matcher or "weighted"))


def check_settings(
    engine: str,
    matcher: str | None,
    model: Location | None,
    beats: bool,
    overrides: Overrides,
) -> None:
    """Refuse what no recording could make right."""
    if engine not in ENGINES:
        raise SheetgenError(f"there is no engine {engine!r}; use {' or '.join(ENGINES)}")
    if matcher is not None and (engine != "pcp" or matcher not in pcp.MATCHERS):
        raise SheetgenError(f"a matcher is one of {', '.join(pcp.MATCHERS)}, and needs the pcp engine")
    if model is not None and engine != "lstm":
        raise SheetgenError("the pcp engine has no model; leave out the model, or use the lstm engine")
    if not beats and any(value is not None for value in overrides):
        raise SheetgenError("a tempo, metre or downbeat needs beats; leave it out, or turn the beats on")
    check_overrides(*overrides)


def _form(song: Song, harmony_between: Callable[[Times], Array], mixture: Mono | None) -> Form:
    # Beats go on through the final silence, which is no part of the form.
    end_s = max((span.end_s for span in song.chords if span.label != NO_CHORD), default=0)
    beats = [beat for beat, following in pairwise(song.beats) if following.time_s <= end_s]
    if len(bar_lines(beats)) < 3:
        return Form()
    edges_s = beat_edges_s(beats)
    levels_db = None if mixture is None else texture(mixture, RATE_HZ, edges_s[bar_lines(beats)])
    return find_form(beats, song.keys, harmony_between(edges_s), levels_db, song.duration_s)


def with_lstm_chords(song: Song, evidence: Evidence, mixture: Mono | None) -> Song:
    """Add chords, keys and sections to a song that has its beats, if any."""
    steps = hmm.steps_of(with_repeats_heard(evidence), song.beats)
    chords = hmm.decode(steps)
    song = replace(
        song, chords=chords, keys=find_keys(evidence, chords), tuning_hz=round(evidence.chroma.tuning_hz, 1)
    )
    form = _form(song, evidence.harmony, mixture)
    if form.twins_s:
        chords = hmm.decode(hmm.pooled(steps, form.twins_s))
    return replace(song, chords=chords, keys=find_keys(evidence, chords), sections=form.sections)


def _with_pcp_chords(song: Song, music: Mono, mixture: Mono, matcher: str) -> Song:
    samples = Tape(resample(blocks_of(music), RATE_HZ, pcp.RATE_HZ))
    *chords, last = baseline.pcp_chords(samples, matcher)
    song = replace(
        song, chords=baseline.on_beats([*chords, replace(last, end_s=song.duration_s)], song.beats)
    )
    if sounding := timed_chords(song):
        key = guess_key(sounding)
        song = replace(song, keys=(KeySpan(0.0, song.duration_s, key.tonic, key.mode),))
    return replace(song, sections=_form(song, partial(baseline.harmony, song.chords), mixture).sections)
