"""From a written word to the letters that an English ear would give it."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache

from anyascii import anyascii

_COMMON_WORDS = {
    "en": "the and you i to it my is that of your we with for what be all don't i'm",
    "fr": "je le et les des est pas une dans qui pour c'est j'ai mon moi nous au sur ne du plus",
    "es": "el y que los las mi por con yo una para como es del pero sin amor quiero te",
    "de": "ich und die der das nicht ist ein du wir mich zu mit auf dich mir sie den",
    "it": "che di il non per sono più ma ti della è io sei nel",
    "pt": "não eu você uma meu em do com mais é pra minha o",
}
_VOWEL = "[aeiouyéèêëàâîïôûü]"
_SOFT = "(?=[eiyéèêíì])"
# Applied in order. Capitals are finished sounds, which later rules leave alone.
_RESPELLINGS = {
    "fr": (
        (r"^(?:est|et|es|ai)$|(?<=')est$", "É"),
        (r"(?<=^[cdlmst])es$|(?<=..)e[rz]$|(?<=[a-z])et$|(?<=ai)ent$", "É"),
        (rf"(?<={_VOWEL})s(?={_VOWEL})", "Z"),
        (rf"c{_SOFT}|ç|ss", "S"),
        (rf"g{_SOFT}|j", "SH"),
        (r"ch", "SH"),
        (r"qu|c", "K"),
        (rf"gu{_SOFT}", "G"),
        (r"gn", "NY"),
        (rf"({_VOWEL}.*[^aeiou])es?$", r"\1"),
        (r"(?<=[aeiouéè])es?$|(?<=[a-zé])[dtp]?[sx]$(?<!^.)|(?<=[a-z])[dtp]$", ""),
        (r"e?au", "O"),
        (r"oi", "WA"),
        (r"ou", "U"),
        (rf"[ae][nm](?!{_VOWEL}|[nm])", "ON"),
        (rf"[ae]?[iu][nm](?!{_VOWEL}|[nm])", "AN"),
        (r"[ae]i|É", "E"),
        (r"[oœ]?eu", "U"),
        (r"ill", "Y"),
        (r"ph", "F"),
        (r"h", ""),
    ),
    "es": (
        (r"ch", "CH"),
        (r"h", ""),
        (rf"c{_SOFT}|z", "S"),
        (rf"g{_SOFT}|j", "H"),
        (r"qu|c", "K"),
        (rf"gu{_SOFT}", "G"),
        (r"y$", "I"),
        (r"ll", "Y"),
        (r"ñ", "NY"),
        (r"u(?=[aeioáéíó])", "W"),
    ),
    "de": (
        (r"sch|^s(?=[pt])", "SH"),
        (r"(?<=[aou])ch", "H"),
        (r"ch", "SH"),
        (r"(?<=[aeiouäöü])h(?![aeiou])", ""),
        (r"ei", "AI"),
        (r"ie|ü", "I"),
        (r"eu|äu", "OI"),
        (r"ä|ö", "E"),
        (r"t?z", "TS"),
        (r"v|ph", "F"),
        (r"w", "V"),
        (r"j", "Y"),
        (r"ck", "K"),
        (r"qu", "KV"),
        (r"d$", "T"),
    ),
    "it": ((rf"sc{_SOFT}", "SH"), (rf"c{_SOFT}", "CH"), (rf"g{_SOFT}", "J"), (r"h", ""), (r"gn", "NY")),
    "pt": ((rf"ç|c{_SOFT}", "S"), (r"ch|x|j", "SH"), (r"(?<=[ln])h", "Y"), (r"h", ""), (r"qu", "K")),
}


def guess_language(words: Iterable[str]) -> str | None:
    """One of the languages whose spelling is known here, by its commonest words."""
    plain = [re.sub(r"[^\w']", "", word.lower().replace("’", "'")) for word in words]
    counts = {code: sum(word in common.split() for word in plain) for code, common in _COMMON_WORDS.items()}
    best = max(counts, key=counts.__getitem__)
    return best if counts[best] > len(plain) / 25 else None


def _number(digits: str, language: str | None) -> str:
    from num2words import num2words

    if len(digits) > 9:
        return " ".join(_number(digit, language) for digit in digits)
    year = (language or "en") in ("en", "de") and 1100 <= int(digits) < 2000
    try:
        return str(num2words(int(digits), lang=language or "en", to="year" if year else "cardinal"))
    except (NotImplementedError, OverflowError):
        return str(num2words(int(digits)))


def spoken(text: str, language: str | None) -> list[str]:
    """The words that a token is sung as, in lower case: numerals are spelled out, and signs left off."""
    text = unicodedata.normalize("NFKC", text).lower().replace("’", "'").replace("&", " and ")
    text = re.sub(r"(?<=\d)[,.](?=\d{3}\b)", "", text)
    text = re.sub(r"\d+", lambda digits: f" {_number(digits[0], language)} ", text)
    kept = "".join(c if c == "'" or unicodedata.category(c)[0] in "LM" else " " for c in text.lower())
    return [word.strip("'") for word in kept.split() if word.strip("'")]


@cache
def respelled(word: str, language: str | None) -> str:
    """A spoken word in the letters a to z."""
    if language == "en":
        return re.sub("[^a-z']", "", anyascii(word).lower())
    written = word
    for pattern, sound in _RESPELLINGS.get(language or "", ()):
        word = re.sub(pattern, sound, word)
    return re.sub(r"(.)\1+", r"\1", re.sub("[^a-z]", "", anyascii(word or written).lower()))
