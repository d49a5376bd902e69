"""The reference is searched by keys that are the same for Wade-Giles, with its marks or without, and for its pinyin.

A key only finds what may be the same text. Whether that is one of the text's readings is for the rules to say.
"""

from collections.abc import Sequence
from enum import StrEnum

from pymarc import Field

from workbench.pinyin.readings.phrase_counts import phrases_in, run_spans
from workbench.pinyin.readings.usage import ELEMENTS, Element
from workbench.pinyin.readings.weighing import PARTICLE
from workbench.pinyin.spec.mxtxt import subsections
from workbench.pinyin.subfields import SubfieldText
from workbench.pinyin.text.keys import unmarked
from workbench.pinyin.text.signs import any_must_change
from workbench.pinyin.text.syllables import OTHER, Syllabary
from workbench.pinyin.text.words import Word, sounds_of, unconverted_sounds
from workbench.tables import Dictionaries

_CLOSING = " .,:;/="


class HeadingKind(StrEnum):
    """These kinds of heading are looked up in the whole reference. The index stores the values."""

    PERSON = "person"
    BODY = "body"  # or a meeting, or a publisher
    SERIES = "series"
    WORK = "work"  # a uniform title


class Keys:
    def __init__(self, dictionaries: Dictionaries) -> None:
        syllabary = dictionaries.cached(Syllabary)
        letters = {sound: unmarked(syllabary.wade_giles.get(sound, sound)) for sound in syllabary.pinyin}
        # Where a syllable has two sounds, as lo has, the spellings of both sounds count as one.
        same = {letters[PARTICLE]: "ti"}
        for spelling, entry in syllabary.entries.items():
            same |= {letters.get(other, other): unmarked(spelling) for other in entry.others}
        self._letters = {sound: same.get(own, own) for sound, own in letters.items()}

    def of_sounds(self, sounds: Sequence[str]) -> str:
        return " ".join([self._letters.get(sound, sound) for sound in sounds])

    def of_pinyin(self, words: Sequence[Word]) -> str:
        """Return the key of words that are in pinyin. A number is part of it."""
        return self.of_sounds([sound for word in words for sound in unconverted_sounds([word]) or [word.form.key]])

    def of_either_system(self, words: Sequence[Word]) -> list[str]:
        """Return the key of the words as Wade-Giles, and also as pinyin if they can be that."""
        as_wade_giles = self.of_sounds([sound for word in words for sound in word.form.sounds or [word.form.key]])
        return [as_wade_giles] if any_must_change(words) else sorted({as_wade_giles, self.of_pinyin(words)})

    def of_phrases(self, subfield: SubfieldText) -> set[str]:
        """Return the keys of all the phrases that a subfield of either system may have."""
        words = subfield.words
        readings = [sounds_of(words)] if any_must_change(words) else [sounds_of(words), unconverted_sounds(words)]
        runs = [sounds[start:end] for sounds in readings for start, end in run_spans(subfield.text, words)]
        return {key for run in runs for key in phrases_in(self.of_sounds(run).split())}


def heading_kind(subfield: SubfieldText) -> HeadingKind | None:
    tag, code = subfield.tag, subfield.code
    element = ELEMENTS.get((tag, code))
    if subfield.is_personal_name:
        return HeadingKind.PERSON if code == "a" else None
    if element is Element.SERIES or (tag in ("800", "810", "811") and code == "t"):
        return HeadingKind.SERIES
    if element is Element.PUBLISHER or (tag[0] in "1678" and tag[1:] in ("10", "11") and code in "ab"):
        return HeadingKind.BODY
    return HeadingKind.WORK if subfield.is_uniform_title and code in "at" else None


def role_of(subfield: SubfieldText) -> str:
    """Return what two records of one book must have in common for their subfields to be compared."""
    return heading_kind(subfield) or ELEMENTS.get((subfield.tag, subfield.code)) or subfield.tag + subfield.code


def comparable_parts(subfield: SubfieldText) -> list[Sequence[Word]]:
    """Return a subfield's words, and each longer subsection of them. A heading is only compared whole."""
    parts = [] if heading_kind(subfield) else subsections(subfield.text, subfield.words)
    return [subfield.words, *(part for part in parts if len(parts) > 1 and count_syllables(part) > 1)]


def trimmed(text: str) -> str:
    """Return a subfield's text without the spaces and punctuation at either end."""
    return text.strip(_CLOSING)


def dates_of(field: Field) -> str:
    """Return a person's $d without its closing punctuation. The period of an abbreviation stays."""
    dates = (field.get("d") or "").strip(" ,")
    return dates if dates[-2:-1].isalpha() else dates.removesuffix(".")


def count_syllables(words: Sequence[Word]) -> int:
    return sum(len(word.form.parts) for word in words if OTHER not in word.form.categories)


def is_pinyin(words: Sequence[Word]) -> bool:
    """Return whether the words have syllables, and no Wade-Giles that was left over among them."""
    return count_syllables(words) > 0 and not any_must_change(words)
