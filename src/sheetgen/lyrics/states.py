"""A line as a chain of states, and how well each kind of state fits each frame of the singing."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from sheetgen.lyrics.letters import BLANK, SPACE, Letters
from sheetgen.lyrics.script import Line
from sheetgen.lyrics.sounds import respelled, spoken
from sheetgen.lyrics.voice import Floats, Voice

# The columns of the scores; the letters' follow.
HELD, WORD_GAP, REST, ENTRY, ANY_LETTER, FIRST_LETTER = range(6)
VOWELS = "aeiouy"
# A singer's letter is often heard as one of its kin.
KIN = ("aeiouy", "ae", "ei", "iy", "ou", "ao", "uw", "bpv", "dt", "gkcq", "szcx", "fv", "mn", "lr", "jg")
KIN_SHARE = 0.03
FLOOR = 2e-4  # no letter is impossible
# In nats for each frame, chosen on the tuning songs.
VOICING = {"letter": 0.5, "held": 0.3, "word": 0.08, "rest": 0.05}  # how much the voice's level counts
DAWDLING = 0.04  # keeps a line together, where other singing lies beside it
ENTRY_WEIGHT = 7.0  # draws a line's start to a breath


@dataclass
class States:
    columns: list[int] = field(default_factory=list)
    optional: list[bool] = field(default_factory=list)
    letters: list[list[tuple[int, str]]] = field(default_factory=list)  # for each token: (state, letter)

    def add(self, column: int, optional: bool = False) -> None:
        self.columns.append(column)
        self.optional.append(optional)


class Speller:
    def __init__(self, alphabet: Sequence[str], language: str | None) -> None:
        self._columns = {letter: FIRST_LETTER + index for index, letter in enumerate(alphabet)}
        self._language = language
        self._native = not "".join(alphabet).isascii()  # a model of the song's own language

    def _spelled(self, word: str) -> str:
        if self._native and all(letter in self._columns for letter in word):
            return word
        return respelled(word, self._language).replace("'", "")

    def states(self, lines: Sequence[Line]) -> States:
        states = States()
        for line in lines:
            for index, token in enumerate(line.tokens):
                if states.columns:
                    states.add(WORD_GAP if index else REST)
                if not index:
                    states.add(ENTRY)
                letters = "".join(map(self._spelled, spoken(token.text, self._language))) or "?"
                states.letters.append([])
                for place, letter in enumerate(letters):
                    if place:
                        states.add(HELD, optional=letters[place - 1] not in VOWELS)
                    states.letters[-1].append((len(states.columns), letter))
                    states.add(self._columns.get(letter, ANY_LETTER))
        return states


def frame_scores(heard: Letters, voice: Voice) -> Floats:
    """(frames, columns) log scores."""
    chances = heard.chances
    kin = np.array([[sum(a in k and b in k for k in KIN) for a in heard.alphabet] for b in heard.alphabet])
    np.fill_diagonal(kin, 0)
    letters = chances[:, 2:] @ (np.eye(len(kin)) + KIN_SHARE * kin).astype(np.float32)
    between = chances[:, BLANK] + chances[:, SPACE]
    sung, silent = np.log(voice.sung + 1e-3), np.log(1 - voice.sung + 1e-3)
    scores = np.empty((len(chances), FIRST_LETTER + len(kin)), np.float32)
    scores[:, FIRST_LETTER:] = np.log(letters + FLOOR) + VOICING["letter"] * sung[:, None]
    scores[:, ANY_LETTER] = np.log(letters.mean(axis=1) + FLOOR) + VOICING["letter"] * sung
    gap = np.log(between + FLOOR)
    scores[:, HELD] = np.log(chances[:, BLANK] + 0.3 * chances[:, SPACE] + FLOOR) + VOICING["held"] * sung
    scores[:, WORD_GAP] = gap + VOICING["word"] * sung
    scores[:, :REST] -= DAWDLING
    scores[:, ENTRY] = gap - 0.5 + ENTRY_WEIGHT * (voice.entries - 1)
    scores[:, REST] = gap + VOICING["rest"] * np.maximum(silent, -2)
    return scores
