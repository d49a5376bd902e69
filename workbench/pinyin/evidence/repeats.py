"""An added entry often repeats the description. Where only one of the two has a mark, the other may have lost it."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from workbench.pinyin.evidence.record import IN_PINYIN, FieldEvidence
from workbench.pinyin.subfields import HEADING, VARIANT_TITLES, Position, SubfieldText
from workbench.pinyin.text.syllables import CONVERTIBLE, Syllabary
from workbench.pinyin.text.words import Word, keys_of, starts_of

_MARKS = frozenset("'ü")


class MissingMark(NamedTuple):
    """A missing mark is one that a syllable has where the same words stand again."""

    start: int  # the syllable's offset in its own text
    pinyin: str  # with the mark
    spelling: str  # as the other field has it
    tag: str  # of that field


class _Occurrence(NamedTuple):
    subfield: SubfieldText
    start: int
    key: str  # in Wade-Giles, whichever system its field is in
    pinyin: str  # empty if it is no syllable
    spelling: str


class Repeats:
    """This finds the missing marks of a record. A field that is in pinyin shows which marks its words have, too."""

    def __init__(
        self, subfields: Sequence[SubfieldText], fields: Mapping[int, FieldEvidence], syllabary: Syllabary
    ) -> None:
        self._subfields, self._fields, self._wade_giles = subfields, fields, syllabary.wade_giles

    def missing_marks(self) -> dict[Position, tuple[MissingMark, ...]]:
        if not (entries := self._spelled_two_ways()):
            return {}
        missing: defaultdict[Position, dict[int, MissingMark]] = defaultdict(dict)
        for alike in self._repeated(entries):
            marked = max(alike, key=lambda syllable: len(_marks(syllable)))
            for subfield, start, *_ in (syllable for syllable in alike if _marks(syllable) < _marks(marked)):
                if not self._is_pinyin(subfield):
                    mark = MissingMark(start, marked.pinyin, marked.spelling, marked.subfield.tag)
                    missing[subfield.position][start] = mark
        return {position: tuple(marks.values()) for position, marks in missing.items()}

    def _is_pinyin(self, subfield: SubfieldText) -> bool:
        return self._fields.get(subfield.field) is IN_PINYIN

    def _spelled_two_ways(self) -> list[SubfieldText]:
        """Return the headings and variant titles whose letters stand in the record more often than their marks do."""
        texts = [
            " ".join([syllable.key for syllable in self._syllables(subfield)])
            if self._is_pinyin(subfield)
            else " ".join(keys_of(subfield.words))
            for subfield in self._subfields
        ]
        written = f" {' | '.join(texts)} ".replace("-", " ")
        if (letters := _letters(written)) == written:
            return []
        entries = []
        for subfield, text in zip(self._subfields, texts, strict=True):
            # Numberings are left out, since two different ones may differ only in a mark: ti 1 chi, ti 1 ch'i.
            if (subfield.kind is HEADING or subfield.tag in VARIANT_TITLES) and subfield.code not in "nv":
                text = f" {text} ".replace("-", " ")
                if letters.count(_letters(text)) > written.count(text):
                    entries.append(subfield)
        return entries

    def _repeated(self, entries: Sequence[SubfieldText]) -> Iterator[Sequence[_Occurrence]]:
        """Yield each syllable of an entry, with its counterparts wherever all of the entry's letters come again."""
        by_pair: defaultdict[tuple[str, ...], list[tuple[list[_Occurrence], tuple[str, ...], int]]] = defaultdict(list)
        for syllables in map(self._syllables, self._subfields):
            letters = _letters_of(syllables)
            for index in range(len(letters) - 1):
                by_pair[letters[index : index + 2]].append((syllables, letters, index))
        for wanted in dict.fromkeys(map(_letters_of, map(self._syllables, entries))):
            size, starts = len(wanted), by_pair[wanted[:2]]
            runs = [whole[at : at + size] for whole, letters, at in starts if letters[at : at + size] == wanted]
            yield from zip(*(run for run in runs if all(syllable.pinyin for syllable in run)), strict=True)

    def _syllables(self, subfield: SubfieldText) -> list[_Occurrence]:
        syllables, in_pinyin = [], self._is_pinyin(subfield)
        for word in subfield.words:
            for part in word.form.parts:
                if in_pinyin and (key := self._wade_giles.get(part.sound)):
                    spellings = key, part.sound, f"pinyin {part.sound}"
                else:
                    pinyin = part.pinyin if part.category in CONVERTIBLE else ""
                    spellings = part.key, pinyin, word.form.text[part.start : part.end]
                syllables.append(_Occurrence(subfield, word.start + part.start, *spellings))
        return syllables


def marks_missing_in(words: Sequence[Word], marks: Sequence[MissingMark]) -> dict[int, MissingMark]:
    """Return the marks that belong to those words, by the index of each one's syllable among them."""
    if not marks:
        return {}
    by_start = {mark.start: mark for mark in marks}
    return {index: by_start[start] for index, start in enumerate(starts_of(words)) if start in by_start}


def _letters(key: str) -> str:
    return key.replace("'", "").replace("ü", "u")


def _letters_of(syllables: Sequence[_Occurrence]) -> tuple[str, ...]:
    return tuple(_letters(syllable.key) for syllable in syllables)


def _marks(syllable: _Occurrence) -> frozenset[str]:
    return _MARKS.intersection(syllable.key)
