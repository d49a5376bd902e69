"""An added entry often repeats the description, and shows it up where one of them has a mark that the other lacks."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from workbench.pinyin.subfields import VARIANT_TITLES, FieldKind, SubfieldText
from workbench.pinyin.text.keys import unmarked
from workbench.pinyin.text.syllables import CONVERTIBLE
from workbench.pinyin.text.words import Syllable, Word, categories_of

_MARKS = frozenset("'ü")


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
    entries = [own for own in subfields if _is_added_entry(own)]
    found: defaultdict[tuple[int, int], dict[int, MissingMark]] = defaultdict(dict)
    for alike in _repeated(entries, subfields) if entries else ():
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


def _is_added_entry(own: SubfieldText) -> bool:
    """The names of people have their own witness, and one numbering is much like another: ti 1 chi, ti 1 ch'i."""
    is_entry = own.tag in VARIANT_TITLES or (own.kind is FieldKind.HEADING and own.steps.method != "PER")
    return is_entry and own.code not in "nv" and categories_of(own.words) <= CONVERTIBLE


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
    return syllables, tuple([unmarked(placed.syllable.key) for placed in syllables])


def _marks(placed: _Placed) -> frozenset[str]:
    return _MARKS.intersection(placed.syllable.key)
