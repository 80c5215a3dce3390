import random

import pytest

from sheetgen.errors import SheetgenError
from sheetgen.theory.chord import QUALITIES, Chord, parse_harte, quality_of
from sheetgen.theory.key import Key, guess_key
from sheetgen.theory.notation import NOTATIONS, write_symbol
from sheetgen.theory.reading import detect_notation, read_key, read_label

TYPED = """
C C:maj; Am A:min; a A:min; C9 C:9; Cadd9 C:maj(9); C(9) C:maj(9); C7sus4 C:sus4(b7); Csus C:sus4; C5 C:5
Cm7b5 C:hdim7; Cm7-5 C:hdim7; Cø C:hdim7; CΔ7 C:maj7; CΔ C:maj7; CM7 C:maj7; C7M C:maj7; CMaj7 C:maj7
C-7 C:min7; Cmi7 C:min7; C° C:dim; Co7 C:dim7; C+ C:aug; C7+ C:aug(b7); C7#5 C:aug(b7); H7 B:7
C6/9 C:maj6(9); C69 C:maj6(9); C6/9/E C:maj6(9)/3; B♭m Bb:min; F♯7/A♯ F#:7/3; CmM7 C:minmaj7
Cm(maj7) C:minmaj7; C7(b9,#11) C:7(b9,#11); Fadd9 F:maj(9); Faug F:aug; Esus4 E:sus4; Fism F#:min
Solm7 G:min7; bb Bb:min; G⁷ G:7; Ａｍ A:min; Аm A:min; N.C. N; (G) G:maj; Am? A:min; a:MIN A:min
A:m7 A:min7; C:maj/E C:maj/3; C/5 C:maj/5; Bb5 Bb:5; C(b5) C:maj(*5,b5); C+E C:(1,3)
"""


@pytest.mark.parametrize(("typed", "label"), [p.split() for p in TYPED.strip().replace("\n", ";").split(";")])
def test_ordinary_spellings(typed, label):
    assert read_label(typed) == label


@pytest.mark.parametrize("typed", ["", "J", "Cmajr7", "Chorus", "C7(", "C/", "C/J", "C3", "A:minn", "Amm"])
def test_a_slip_is_not_taken_for_a_chord(typed):
    with pytest.raises(SheetgenError, match="expected one like"):
        read_label(typed)


@pytest.mark.parametrize(
    ("notation", "expected"),
    [
        ("letters", "F Dm7 Bb C7/E Bm7b5 Ebmaj7 Ab"),
        ("nashville", "1 6m7 4 5(7)/7 #4m7b5 b7maj7 b3"),
        ("roman", "I vi7 IV V7/7 #ivø7 bVIImaj7 bIII"),
        ("german", "F Dm7 B C7/E Hm7b5 Esmaj7 As"),
        ("solfege", "Fa Rem7 Sib Do7/Mi Sim7b5 Mibmaj7 Lab"),
    ],
)
def test_each_notation(notation, expected):
    chords = map(parse_harte, ["F:maj", "D:min7", "Bb:maj", "C:7/3", "B:hdim7", "Eb:maj7", "Ab:maj"])
    assert " ".join(str(write_symbol(chord, Key("F", "major"), notation)) for chord in chords) == expected
    assert detect_notation(expected.split()) == notation


@pytest.mark.parametrize("notation", NOTATIONS)
def test_whatever_we_write_reads_back(notation):
    pick = random.Random(notation)
    groups = ["3 b3 4 2", "5 b5 #5", "b7 7 6", "9 b9 #9", "11 #11", "13 b13"]
    for _ in range(1500):
        degrees = {pick.choice(group.split()) for group in groups if pick.random() < 0.6}
        quality = pick.choice([quality_of(frozenset({"1", *degrees})), *pick.sample(list(QUALITIES), 1)])
        key = Key("C", pick.choice(["major", "minor"])).transposed(pick.randrange(12))
        chord = key.spell(Chord(pick.randrange(12), quality, pick.choice([0, pick.randrange(12)])))
        symbol = str(write_symbol(chord, key, notation))
        back = parse_harte(read_label(symbol, notation, key))
        assert (back.root, back.intervals, back.bass) == (chord.root, chord.intervals, chord.bass), symbol


@pytest.mark.parametrize(
    ("key", "labels", "expected"),
    [
        ("C", "G#:maj Ab:min Db:dim C#:maj A#:maj Gb:hdim7 E:maj/3", "Ab G#m C#dim Db Bb F#m7b5 E/G#"),
        ("E", "Db:min Ab:min Eb:dim C:maj Gb:7 A#:maj", "C#m G#m D#dim C F#7 Bb"),
        ("Db", "F#:maj A#:min B:maj A:maj", "Gb Bbm B A"),
        ("Ebm", "B:maj C#:maj A#:7/3", "Cb Db Bb7/D"),
        ("Dm", "A#:maj Db:dim7 A:maj/3 D:min/b6", "Bb C#dim7 A/C# Dm/Bb"),
    ],
)
def test_sharps_and_flats_follow_the_key(key, labels, expected):
    key = read_key(key)
    assert " ".join(str(write_symbol(key.spell(parse_harte(x)), key)) for x in labels.split()) == expected


@pytest.mark.parametrize(
    ("typed", "key"),
    [("F#m", "F# minor"), ("Bb", "Bb major"), ("A:minor", "A minor"), ("h-Moll", "B minor"),
     ("B-Dur", "Bb major"), ("D# major", "Eb major"), ("E:dorian", "E minor"), ("Sol", "G major")],
)  # fmt: skip
def test_keys_as_typed(typed, key):
    assert read_key(typed) == Key(*key.split())


def test_a_key_is_guessed_from_the_chords():
    assert guess_key([(parse_harte(c), 2) for c in ("Gb", "Cb", "Db", "Gb")]) == Key("Gb", "major")
    assert guess_key([(parse_harte(c), 2) for c in ("A:min", "D:min", "E:7", "A:min")]) == Key("A", "minor")
