"""Finding written lyrics in the singing, letter by letter."""

import random
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from sheetgen.lyrics import marks
from sheetgen.lyrics.letters import Letters
from sheetgen.lyrics.script import Line, Script, Stanza, SungStanza
from sheetgen.lyrics.states import REST, Speller, States, frame_scores
from sheetgen.lyrics.trellis import NEVER, Chain, Passage, best_path
from sheetgen.lyrics.voice import Floats, Span, Voice
from sheetgen.lyrics.words import heard_word
from sheetgen.song import LyricLine

# Costs are in nats, chosen on the tuning songs.
REPEAT_COST = 30.0  # of singing a stanza where it is not written
REPEAT_LETTER_COST = -2.0  # unwritten singing is likelier a repeat than something new
SKIP_COST = 60.0  # of leaving one out
SKIP_LETTER_COST = 5.0
TITLE_LETTER_COST = 1.0
SAME_WORDS = 0.3  # of `likeness`; the tuning songs' own lyrics score 0.96 or more, others' 0.10 or less
MOST_CELLS = 4e8  # frames times states, which sets the time and memory that repeats may take


@dataclass(frozen=True)
class Alignment:
    stanzas: tuple[SungStanza, ...]
    unheard: tuple[Line, ...]


@dataclass(frozen=True)
class _Choice:
    stanza: Stanza
    states: States | None  # None leaves the stanza out
    chain: Chain
    is_tag: bool = False  # a last line sung again, which stays with its stanza


class Aligner:
    def __init__(self, heard: Letters, voice: Voice, language: str | None) -> None:
        self._voice, self._speller = voice, Speller(heard.alphabet, language)
        self._scores = frame_scores(heard, voice)

    def _timed(self, lines: Sequence[Line], states: States, passage: Passage) -> tuple[LyricLine, ...]:
        frames = [
            (passage.start + np.searchsorted(passage.states, [state for state, _ in letters])).tolist()
            for letters in states.letters
        ]
        limits = [*(word[0] for word in frames[1:]), self._voice.frames]
        tokens = [token for line in lines for token in line.tokens]
        words = (
            heard_word(token, "".join(letter for _, letter in letters), at, limit, self._voice)
            for token, letters, at, limit in zip(tokens, states.letters, frames, limits, strict=True)
        )
        return tuple(LyricLine(tuple(next(words) for _ in line.tokens)) for line in lines)

    def within(self, lines: Sequence[Line], span: Span, latest: int | None = None) -> tuple[LyricLine, ...]:
        """The lines between two frames, the first word by the frame `latest`. None if they cannot fit."""
        states, scores = self._speller.states(lines), self._scores[span[0] : span[1]]
        if not len(scores):
            return ()
        # Two more columns: the wait before the lines, and a rest that is closed, so that they must use it.
        waiting = np.where(np.arange(*span)[: len(scores)] < (latest or span[1]), scores[:, REST], NEVER)
        scores = np.column_stack([scores, waiting, np.full(len(scores), NEVER)])
        wait, closed = scores.shape[1] - 2, scores.shape[1] - 1
        chain = Chain(0, 1, [wait, *states.columns, REST], [False, *states.optional, False])
        _, passages = best_path(scores, [chain], closed)
        if not passages:
            return ()
        return self._timed(lines, states, Passage(0, span[0], passages[0].states - 1))

    def _repeats(self, written: Sequence[Stanza]) -> list[tuple[int, Stanza, bool]]:
        """What may be sung again before each stanza and after the last: the likeliest first."""
        distinct = {stanza.lines: stanza for stanza in reversed(written) if not stanza.doubtful}.values()
        first = {stanza.lines: [at.lines for at in written].index(stanza.lines) for stanza in distinct}
        ranked = sorted(
            distinct, key=lambda stanza: (not marks.is_chorus(stanza.heading), first[stanza.lines])
        )
        places = range(len(written) + 1)
        whole = [
            (at, stanza, False) for stanza in ranked for at in places if at > first[stanza.lines] or at == 0
        ]
        tags = [
            (at + 1, Stanza(stanza.lines[-1:]), True) for at, stanza in enumerate(written) if stanza.lines[1:]
        ]
        return tags + whole

    def align(self, script: Script) -> Alignment:
        """A stanza may be sung more often than it is written, or not at all."""
        written = [stanza for stanza in script if stanza.lines]
        plan: list[_Choice] = []
        for at, stanza in enumerate(written):
            states = self._speller.states(stanza.lines)
            count = sum(map(len, states.letters))
            cost = TITLE_LETTER_COST * count if stanza.doubtful else SKIP_COST + SKIP_LETTER_COST * count
            plan.append(_Choice(stanza, states, Chain(at, at + 1, states.columns, states.optional)))
            plan.append(_Choice(stanza, None, Chain(at, at + 1, [REST], [False], cost)))
        room = MOST_CELLS / len(self._scores) - sum(len(choice.chain.columns) for choice in plan)
        for at, stanza, is_tag in self._repeats(written):
            states = self._speller.states(stanza.lines)
            if len(states.columns) < room:
                room -= len(states.columns)
                cost = REPEAT_COST + REPEAT_LETTER_COST * sum(map(len, states.letters))
                plan.append(
                    _Choice(stanza, states, Chain(at, at, states.columns, states.optional, cost), is_tag)
                )
        _, passages = best_path(self._scores, [choice.chain for choice in plan], REST)

        sung: list[SungStanza] = []
        unheard: list[Line] = []
        ahead = list(script)
        for passage in passages:
            choice = plan[passage.chain]
            stanza, found = choice.stanza, choice.states
            if choice.chain.source != choice.chain.target:
                while not (wordless := ahead.pop(0)).lines:
                    sung.append(SungStanza((), wordless.heading))
            if found is None:
                unheard += () if stanza.doubtful else stanza.lines
            elif choice.is_tag and sung:
                sung[-1] = replace(sung[-1], lines=sung[-1].lines + self._timed(stanza.lines, found, passage))
            else:
                sung.append(SungStanza(self._timed(stanza.lines, found, passage), stanza.heading))
        sung += [SungStanza((), stanza.heading) for stanza in ahead if not stanza.lines]
        return Alignment(tuple(sung), tuple(unheard))

    def _total(self, lines: Sequence[Line], scores: Floats) -> float:
        states = self._speller.states(lines)
        return best_path(scores, [Chain(0, 1, states.columns, states.optional)], REST)[0]

    def likeness(self, lines: Sequence[Line], span: Span) -> float:
        """How much better, in nats a letter, the words fit in their order than in another."""
        tokens, scores = [token for line in lines for token in line.tokens], self._scores[span[0] : span[1]]
        shuffled = iter(random.Random(0).sample(tokens, len(tokens)))
        others = [Line(tuple(next(shuffled) for _ in line.tokens)) for line in lines]
        count = sum(map(len, self._speller.states(lines).letters))
        return (self._total(lines, scores) - self._total(others, scores)) / count
