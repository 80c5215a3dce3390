"""What stands among pasted lyrics without being sung: headings, repeat marks, credits and chords."""

import re
from dataclasses import dataclass

MOST_REPEATS = 16
_CHORUS = (
    r"chorus|refrain|refr[aã]o|refrein|refräng|refren|estribillo|coro|ritornello|hook"
    r"|припев|副歌|サビ|후렴|פזמון"
)
_WORDLESS = r"instrumental|interlude|interludio|zwischenspiel|solo|break|проигрыш|间奏|間奏"
_EITHER = r"intro|introduction|outro|ending|coda|вступление|前奏"
_SUNG = (
    r"verse|vers|verso|couplet|strophe|estrofa|estrofe|strofa|zwrotka|куплет|主歌|[ABC]メロ|בית"
    r"|bridge|pont|puente|ponte|brücke|бридж|middle[ -]?(?:8|eight)|breakdown|tag|rap|spoken"
)
_KIND = (
    r"(?:(?:pr[eé]|post|final|last|first|second|third|half|double|guitar|piano|bass|drum|sax|instrumental"
    rf"|\d(?:st|nd|rd|th|er|e|\.))[ -]?)?(?:{_CHORUS}|{_WORDLESS}|{_EITHER}|{_SUNG})"
)
_NAME = rf"{_KIND}(?: ?#?\d{{1,2}}[a-c]?| (?:[IVX]{{1,4}}|one|two|three|four|five|six))?"
_TIMES = r"(?:[x×х*] ?(\d+)|(\d+) ?(?:[x×х]|times|mal|fois|veces|раза?)|(twice|bis))"
_REPEAT = re.compile(rf"(?:\s*[(\[{{]\s*(?:repeat:? ?)?{_TIMES}\s*[)\]}}]|(?:^|\s+)[x×](\d+))\s*$", re.I)
_BARE_REPEAT = re.compile(rf"(?:^|\s+)(?:repeat:? ?)?{_TIMES}$", re.I)
_CREDIT = re.compile(
    r"(?:(?:written|words|music|lyrics|composed|performed|produced|sung|arranged|transcribed)"
    r"(?: (?:and|&) \w+)? by\b"
    r"|(?:title|song|artist|album|year|key|capo|tempo|genre|source|licen[cs]e|words|music|lyrics|composer"
    r"|(?:song)?writer|author|paroles|musique|titre|auteur|compositeur|letra|m[uú]sica|t[ií]tulo|autor|artista"
    r"|text|musik|titel|interpret|слова|музыка|作?[词詞曲]|[编編]曲|歌手)"
    r"(?:s|\(s\))?(?: ?(?:and|&|et|y|und|/) ?\w+)? ?[:：]"
    r"|©|℗|\(c\) |copyright\b|all rights reserved|https?://|www\.|\d+ contributors?|\d*embed$|capo \d)"
    r"|.* lyrics(?: ©.*)?$",
    re.I,
)
_CHORD = r"[A-G][#b♯♭]?(?:m|maj|min|dim|aug|sus|add|\d|\+)*(?:/[A-G][#b♯♭]?)?"


@dataclass(frozen=True)
class Heading:
    name: str
    times: int = 1
    rest: str = ""  # words that follow it on its line


def is_chorus(name: str) -> bool:
    return bool(re.search(_CHORUS, name, re.I))


def is_wordless(name: str) -> bool:
    """Whether a section of that name is commonly played, not sung."""
    return bool(re.search(f"{_WORDLESS}|{_EITHER}", name, re.I))


def is_credit(text: str) -> bool:
    return bool(_CREDIT.match(text))


def is_unsung(text: str) -> bool:
    """A rule, a row of chords from a tab site, or a lyrics site's own words."""
    chords = re.fullmatch(rf"[| ]*{_CHORD}(?:[| ]+{_CHORD})*[| ]*", text) and text not in ("A", "Am", "E")
    return bool(chords or re.fullmatch(r"[-=_*~#. ]{3,}|You might also like", text))


def without_repeat(text: str, bare: bool = False) -> tuple[str, int]:
    """The text without a closing "(x2)", and how often it is sung. `bare` takes "2 times" too."""
    mark = _REPEAT.search(text) or (_BARE_REPEAT.search(text) if bare else None)
    if not mark:
        return text, 1
    count = next(group for group in mark.groups() if group)
    times = int(count[:4]) if count.isdigit() else 2
    return (text[: mark.start()], times) if 1 <= times <= MOST_REPEATS else (text, 1)


def heading_of(text: str) -> Heading | None:
    """Only the known names of sections count, so that other words in brackets stay words."""
    if inline := re.fullmatch(rf"({_NAME}) ?[:：]\s*(\S.*)|\[({_NAME})\]:?\s+(\S.*)", text, re.I):
        rest = inline[2] or inline[4]
        left, times = without_repeat(rest, bare=True)
        return Heading(_titled(inline[1] or inline[3]), *((1, rest) if left else (times, "")))
    core, outer = without_repeat(text.strip("#*_=-~:： "))
    enclosed = re.fullmatch(r"[(\[{<【（](.*)[)\]}>】）]", core.strip(":： "))
    core, inner = without_repeat((enclosed[1] if enclosed else core).strip(":： "), bare=True)
    core = re.sub(r"^repeat:? (?:the )?|,? repeat(?:ed|s)?$", "", core.strip(":：, "), flags=re.I)
    singer = r"(?: ?[:：(–-] ?.*)?" if enclosed else ""
    name = re.fullmatch(rf"({_NAME}){singer}", core, re.I)
    # A bare "solo" or "break" in lower case is as likely a sung word.
    if not name or (text == name[1] and text.islower() and text.isalpha() and not is_chorus(text)):
        return None
    return Heading(_titled(name[1]), max(outer, inner))


def _titled(name: str) -> str:
    if not (name.isupper() or name.islower()) or (not name[-1].isascii() and len(name) < 4):
        return name
    return re.sub(r"\b[ivx]+$", lambda numeral: numeral[0].upper(), name.capitalize())
