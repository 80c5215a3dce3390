"""Lines that come with times: each stays where the writer put it, and its words are found there."""

from dataclasses import replace

from sheetgen.lyrics.align import Aligner
from sheetgen.lyrics.script import Line, Script, SungStanza
from sheetgen.lyrics.voice import FRAME_HZ, Voice
from sheetgen.lyrics.words import spread, weight, with_given_times
from sheetgen.song import LyricLine

LEEWAY_S = 0.5  # a line's first word moves no further from its stamp
SLOWEST_S = 1.0  # for each syllable, so that a line does not run on through a solo
LAST_NOTE_S = 4.0


def _refined(line: Line, voice: Voice, aligner: Aligner | None) -> LyricLine:
    start_s = line.start_s or 0.0
    end_s = min(line.end_s or float("inf"), start_s + SLOWEST_S * sum(map(weight, line.tokens)) + LAST_NOTE_S)
    start, end, leeway = (round(time_s * FRAME_HZ) for time_s in (start_s, end_s, LEEWAY_S))
    span = (max(0, start - leeway), min(voice.frames, end + leeway // 2))
    found = aligner.within([line], span, start + leeway) if aligner else ()
    return with_given_times(line, found[0] if found else spread(line, start, end, voice))


def refine(script: Script, voice: Voice, aligner: Aligner | None) -> tuple[SungStanza, ...]:
    """Lines that start after the recording's end are left out."""
    inside = [
        replace(stanza, lines=tuple(at for at in stanza.lines if (at.start_s or 0) * FRAME_HZ < voice.frames))
        for stanza in script
    ]
    return tuple(
        SungStanza(tuple(_refined(line, voice, aligner) for line in stanza.lines), stanza.heading)
        for stanza in inside
        if stanza.lines
    )
