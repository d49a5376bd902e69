"""What a record as a whole shows of its romanization. 64 syllables are valid in both systems, and it decides them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

from workbench.pinyin.lookup.headings import QUALIFIER
from workbench.pinyin.lookup.taiwan import mentions_taiwan
from workbench.pinyin.spec.mxtxt import subsections
from workbench.pinyin.subfields import FieldKind, SubfieldText
from workbench.pinyin.text.edits import outside
from workbench.pinyin.text.foreign_names import without_pinyin_names
from workbench.pinyin.text.syllables import OTHER, PINYIN
from workbench.pinyin.text.words import (
    LOWER_CASE,
    START,
    UNMISTAKABLE,
    WITHOUT_UMLAUT,
    Hyphens,
    Reader,
    Word,
    any_listed,
    categories_of,
    is_unmistakable,
    may_recur,
)
from workbench.pinyin.verdict import Loss

_KINDS = tuple(FieldKind)


class FieldShows(StrEnum):
    NOTHING = "nothing"  # or both systems
    PINYIN = "pinyin"
    NAMES = "names in Wade-Giles"
    ROMANIZED = "Wade-Giles that is more than names, and so is a cataloger's"

    @property
    def wade_giles(self) -> bool:
        return self in (FieldShows.NAMES, FieldShows.ROMANIZED)


class RecordShows(NamedTuple):
    # By its codes, and the options of the run:
    chinese: bool  # the stream
    languages: frozenset[str]  # jpn and kor
    strict: bool = False  # no evidence is taken
    roman_script: bool = False  # the item's language is written in Latin letters
    from_chinese: bool = False  # it is coded as partly in Chinese, or translated from it
    unrelated: bool = False  # only --all-records selects it
    recheck: bool = False  # its pinyin may have been damaged
    reopened: bool = False  # it was converted but for some questions, and these are asked again
    # By its text:
    undecoded: bool = False  # some of it could not be read
    already_pinyin: bool = False  # it has pinyin, and no unique Wade-Giles
    mostly_pinyin: bool = False
    clear: frozenset[FieldKind] = frozenset()  # where nothing speaks against Wade-Giles
    romanized: bool = False  # some field is
    pinyin_headings: bool = False
    wade_giles_headings: bool = False
    loss: Loss = Loss()


@dataclass(slots=True)
class _Sign:
    """What one subsection shows."""

    start: int
    wade_giles: bool
    alone: bool  # there is no other language in it
    romanized: bool  # it has words in small letters, and so is more than names
    unique_pinyin: bool
    some_pinyin: bool  # too slight to weigh against Wade-Giles


def weigh_record(
    coded: RecordShows, subfields: Iterable[SubfieldText], reader: Reader
) -> tuple[RecordShows, dict[int, FieldShows]]:
    """Adds the evidence of its text to what its codes say. Also gives what each field shows, by its index."""
    wade_giles, pinyin = dict.fromkeys(_KINDS, 0), dict.fromkeys(_KINDS, 0)
    fields: dict[int, FieldShows] = {}
    pinyin_fields = set()
    traces = False  # of Wade-Giles among other words
    signs = False  # of pinyin, too slight to weigh against Wade-Giles
    for own in subfields:
        read = _recurring_signs if may_recur(own.text) else _signs
        for sign in read(own.text, own.steps.hyphens, reader):
            traces |= sign.wade_giles
            if not sign.alone:
                signs |= sign.some_pinyin
                continue
            kind = FieldKind.QUOTING if sign.start >= own.parallel else own.kind
            if sign.wade_giles:
                wade_giles[kind] += 1
                fields[own.field] = FieldShows.ROMANIZED if sign.romanized else fields.get(own.field, FieldShows.NAMES)
            if (sign.unique_pinyin or sign.some_pinyin) and kind is not FieldKind.PLACE:
                signs |= sign.some_pinyin
                if sign.unique_pinyin or kind is FieldKind.HEADING:
                    pinyin[kind] += 1
                    if kind is own.kind:
                        pinyin_fields.add(own.field)
    for index in pinyin_fields:
        fields[index] = FieldShows.NOTHING if index in fields else FieldShows.PINYIN

    described, headed = wade_giles[FieldKind.DESCRIPTION], wade_giles[FieldKind.HEADING]
    clear: tuple[FieldKind, ...] = ()
    if not pinyin[FieldKind.DESCRIPTION]:
        if (described or headed) and not pinyin[FieldKind.HEADING]:
            clear = _KINDS
        elif described:
            clear = (FieldKind.DESCRIPTION, FieldKind.QUOTING)
    has_pinyin = signs or any(pinyin.values())
    shows = coded._replace(
        already_pinyin=has_pinyin and not traces,
        mostly_pinyin=pinyin[FieldKind.DESCRIPTION] > described or (has_pinyin and not described and not clear),
        clear=frozenset(clear),
        romanized=FieldShows.ROMANIZED in fields.values(),
        pinyin_headings=bool(pinyin[FieldKind.HEADING]),
        wade_giles_headings=bool(headed),
    )
    return shows, fields


def is_pinyin_text(words: Sequence[Word]) -> bool:
    """Whether two words or more are syllables that only pinyin has. Longer words may be English by chance."""
    return sum(word.form.pinyin_only for word in words) > 1


def _signs(text: str, hyphens: Hyphens, reader: Reader) -> list[_Sign]:
    found = []
    for words in subsections(text, _unqualified(text, reader.words(text, hyphens))):
        wade_giles, categories = is_unmistakable(words), categories_of(words)
        alone, pinyin = OTHER not in categories, (False, False)
        if PINYIN in categories and not (alone and without_pinyin_names(words)):
            pinyin = _pinyin_in(words, reader) if alone else (False, is_pinyin_text(words))
        elif alone and not wade_giles and any_listed(words, WITHOUT_UMLAUT):
            found.append(_Sign(words[0].start, False, False, False, False, True))  # pinyin, unless the umlaut was lost
        if wade_giles or any(pinyin):
            found.append(_Sign(words[0].start, wade_giles, alone, any(map(LOWER_CASE, words)), *pinyin))
    return found


_recurring_signs = lru_cache(maxsize=4096)(_signs)


def _unqualified(text: str, words: Sequence[Word]) -> Sequence[Word]:
    """(Beijing, China) stood in Wade-Giles records too, and (T'ai-pei, Taiwan) stands in pinyin ones."""
    if "(" not in text:
        return words
    rest = outside(words, [found.span() for found in QUALIFIER.finditer(text)])
    return rest if mentions_taiwan(text) else sorted({*rest, *filter(UNMISTAKABLE, words)}, key=START)


def _pinyin_in(words: Sequence[Word], reader: Reader) -> tuple[bool, bool]:
    """Whether there is a syllable that only pinyin has, and whether a joined word stands among others."""
    unique = joined = False
    for word in words:
        if PINYIN in word.form.categories and not word.form.european:
            parts = [part for syllable in word.form.syllables for part in reader.joined(syllable.key)]
            unique |= any(reader.syllabary.entries[part].category is PINYIN for part in parts)
            joined |= len(parts) > 1 and len(words) > 1
    return unique, joined
