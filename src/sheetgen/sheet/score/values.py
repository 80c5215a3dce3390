"""One voice in one bar as note values: tied so that the beats show, with rests, triplets and beams."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise

from sheetgen.sheet.score.grid import QUARTER
from sheetgen.sheet.score.voices import Event

_NAMES = ("breve", "whole", "half", "quarter", "eighth", "16th", "32nd", "64th")
TYPES = {8 * QUARTER >> halvings: name for halvings, name in enumerate(_NAMES)}
_DOTTED = {plain * 3 // 2: plain for plain in TYPES if plain % 2 == 0}


@dataclass
class Value:
    start: int
    end: int
    event: Event | None  # None is a rest
    tuplet: int = 0  # 3 or 6 in the beat
    brackets: list[str] = field(default_factory=list)
    beams: list[str] = field(default_factory=list)  # the outermost first

    @property
    def written(self) -> int:
        return (self.end - self.start) * (3 if self.tuplet else 2) // 2

    @property
    def plain(self) -> int:
        """Without its dot."""
        return _DOTTED.get(self.written, self.written)

    @property
    def flags(self) -> int:
        return max(0, (QUARTER // self.plain).bit_length() - 1) if self.event else 0


@dataclass(frozen=True)
class Frame:
    """A bar in ticks. `origin` is where it would start if it were no pickup."""

    origin: int
    start: int
    end: int
    beat: int
    compound: bool

    @property
    def middle(self) -> int | None:
        beats = (self.end - self.origin) // self.beat
        return (self.origin + self.end) // 2 if beats > 2 and beats % 2 == 0 else None


def values(events: Sequence[Event], frame: Frame) -> list[Value]:
    """`events` are those that sound in the bar."""
    spans: list[tuple[int, int, Event | None]] = []
    reached = frame.start
    for event in events:
        spans += [(reached, event.start, None)] * (event.start > reached)
        reached = min(event.end, frame.end)
        spans.append((max(event.start, frame.start), reached, event))
    spans += [(reached, frame.end, None)] * (frame.end > reached)
    beat = frame.beat
    thirds = {start // beat for start, _, _ in spans if start % 3}
    sixths = {start // beat for start, _, _ in spans if start // beat in thirds and start % (beat // 3)}
    found = []
    for start, end, own in spans:
        cuts = {edge for n in thirds for edge in (n * beat, (n + 1) * beat) if start < edge < end}
        for first, after in pairwise([start, *sorted(cuts), end]):
            if first // beat not in thirds:
                found += [Value(*piece, own) for piece in _pieces(first, after, frame, rest=not own)]
                continue
            inner = [(first // (beat // 3) + 1) * (beat // 3)] * (6 * (after - first) == 5 * beat)
            tuplet = 6 if first // beat in sixths else 3
            found += [Value(*piece, own, tuplet) for piece in pairwise([first, *inner, after])]
    for value in found:
        if value.tuplet:
            value.brackets = ["start"] * (value.start % beat == 0) + ["stop"] * (value.end % beat == 0)
    _beam(found, frame)
    return found


def _is_one_value(start: int, end: int, frame: Frame, rest: bool) -> bool:
    length, beat, middle = end - start, frame.beat, frame.middle
    if length not in TYPES and length not in _DOTTED:
        return False
    if start // beat == (end - 1) // beat:
        third = beat // 3
        if frame.compound and start // third != (end - 1) // third:
            return start % third == 0 and (end % third == 0 or (not rest and 2 * length == 3 * third))
        unit = _DOTTED.get(length, length)
        return start % unit == 0 if rest and length in TYPES else (2 * start) % unit == 0
    on_beats = start % beat == 0 and end % beat == 0
    if rest:
        return (
            on_beats and middle is not None and (start, end) in ((frame.origin, middle), (middle, frame.end))
        )
    if on_beats:
        return True
    halves = 2 * start % beat == 0 and 2 * end % beat == 0 and 2 * length <= 3 * beat
    return halves and not frame.compound and not (middle is not None and start < middle < end)


def _pieces(start: int, end: int, frame: Frame, rest: bool) -> Iterator[tuple[int, int]]:
    if _is_one_value(start, end, frame, rest):
        yield start, end
        return
    step = frame.beat
    while not (inside := range((start // step + 1) * step, end, step)):
        step //= 3 if frame.compound and step == frame.beat else 2
    cut = inside[0] if start % step else inside[-1]
    if frame.middle is not None and start < frame.middle < end and (rest or start % step or end % step):
        cut = frame.middle
    yield from _pieces(start, cut, frame, rest)
    yield from _pieces(cut, end, frame, rest)


def _beam(found: list[Value], frame: Frame) -> None:
    """By the beat; plain eighths by the half bar, or by the bar where the beat is an eighth."""
    wide = frame.end - frame.origin if frame.beat < QUARTER else 2 * frame.beat
    joins = frame.beat < QUARTER or (frame.beat == QUARTER and (frame.end - frame.origin) % wide == 0)

    def group(value: Value) -> tuple[int, bool]:
        first = value.start - (value.start - frame.origin) % wide
        own = [other for other in found if first <= other.start < first + wide]
        even = len(own) == 4 and all(o.event and o.end - o.start == QUARTER // 2 for o in own)
        whole = joins and (even or frame.beat < QUARTER) and not any(other.tuplet for other in own)
        return first if whole else value.start - value.start % frame.beat, bool(value.flags)

    for (_, flagged), same in groupby(found, group):
        run = list(same)
        if not flagged or len(run) < 2:
            continue
        flags = [0, *(value.flags for value in run), 0]
        for index, value in enumerate(run):
            for level in range(1, value.flags + 1):
                before, after = flags[index] >= level, flags[index + 2] >= level
                hook = "backward hook" if index else "forward hook"
                value.beams.append(("continue" if after else "end") if before else "begin" if after else hook)
