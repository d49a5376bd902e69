"""An added entry often repeats the description, and shows it up where one of them has a mark that the other lacks."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from workbench.pinyin.evidence.record import FieldShows
from workbench.pinyin.subfields import VARIANT_TITLES, FieldKind, SubfieldText
from workbench.pinyin.text.syllables import CONVERTIBLE, Syllabary
from workbench.pinyin.text.words import KEY, Word, starts_of

_MARKS, _HEADING, _PINYIN = frozenset("'ü"), FieldKind.HEADING, FieldShows.PINYIN


class MissingMark(NamedTuple):
    """A syllable that has a mark where its words stand again."""

    start: int  # in its own text
    pinyin: str  # with the mark
    spelling: str  # as the other field has it
    tag: str  # of that field


class _Placed(NamedTuple):
    subfield: SubfieldText
    start: int
    key: str  # in Wade-Giles, whichever system its field is in
    pinyin: str  # empty if it is no syllable
    spelling: str


class Repeats:
    """A field that is in pinyin already shows which marks its words have, too."""

    def __init__(
        self, subfields: Sequence[SubfieldText], fields: Mapping[int, FieldShows], syllabary: Syllabary
    ) -> None:
        self._subfields, self._fields, self._wade_giles = subfields, fields, syllabary.wade_giles

    def missing_marks(self) -> dict[tuple[int, int], tuple[MissingMark, ...]]:
        """By field and subfield."""
        if not (entries := self._spelled_two_ways()):
            return {}
        found: defaultdict[tuple[int, int], dict[int, MissingMark]] = defaultdict(dict)
        for alike in self._repeated(entries):
            marked = max(alike, key=lambda placed: len(_marks(placed)))
            for own, start, *_ in (placed for placed in alike if _marks(placed) < _marks(marked)):
                if self._fields.get(own.field) is not _PINYIN:
                    mark = MissingMark(start, marked.pinyin, marked.spelling, marked.subfield.tag)
                    found[own.field, own.subfield][start] = mark
        return {place: tuple(own.values()) for place, own in found.items()}

    def _spelled_two_ways(self) -> list[SubfieldText]:
        """The headings and variant titles whose letters stand in the record more often than their spelling does."""
        texts = [
            " ".join([placed.key for placed in self._syllables(own)])
            if self._fields.get(own.field) is _PINYIN
            else " ".join(map(KEY, own.words))
            for own in self._subfields
        ]
        written = f" {' | '.join(texts)} ".replace("-", " ")
        letters, found = _letters(written), []
        for own, text in zip(self._subfields, texts, strict=True):
            # One numbering is much like another: ti 1 chi, ti 1 ch'i.
            if (own.kind is _HEADING or own.tag in VARIANT_TITLES) and own.code not in "nv":
                text = f" {text} ".replace("-", " ")
                if letters.count(_letters(text)) > written.count(text):
                    found.append(own)
        return found

    def _repeated(self, entries: Sequence[SubfieldText]) -> Iterator[Sequence[_Placed]]:
        """Each syllable of an entry, with those that stand for it wherever all the entry's letters come again."""
        by_pair: defaultdict[tuple[str, ...], list[tuple[list[_Placed], tuple[str, ...], int]]] = defaultdict(list)
        for syllables in map(self._syllables, self._subfields):
            letters = _letters_of(syllables)
            for place in range(len(letters) - 1):
                by_pair[letters[place : place + 2]].append((syllables, letters, place))
        for wanted in dict.fromkeys(map(_letters_of, map(self._syllables, entries))):
            size, places = len(wanted), by_pair[wanted[:2]]
            runs = [own[at : at + size] for own, letters, at in places if letters[at : at + size] == wanted]
            yield from zip(*(run for run in runs if all(placed.pinyin for placed in run)), strict=True)

    def _syllables(self, own: SubfieldText) -> list[_Placed]:
        found, in_pinyin = [], self._fields.get(own.field) is _PINYIN
        for word in own.words:
            for part in word.form.parts:
                if in_pinyin and (key := self._wade_giles.get(part.sound)):
                    read = key, part.sound, f"pinyin {part.sound}"
                else:
                    pinyin = part.pinyin if part.category in CONVERTIBLE else ""
                    read = part.key, pinyin, word.form.text[part.start : part.end]
                found.append(_Placed(own, word.start + part.start, *read))
        return found


def marks_missing_in(words: Sequence[Word], marks: Sequence[MissingMark]) -> dict[int, MissingMark]:
    """By the number of each one's syllable among those words."""
    by_start = {mark.start: mark for mark in marks}
    return {place: by_start[start] for place, start in enumerate(starts_of(words)) if start in by_start}


def _letters(key: str) -> str:
    return key.replace("'", "").replace("ü", "u")


def _letters_of(syllables: Sequence[_Placed]) -> tuple[str, ...]:
    return tuple(_letters(placed.key) for placed in syllables)


def _marks(placed: _Placed) -> frozenset[str]:
    return _MARKS.intersection(placed.key)
