"""Lyrics from the singing alone: Whisper's words, timed by the letters, in lines that fit a sheet."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from sheetgen.lyrics.align import Aligner
from sheetgen.lyrics.letters import Letters
from sheetgen.lyrics.recognise import Recogniser, windows
from sheetgen.lyrics.script import Line, SungStanza, tokens_of
from sheetgen.lyrics.voice import FRAME_HZ, Span, Voice
from sheetgen.lyrics.words import spread
from sheetgen.song import LyricLine

# A violin or a whistle gets into the vocal stem, and Whisper would find words in it. It gives few letters.
FEWEST_LETTERS_A_SECOND = 2.2
LONGEST_LINE = 46  # characters


def letter_rate(heard: Letters, voice: Voice, span: Span) -> float:
    """Letters begun in a second of the singing."""
    chances = heard.chances[span[0] : span[1], 2:]
    begun = np.maximum(np.diff(chances, axis=0), 0).sum()
    return float(begun / (voice.sung[span[0] : span[1]].sum() / FRAME_HZ + 1))


def broken(line: LyricLine) -> list[LyricLine]:
    """A long line in pieces, parted at breaths, at punctuation, and near the middle."""
    words = line.words
    if len(line.text) <= LONGEST_LINE or len(words) < 4:
        return [line]

    def merit(at: int) -> float:
        wait_s = words[at].start_s - words[at - 1].end_s + (words[at].start_s - words[at - 1].start_s) / 2
        marked = (not words[at - 1].text[-1].isalnum()) + 0.5 * words[at].text[0].isupper()
        return min(wait_s, 1.5) + marked - 2 * abs(at / len(words) - 0.5)

    cut = max(range(2, len(words) - 1), key=merit)
    rest = (replace(words[cut], joined=False), *words[cut + 1 :])
    return broken(LyricLine(words[:cut])) + broken(LyricLine(rest))


def write_down(
    voice: Voice, heard: Letters, recogniser: Recogniser, language: str | None, done: Callable[[float], None]
) -> tuple[SungStanza, ...]:
    spans = [span for span in windows(voice) if letter_rate(heard, voice, span) >= FEWEST_LETTERS_A_SECOND]
    texts, language = recogniser.write(voice, spans, language, done)
    aligner, stanzas = Aligner(heard, voice, language), []
    for span, rows in zip(spans, texts, strict=True):
        if rows:
            timed = aligner.within([Line(tokens_of(row)) for row in rows], span)
            timed = timed or (spread(Line(tokens_of(" ".join(rows))), *span, voice),)
            stanzas.append(SungStanza(tuple(piece for line in timed for piece in broken(line))))
    return tuple(stanzas)
