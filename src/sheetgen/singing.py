"""The pipeline's stages that hear the vocal stem: lyrics and melody."""

import os
import warnings
from dataclasses import dataclass, replace
from pathlib import Path

from sheetgen.audio.decode import Recording
from sheetgen.errors import SheetgenError, SheetgenWarning
from sheetgen.intake import LONGEST_SINGING_S, Progress, Sound, tagged_lyrics
from sheetgen.lyrics.find import Settings, given_lyrics, read_script, recognised_lyrics
from sheetgen.lyrics.sections import with_stanzas
from sheetgen.lyrics.voice import HOP, RATE_HZ, Voice
from sheetgen.sheet.decoding import naming, plain_text, read_text
from sheetgen.song import Song

AUTO, NONE = "auto", "none"


@dataclass(frozen=True)
class Wish:
    text: str  # of the lyrics; none if they are to be recognised, or not wanted
    recognise: bool
    settings: Settings
    melody: bool


def _has_words(text: str) -> bool:
    return any(stanza.lines for stanza in read_script(text))


def _from_file(path: Path) -> str:
    with naming(path):
        text = read_text(path, "lyrics")
        if not _has_words(text):
            raise SheetgenError("holds headings or credits, but no words to sing; add the lyrics")
    return text


def _warn_too_long() -> None:
    message = (
        f"lyrics and melody are left off: they take a song of up to {LONGEST_SINGING_S // 60} minutes; "
        "give one song at a time"
    )
    warnings.warn(message, SheetgenWarning, stacklevel=3)


def wish_for(
    recording: Recording, lyrics: str | os.PathLike[str] | None, settings: Settings, melody: bool
) -> Wish | None:
    """None if nothing needs the vocal stem, or the recording is too long for it."""
    if lyrics is None:
        tagged = plain_text(tagged_lyrics(recording))
        text = tagged if _has_words(tagged) else ""
    else:
        text = "" if lyrics in (AUTO, NONE) else _from_file(Path(lyrics))
    if not (text or lyrics == AUTO or melody):
        return None
    if recording.is_known_to_outlast(LONGEST_SINGING_S):
        _warn_too_long()
        return None
    return Wish(text, lyrics == AUTO, settings, melody)


def _with_melody(song: Song, voice: Voice) -> Song:
    from sheetgen.notes.activations import open_model
    from sheetgen.notes.melody import sung_notes

    model = open_model()
    notes = sung_notes(voice.vocals, RATE_HZ, model) if voice.phrases() else ()
    if not notes:
        message = "no singing is heard, so there is no melody; for an instrument, use: sheetgen notes"
        warnings.warn(message, SheetgenWarning, stacklevel=3)
    inside = tuple(
        replace(at, end_s=min(at.end_s, song.duration_s)) for at in notes if at.start_s < song.duration_s
    )
    return replace(song, notes=inside, models=song.models | {"melody": model.version})


def with_singing(song: Song, sound: Sound, wish: Wish, say: Progress) -> Song:
    if sound.singing is None or sound.singing.shape[1] < HOP:
        _warn_too_long()
        return song
    voice = Voice(*sound.singing)
    if wish.melody:
        say("hearing the melody")
        song = _with_melody(song, voice)
    if wish.recognise:
        found = recognised_lyrics(voice, wish.settings, say)
    elif wish.text:
        script = read_script(wish.text, song.title, song.artist)
        script = script if any(stanza.lines for stanza in script) else read_script(wish.text)
        found = given_lyrics(script, voice, wish.settings, say)
    else:
        return song
    return with_stanzas(replace(song, models=song.models | found.models), found.stanzas)
