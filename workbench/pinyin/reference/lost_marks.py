"""Pinyin that a program made from Wade-Giles without its marks is wrong exactly where a reference is needed.

It has zhu for chu and you for yu. What gives it away is that it lacks the sounds which only a mark can spell.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from workbench.pinyin import thresholds
from workbench.pinyin.subfields import PLACE, SubfieldText
from workbench.pinyin.text.syllables import OTHER, Syllabary, with_aspiration
from workbench.pinyin.text.words import Hyphens, unconverted_sounds
from workbench.tables import Dictionaries

_RECORDS_SURVEYED = 5000


class _Mark(NamedTuple):
    name: str
    marked: frozenset[str]  # the sounds that Wade-Giles spells with it
    unmarked: frozenset[str]  # those that they become without it


class LostMarks:
    """This looks at each record of one reference file, and then at the file as a whole."""

    def __init__(self, dictionaries: Dictionaries) -> None:
        syllabary = dictionaries.cached(Syllabary)

        def mark(name: str, spellings: Iterable[str], add_mark: Callable[[str], str]) -> _Mark:
            pairs = {
                (syllabary.entries[add_mark(plain)].pinyin, syllabary.entries[plain].pinyin) for plain in spellings
            }
            return _Mark(name, *map(frozenset, zip(*(pair for pair in pairs if pair[0] != pair[1]), strict=True)))

        self._aspiration = mark("aspiration marks", syllabary.aspirable, with_aspiration)
        self._umlaut = mark("umlauts", syllabary.umlautable, lambda spelling: spelling.replace("u", "ü"))
        self._surveyed: set[frozenset[str]] = set()  # the sounds of each record; a repeated record counts once

    def in_record(self, subfields: Sequence[SubfieldText]) -> bool:
        """Return whether a record has too many syllables for none to be aspirated. Umlauts are too rare to tell."""
        sounds = frozenset(sound for subfield in subfields for sound in _sounds_by_syllable_table(subfield))
        if len(self._surveyed) < _RECORDS_SURVEYED:
            self._surveyed.add(sounds)
        _, marked, unmarked = self._aspiration
        return sounds.isdisjoint(marked) and len(sounds & unmarked) >= thresholds.UNASPIRATED_IN_DAMAGED_RECORD

    def in_file(self) -> str:
        """Return the name of a mark that most of the records so far had lost, or an empty string if there is none."""
        for name, *kinds in (self._aspiration, self._umlaut):
            marked, unmarked = (sum(len(sounds & kind) for sounds in self._surveyed) for kind in kinds)
            total = marked + unmarked
            if total >= thresholds.SYLLABLES_TO_JUDGE_FILE and marked < thresholds.MARKED_IN_DAMAGED_FILE * total:
                return name
        return ""


def _sounds_by_syllable_table(subfield: SubfieldText) -> list[str]:
    """Return a subfield's sounds but for those of places, which a conversion takes from a list and so gets right."""
    if subfield.kind is PLACE:
        return []
    names_people = subfield.steps.hyphens is Hyphens.NAMES
    words = [word for word in subfield.words if OTHER not in word.form.categories]
    return unconverted_sounds([word for word in words if names_people or len(word.form.parts) == 1])
