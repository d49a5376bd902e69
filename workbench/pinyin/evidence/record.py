"""A record as a whole shows which romanization it uses, and so decides the 64 syllables that both systems have."""

from collections.abc import Iterable, Sequence
from enum import StrEnum, auto
from functools import lru_cache
from typing import NamedTuple

from workbench.pinyin.lookup.headings import QUALIFIER
from workbench.pinyin.lookup.taiwan import mentions_taiwan
from workbench.pinyin.spec.mxtxt import subsections
from workbench.pinyin.subfields import DESCRIPTION, HEADING, PLACE, QUOTING, FieldKind, SubfieldText
from workbench.pinyin.text.runs import without_pinyin_names
from workbench.pinyin.text.signs import any_lower_case, categories_of, is_unmistakable, unmistakable_words
from workbench.pinyin.text.syllables import OTHER, PINYIN
from workbench.pinyin.text.tokenizer import Tokenizer
from workbench.pinyin.text.words import START, VARIANTS, WITHOUT_UMLAUT, Hyphens, Word, keys_of, words_outside
from workbench.pinyin.verdict import Loss

_MOSTLY_PINYIN = WITHOUT_UMLAUT | VARIANTS


class FieldEvidence(StrEnum):
    """A field's own text may show which system it is in."""

    NOTHING = auto()  # it shows neither system, or both
    PINYIN = auto()
    NAMES = auto()  # it has Wade-Giles, but only in names
    ROMANIZED = auto()  # it has Wade-Giles that is more than names, and so is a cataloger's

    @property
    def wade_giles(self) -> bool:
        return self is NAMES or self is ROMANIZED


NOTHING, IN_PINYIN, NAMES, ROMANIZED = FieldEvidence
_ALL_KINDS = frozenset(FieldKind)


class RecordEvidence(NamedTuple):
    # These come from the record's codes and 987, and from the options of the run.
    chinese: bool  # it is in the Chinese stream
    languages: frozenset[str]  # jpn and kor, where it is coded for them
    roman_script: bool = False  # the item's language is written in Latin letters
    from_chinese: bool = False  # it is coded as partly in Chinese, or translated from it
    unrelated: bool = False  # the specification does not select it
    by_place: bool = False  # it is unrelated, and only its country code and 043 together have it looked at
    recheck: bool = False  # its pinyin may have been damaged
    converted_before: bool = False  # it has a 987, and is taken as it stands now
    reopened: bool = False  # its 987 says r, and it is taken as it was before conversion, to ask its questions again
    # These come from its text.
    already_pinyin: bool = False  # it has pinyin, and no unique Wade-Giles
    mostly_pinyin: bool = False
    wade_giles_kinds: frozenset[FieldKind] = frozenset()  # the kinds of field in which Wade-Giles is to be expected
    romanized: bool = False  # some field has a cataloger's Wade-Giles
    pinyin_headings: bool = False
    wade_giles_headings: bool = False
    loss: Loss = Loss()


class _Signs(NamedTuple):
    """These are the signs of each system in one subsection."""

    start: int
    wade_giles: bool
    all_chinese: bool  # there is no other language in it
    more_than_names: bool  # it has words in small letters
    unique_pinyin: bool
    slight_pinyin: bool  # it has signs of pinyin that are too slight to count against Wade-Giles


def add_text_evidence(
    coded: RecordEvidence, subfields: Iterable[SubfieldText], tokenizer: Tokenizer
) -> tuple[RecordEvidence, dict[int, FieldEvidence]]:
    """Add what a record's text shows to what its codes say. Also return what each field shows, by its index."""
    wade_giles, pinyin = dict.fromkeys(_ALL_KINDS, 0), dict.fromkeys(_ALL_KINDS, 0)
    fields: dict[int, FieldEvidence] = {}
    pinyin_fields = set()
    any_wade_giles = slight_pinyin = False
    for subfield in subfields:
        for signs in _signs(subfield.text, subfield.steps.hyphens, tokenizer):
            any_wade_giles |= signs.wade_giles
            if not signs.all_chinese:
                slight_pinyin |= signs.slight_pinyin
                continue
            kind = QUOTING if signs.start >= subfield.parallel else subfield.kind
            if signs.wade_giles:
                wade_giles[kind] += 1
                so_far = fields.get(subfield.field, NAMES)
                fields[subfield.field] = ROMANIZED if signs.more_than_names else so_far
            # Places are often in pinyin in a Wade-Giles record.
            if kind is not PLACE:
                slight_pinyin |= signs.slight_pinyin
                if signs.unique_pinyin or (signs.slight_pinyin and kind is HEADING):
                    pinyin[kind] += 1
                    if kind is subfield.kind:
                        pinyin_fields.add(subfield.field)
    for index in pinyin_fields:
        fields[index] = NOTHING if index in fields else IN_PINYIN

    described, headed = wade_giles[DESCRIPTION], wade_giles[HEADING]
    kinds: frozenset[FieldKind] = frozenset()
    if not pinyin[DESCRIPTION]:
        if (described or headed) and not pinyin[HEADING]:
            kinds = _ALL_KINDS
        elif described:
            kinds = frozenset({DESCRIPTION, QUOTING})
    has_pinyin = slight_pinyin or any(pinyin.values())
    evidence = coded._replace(
        already_pinyin=has_pinyin and not any_wade_giles,
        mostly_pinyin=pinyin[DESCRIPTION] > described or (has_pinyin and not described and not kinds),
        wade_giles_kinds=kinds,
        romanized=ROMANIZED in fields.values(),
        pinyin_headings=bool(pinyin[HEADING]),
        wade_giles_headings=bool(headed),
    )
    return evidence, fields


def is_pinyin_text(words: Sequence[Word]) -> bool:
    """Return whether two words or more are syllables that only pinyin has. Longer words may be English by chance."""
    return sum(word.form.pinyin_only for word in words) > 1


@lru_cache(maxsize=4096)
def _signs(text: str, hyphens: Hyphens, tokenizer: Tokenizer) -> list[_Signs]:
    signs = []
    for words in subsections(text, _without_qualifiers(text, tokenizer.words(text, hyphens))):
        wade_giles, categories = is_unmistakable(words), categories_of(words)
        all_chinese, unique, slight = OTHER not in categories, False, False
        if PINYIN in categories and not (all_chinese and without_pinyin_names(words)):
            unique, slight = _pinyin_in(words, tokenizer) if all_chinese else (False, is_pinyin_text(words))
        elif all_chinese and not wade_giles and not _MOSTLY_PINYIN.isdisjoint(keys_of(words)):
            all_chinese, slight = False, True  # it may be Wade-Giles all the same, so it proves no field
        signs.append(_Signs(words[0].start, wade_giles, all_chinese, any_lower_case(words), unique, slight))
    return signs


def _without_qualifiers(text: str, words: Sequence[Word]) -> Sequence[Word]:
    """Leave qualifiers out: (Beijing, China) stood in Wade-Giles records, and (T'ai-pei, Taiwan) stands in pinyin."""
    if "(" not in text:
        return words
    rest = words_outside(words, [match.span() for match in QUALIFIER.finditer(text)])
    return rest if mentions_taiwan(text) else sorted({*rest, *unmistakable_words(words)}, key=START)


def _pinyin_in(words: Sequence[Word], tokenizer: Tokenizer) -> tuple[bool, bool]:
    """Return whether there is a syllable that only pinyin has, and whether a joined word stands among others."""
    unique = joined = False
    for word in words:
        if PINYIN in word.form.categories and not word.form.european:
            parts = [part for syllable in word.form.syllables for part in tokenizer.split_pinyin(syllable.key)]
            unique |= any(tokenizer.syllabary.entries[part].category is PINYIN for part in parts)
            joined |= len(parts) > 1 and len(words) > 1
    return unique, joined
