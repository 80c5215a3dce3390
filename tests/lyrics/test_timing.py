"""The search, on made-up singing whose letters are known."""

import itertools
import string

import numpy as np
import pytest

from sheetgen import Beat, ChordSpan, LyricLine, Section, SheetgenWarning, Song, Word
from sheetgen.lyrics.align import Aligner
from sheetgen.lyrics.find import Settings, given_lyrics, read_script
from sheetgen.lyrics.letters import BLANK, Letters
from sheetgen.lyrics.recognise import cleaned
from sheetgen.lyrics.refine import refine
from sheetgen.lyrics.script import SungStanza
from sheetgen.lyrics.sections import with_stanzas
from sheetgen.lyrics.voice import FRAME_HZ, HOP, RATE_HZ, Voice
from sheetgen.lyrics.words import in_order
from sheetgen.lyrics.written import LONGEST_LINE, broken

VERSE = ["paper boats along the drain", "carry off the morning rain"]
CHORUS = ["row them quickly home tonight", "keep my jacket warm and dry"]
LETTER_FRAMES = 5
NO_MODEL = Settings(align_model="none")


def sing(lines_at, seconds):
    """A tone wherever a line lasts, a clear chance for each of its letters, and each word's start."""
    chances = np.full((seconds * FRAME_HZ, 28), 1e-4, np.float32)
    chances[:, BLANK] = 1
    loud, starts_s = np.zeros(len(chances)), []
    for start_s, line in lines_at:
        first = round(start_s * FRAME_HZ)
        loud[first : first + LETTER_FRAMES * len(line)] = 0.3
        for place, letter in enumerate(line):
            frame = first + LETTER_FRAMES * place
            if letter != " ":
                chances[frame, [BLANK, 2 + string.ascii_lowercase.index(letter)]] = 0.01, 0.99
            if not place or line[place - 1] == " ":
                starts_s.append(frame / FRAME_HZ)
    time_s = np.arange(seconds * RATE_HZ) / RATE_HZ
    vocals = np.repeat(loud, HOP) * np.sin(2 * np.pi * 300 * time_s)
    voice = Voice(vocals, vocals + 0.1 * np.sin(2 * np.pi * 100 * time_s))
    return voice, Aligner(Letters(tuple(string.ascii_lowercase), chances), voice, "en"), starts_s


def words_of(stanzas):
    return [word for stanza in stanzas for line in stanza.lines for word in line.words]


def test_an_intro_and_a_solo_do_not_drag_the_words():
    _, aligner, starts_s = sing(zip((30, 34, 70, 74), VERSE + CHORUS, strict=True), 90)
    found = aligner.align(read_script("\n".join(VERSE + CHORUS)))
    assert [word.start_s for word in words_of(found.stanzas)] == pytest.approx(starts_s, abs=0.05)


def test_a_chorus_written_once_is_found_three_times():
    _, aligner, _ = sing(zip(range(2, 34, 4), CHORUS + VERSE + CHORUS * 2, strict=True), 36)
    found = aligner.align(read_script("\n".join(["[Chorus]", *CHORUS, "[Verse]", *VERSE])))
    assert [stanza.heading for stanza in found.stanzas] == ["Chorus", "Verse", "Chorus", "Chorus"]


def test_a_stanza_that_is_not_sung_is_reported():
    _, aligner, _ = sing(zip((2, 6), VERSE, strict=True), 14)
    found = aligner.align(read_script("\n".join(["[Verse]", *VERSE, "[Chorus]", *CHORUS])))
    assert [line.text for line in found.unheard] == CHORUS


def test_without_a_model_lines_go_on_the_phrases():
    voice, _, _ = sing(zip((12, 16, 40, 44), VERSE + CHORUS, strict=True), 60)
    found = given_lyrics(read_script("\n".join(VERSE + CHORUS)), voice, NO_MODEL, print)
    assert [line.start_s for line in found.stanzas[0].lines] == pytest.approx([12, 16, 40, 44], abs=0.1)


def test_lyrics_over_silence_are_left_off():
    with pytest.warns(SheetgenWarning, match="no singing"):
        assert not given_lyrics(read_script("\n".join(VERSE)), sing([], 5)[0], NO_MODEL, print).stanzas


def test_given_times_are_refined_but_not_abandoned():
    voice, aligner, starts_s = sing([(2, VERSE[0]), (10, VERSE[1]), (20, CHORUS[0])], 30)
    stamped = "[00:09.70]<00:09.70>carry <00:10.90>off the morning rain"
    text = f"[00:02.30]{VERSE[0]}\n{stamped}\n[00:15.00]{CHORUS[0]}"
    first, second, third = refine(read_script(text), voice, aligner)[0].lines
    assert [word.start_s for word in first.words] == pytest.approx(starts_s[:5], abs=0.05)
    assert [word.start_s for word in second.words[:2]] == [9.7, 10.9]
    assert third.start_s == pytest.approx(15, abs=0.55)


@pytest.mark.parametrize("seed", range(20))
def test_words_end_up_in_order_inside_the_song(seed):
    times_s = np.random.default_rng(seed).uniform(-1, 12, (30, 2)).round(seed % 3)
    line = LyricLine(tuple(Word(start_s, end_s, "la") for start_s, end_s in times_s))
    words = words_of(in_order([SungStanza((line,))], 10))
    assert all(0 <= word.start_s < word.end_s <= 10 for word in words)
    assert all(a.end_s <= b.start_s for a, b in itertools.pairwise(words))


def line_at(start_s, end_s):
    return LyricLine((Word(start_s, start_s + 1, "la"), Word(end_s - 1, end_s, "la")))


def song_of(sections=()):
    beats = tuple(Beat(index / 2, index % 4 + 1) for index in range(120))
    return Song(60, (ChordSpan(0, 60, "C:maj"),), beats=beats, sections=sections)


def test_headings_name_sections_from_bar_lines():
    stanzas = [
        SungStanza((line_at(7.5, 15.5),), "Verse 1"),
        SungStanza((line_at(16.5, 23.5),), "Chorus"),
        SungStanza((), "Solo"),
        SungStanza((line_at(39.5, 47.5),), "Chorus"),
    ]
    found = [(at.start_s, at.label) for at in with_stanzas(song_of(), stanzas).sections]
    assert found == [
        (0, "Intro"),
        (8, "Verse 1"),
        (16, "Chorus"),
        (24, "Solo"),
        (40, "Chorus"),
        (48, "Outro"),
    ]


def test_a_sung_opening_is_no_intro():
    song = song_of((Section(0, 10, "Intro"), Section(10, 50, "A"), Section(50, 60, "Outro")))
    found = with_stanzas(song, [SungStanza((line_at(1, 9),))])
    assert [section.label for section in found.sections] == ["A", "B", "Outro"]


def test_whispers_furniture_and_loops_are_dropped():
    text = "♪ Row them home ♪ [Music] Thanks for watching! " + "la " * 40
    assert cleaned(text)[0] == "Row them home"
    assert len(cleaned(text)) == 2 and cleaned(text)[1].count("la") <= 5


def test_a_long_line_breaks_at_the_breath():
    texts = " ".join(VERSE).split()
    starts_s = [index * 0.3 + (index >= 5) for index in range(len(texts))]
    line = LyricLine(tuple(Word(at, at + 0.3, text) for at, text in zip(starts_s, texts, strict=True)))
    assert len(line.text) > LONGEST_LINE
    assert [piece.text for piece in broken(line)] == VERSE
