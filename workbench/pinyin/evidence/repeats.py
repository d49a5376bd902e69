"""An added entry often repeats the description, and shows it up where one of them has a mark that the other lacks."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from workbench.pinyin.subfields import VARIANT_TITLES, FieldKind, SubfieldText
from workbench.pinyin.text.syllables import CONVERTIBLE
from workbench.pinyin.text.words import KEY, Syllable, Word, categories_of

_MARKS, _HEADING = frozenset("'ü"), FieldKind.HEADING


class MissingMark(NamedTuple):
    """A syllable that has a mark where its words stand again."""

    start: int  # in its own text
    pinyin: str  # with the mark
    spelling: str  # with it, as the other field writes it
    tag: str  # of that field


class _Placed(NamedTuple):
    subfield: SubfieldText
    word: Word
    syllable: Syllable


def missing_marks(subfields: Sequence[SubfieldText]) -> dict[tuple[int, int], tuple[MissingMark, ...]]:
    """By field and subfield."""
    if not (entries := _spelled_two_ways(subfields)):
        return {}
    found: defaultdict[tuple[int, int], dict[int, MissingMark]] = defaultdict(dict)
    for alike in _repeated(entries, subfields):
        other, _, marked = fullest = max(alike, key=lambda placed: len(_marks(placed)))
        for placed in alike:
            if _marks(placed) < _marks(fullest):
                own, start = placed.subfield, placed.word.start + placed.syllable.start
                spelling = fullest.word.form.text[marked.start : marked.end]
                found[own.field, own.subfield][start] = MissingMark(start, marked.pinyin, spelling, other.tag)
    return {place: tuple(own.values()) for place, own in found.items()}


def marks_missing_in(words: Sequence[Word], marks: Sequence[MissingMark]) -> dict[int, MissingMark]:
    """By the number of each one's syllable among those words."""
    by_start = {mark.start: mark for mark in marks}
    starts = (word.start + part.start for word in words for part in word.form.parts)
    return {place: by_start[start] for place, start in enumerate(starts) if start in by_start}


def _spelled_two_ways(subfields: Sequence[SubfieldText]) -> list[SubfieldText]:
    """The headings and variant titles whose letters stand in the record more often than their spelling does."""
    texts = [" ".join(map(KEY, own.words)) for own in subfields]
    written = f" {' | '.join(texts)} ".replace("-", " ")
    letters, found = _letters(written), []
    for own, text in zip(subfields, texts, strict=True):
        # One numbering is much like another: ti 1 chi, ti 1 ch'i.
        if (own.kind is _HEADING or own.tag in VARIANT_TITLES) and own.code not in "nv":
            text = f" {text} ".replace("-", " ")
            if letters.count(_letters(text)) > written.count(text) and categories_of(own.words) <= CONVERTIBLE:
                found.append(own)
    return found


def _repeated(entries: Sequence[SubfieldText], subfields: Sequence[SubfieldText]) -> Iterator[Sequence[_Placed]]:
    """Each syllable of an entry, with those that stand for it wherever all the entry's letters come again."""
    by_pair: defaultdict[tuple[str, ...], list[tuple[list[_Placed], tuple[str, ...], int]]] = defaultdict(list)
    for own in subfields:
        syllables, letters = _syllables(own)
        for place in range(len(letters) - 1):
            by_pair[letters[place : place + 2]].append((syllables, letters, place))
    for wanted in dict.fromkeys(_syllables(entry)[1] for entry in entries):
        size = len(wanted)
        runs = [own[at : at + size] for own, letters, at in by_pair[wanted[:2]] if letters[at : at + size] == wanted]
        if len(runs) > 1:
            yield from zip(*runs, strict=True)


def _syllables(own: SubfieldText) -> tuple[list[_Placed], tuple[str, ...]]:
    """With the letters of each."""
    syllables = [_Placed(own, word, syllable) for word in own.words for syllable in word.form.syllables]
    return syllables, tuple([_letters(placed.syllable.key) for placed in syllables])


def _letters(key: str) -> str:
    return key.replace("'", "").replace("ü", "u")


def _marks(placed: _Placed) -> frozenset[str]:
    return _MARKS.intersection(placed.syllable.key)
