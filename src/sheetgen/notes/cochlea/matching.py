"""The note F-measure without mir_eval, which the base install lacks: right pitch, onset within 50 ms."""

from collections.abc import Iterable, Sequence

from sheetgen.song import Note

WITHIN_S = 0.05


def matches(truth: Sequence[Note], found: Sequence[Note]) -> int:
    """In time order, pairing each note with the earliest that fits gives as many pairs as there can be."""
    wanted, given = (sorted((note.midi, note.start_s) for note in notes) for notes in (truth, found))
    pairs = 0
    while wanted and given:
        if wanted[-1][0] == given[-1][0] and round(abs(wanted[-1][1] - given[-1][1]), 4) <= WITHIN_S:
            pairs += 1
            del wanted[-1], given[-1]
        else:
            (wanted if wanted[-1] > given[-1] else given).pop()
    return pairs


def f_measure(pairs: Iterable[tuple[Sequence[Note], Sequence[Note]]]) -> float:
    """Over the notes of all (truth, found) pairs together."""
    counts = [(matches(truth, found), len(truth) + len(found)) for truth, found in pairs]
    return 2 * sum(right for right, _ in counts) / max(sum(both for _, both in counts), 1)
