"""The document that analysers fill and writers read. It holds sounding pitch; views come later."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class ChordSpan:
    start_s: float
    end_s: float
    label: str  # Harte syntax, such as "A:min7/b3"; "N" is no chord; "C:(1)" is a lone note
    confidence: float | None = None  # 0 to 1; None where a person wrote the chord
    alternatives: tuple[str, ...] = ()  # the likeliest other labels, the best first


@dataclass(frozen=True)
class Beat:
    time_s: float
    position: int  # in its bar, 1 being the downbeat; a bar of 6/8 has two beats


@dataclass(frozen=True)
class KeySpan:
    start_s: float
    end_s: float
    tonic: str  # "C", "F#", "Bb"
    mode: str  # "major" or "minor"


@dataclass(frozen=True)
class Section:
    start_s: float
    end_s: float
    label: str  # repeats share it: "A", "B", or a name such as "Intro"


@dataclass(frozen=True)
class Word:
    start_s: float
    end_s: float
    text: str  # as the user spelled it, with its punctuation
    joined: bool = False  # no space stands before it, as in Chinese or Japanese
    syllables_s: tuple[float, ...] = ()  # when its second, third… syllable begins, where that was heard


@dataclass(frozen=True)
class LyricLine:
    words: tuple[Word, ...]  # at least one

    @property
    def start_s(self) -> float:
        return self.words[0].start_s

    @property
    def end_s(self) -> float:
        return self.words[-1].end_s

    @property
    def text(self) -> str:
        return "".join(word.text if word.joined else f" {word.text}" for word in self.words).lstrip(" ")


@dataclass(frozen=True)
class Note:
    start_s: float
    end_s: float
    midi: int  # 60 is middle C
    velocity: int = 80  # 1 to 127


@dataclass(frozen=True)
class Song:
    duration_s: float
    chords: tuple[ChordSpan, ...]  # in order, from 0 to duration_s without gaps
    title: str = ""
    artist: str = ""
    tuning_hz: float = 440.0  # the pitch of A4
    beats: tuple[Beat, ...] = ()  # empty where the music has no steady pulse
    meter: str | None = None  # "4/4", "3/4", "6/8"; an odd bar shows in the beats' positions
    tempo_bpm: float | None = None  # the typical rate of `beats`
    keys: tuple[KeySpan, ...] = ()
    sections: tuple[Section, ...] = ()
    models: dict[str, str] = field(default_factory=dict)  # stage -> the method or weights that did it
    lyrics: tuple[LyricLine, ...] = ()  # as sung, repeats written out; no word starts before the one before
    notes: tuple[Note, ...] = ()  # as played, in order of their starts: the melody, or the instrument's part
    instrument: str = ""  # if named, the song is that instrument's score, and no chord sheet

    def to_json(self) -> str:
        from sheetgen import song_json  # which imports this module

        return song_json.dumps(self)

    @staticmethod
    def from_json(text: str) -> "Song":
        """Read and validate a document; a mistake raises SheetgenError with its line number."""
        from sheetgen import song_json

        return song_json.loads(text)
