"""This module finds the Chinese and Korean fields that lack their romanization."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from pymarc import Field, Record

from workbench.chinese.alignment import align
from workbench.chinese.lexicon import lexicon
from workbench.cjk.languages import CHINESE, KOREAN, field_language, ideograph_language
from workbench.cjk.lost_characters import is_undecoded
from workbench.cjk.pairing import UNREPEATABLE, linkage, partners, script_partners, tag_of
from workbench.cjk.practice import Practice
from workbench.cjk.romanization import WORD, fold, pinyin_syllables
from workbench.cjk.romanizing.subfields import IMPRINT_TAGS
from workbench.cjk.scripts import CJK, coded_languages, has_cjk, has_hangul, is_in_script, record_text, text_of
from workbench.cjk.vendor_text import filler_subfields, without_repeats
from workbench.tables import Dictionaries

_SELDOM_REPEATED = ("250", "260", "362")
# In a translation, these name the author and the work in the original language.
_ORIGINAL_WORK_TAGS = ("100", "130", "240", "765")
_OPENS_IN_SCRIPT = re.compile(rf"[\W\d]*{CJK.pattern}")


class Gap(NamedTuple):
    """A gap is a field in characters whose romanization is missing. Fields are given by their indexes."""

    script: int
    tag: str  # the tag of the romanized field
    language: str
    filler: int | None = None  # the partner, if there is one, which has OCLC's `<>` in place of text


def find_gaps(record: Record, dictionaries: Dictionaries) -> list[Gap]:
    if not (languages := _readable_fields(record)):
        return []
    fields, paired = record.fields, script_partners(record)
    fillers = {script: roman for roman, script in paired.items() if filler_subfields(fields[roman], fields[script])}
    gaps = [
        Gap(script, tag_of(fields[roman]), languages[script], roman)
        for script, roman in fillers.items()
        if script in languages
    ]
    gaps += [gap for gap in _unpaired_fields(record, paired, languages, dictionaries) if gap.script not in fillers]
    coded = coded_languages(record)
    return [gap for gap in gaps if not (coded - {gap.language} and _may_be_foreign(gap, record, dictionaries))]


def _readable_fields(record: Record) -> dict[int, str]:
    """Return the language of each field in script that can be romanized, by the field's index."""
    of_ideographs = ideograph_language(record)
    if of_ideographs not in (CHINESE, KOREAN) and not has_hangul(record_text(record)):
        return {}
    return {
        index: language
        for index, field in enumerate(record.fields)
        if has_cjk(text := text_of(field))
        and (language := field_language(field, of_ideographs)) in (CHINESE, KOREAN)
        and not is_undecoded(text)
    }


def _unpaired_fields(
    record: Record, paired: dict[int, int], languages: dict[int, str], dictionaries: Dictionaries
) -> Iterator[Gap]:
    """Yield each field in characters that has no romanized partner, with or without a link."""
    fields, practice = record.fields, dictionaries.cached(Practice)
    linked = {index for pair in partners(record).items() for index in pair}
    # An 880 that only its tag ties to a field may be another title or name, and is judged below.
    linked |= {index for pair in paired.items() if fields[pair[1]].tag != "880" for index in pair}
    for index, language in languages.items():
        if index in linked:
            continue
        field, tag = fields[index], tag_of(fields[index])
        romanizes = partial(_spells_korean if language == KOREAN else _spells_chinese, dictionaries, field)
        # Local fields, topical subjects and the terms of a thesaurus in script are not romanized.
        if practice.for_tag(tag).parallel == "never" or tag[0] == "9" or (tag[0] == "6" and field.get_subfields("2")):
            continue
        unlinked = (other for number, other in enumerate(fields) if number not in linked and number != index)
        if field.tag == "880":
            is_english_note = tag[0] == "5" and not is_in_script(field)
            if not is_english_note and not any(_may_be_partner(other, tag, field, romanizes) for other in unlinked):
                yield Gap(index, tag, language)
        elif _is_unromanized(field, _own_text(field, language, dictionaries), romanizes):
            same_tag = (other for other in unlinked if tag_of(other) == tag)
            if not any(romanizes(text_of(other)) for other in same_tag):
                yield Gap(index, tag, language)


def _own_text(field: Field, language: str, dictionaries: Dictionaries) -> str:
    """Return the field's text without what a vendor's system repeats in Chinese."""
    if language != CHINESE:
        return text_of(field)
    return " ".join(without_repeats(value, lexicon(dictionaries)) for code, value in field.subfields if code.isalpha())


def _is_unromanized(field: Field, text: str, romanizes: Callable[[str], bool]) -> bool:
    """Return whether the field is in characters only. A note may just quote some, and a field may hold both forms."""
    if _OPENS_IN_SCRIPT.match(text):
        return "=" in text or not romanizes(text)  # a romanized parallel title is the item's own
    has_script = is_in_script(field) or any(_OPENS_IN_SCRIPT.match(value) for _, value in field.subfields)
    return has_script and (field.tag[0] != "5" or field.tag == "505") and not romanizes(text)


def _may_be_partner(other: Field, tag: str, script: Field, romanizes: Callable[[str], bool]) -> bool:
    """Return whether a field that is not linked to this 880 may be its romanized form all the same."""
    if any(tag in group and other.tag in group for group in UNREPEATABLE):
        return True
    script_link, other_link = linkage(script), linkage(other)
    occurrence = script_link.occurrence if script_link else 0  # an 880 that has a number has lost its partner's link
    if other.tag != tag:
        return bool(other.tag != "880" and occurrence and other_link and other_link.occurrence == occurrence)
    if other_link or text_of(other) == text_of(script) or (occurrence and tag in _SELDOM_REPEATED):
        return True
    date_code = "d" if tag[1:] == "00" else "c" if tag in IMPRINT_TAGS else ""
    dates, other_dates = (date_code and text_of(field, date_code).strip(" .,") for field in (script, other))
    return bool(dates and dates == other_dates) or romanizes(text_of(other))


def _spells_korean(dictionaries: Dictionaries, script: Field, text: str) -> bool:
    from workbench.cjk.korean.agreement import spells_most  # most catalogs never need it

    return spells_most(text, _main_characters(script), dictionaries)


def _main_characters(script: Field) -> str:
    return "".join(CJK.findall(text_of(script, "a")) or CJK.findall(text_of(script)))


def _spells_chinese(dictionaries: Dictionaries, script: Field, text: str) -> bool:
    """Return whether the text spells most of the field's characters, in pinyin or in Wade-Giles."""
    characters = _main_characters(script)
    words, wade_giles = WORD.findall(text), dictionaries.cached(_wade_giles_sounds)
    as_pinyin = [syllable for word in words for syllable in pinyin_syllables(word)]
    as_wade_giles = [sounds for word in words if (sounds := wade_giles.get(_without_marks(word)))]
    agreeing = max(sum(bool(pair.reading) for pair in align(read, characters)) for read in (as_pinyin, as_wade_giles))
    return agreeing > 1 and agreeing * 4 >= len(characters) * 3


def _wade_giles_sounds(dictionaries: Dictionaries) -> dict[str, tuple[str, ...]]:
    """Return the pinyin that each Wade-Giles syllable may stand for, if it has lost its marks."""
    sounds: dict[str, tuple[str, ...]] = {}
    for row in dictionaries.rows("pinyin/syllables"):
        spelling = _without_marks(row.cells["wade_giles"])
        sounds[spelling] = (*sounds.get(spelling, ()), row.cells["pinyin"])
    return sounds


def _without_marks(syllable: str) -> str:
    return fold(syllable).replace("'", "").replace("ü", "u")


def _may_be_foreign(gap: Gap, record: Record, dictionaries: Dictionaries) -> bool:
    """Return whether a heading in ideographs may be in another of the three languages, in a record that has several."""
    field = record.fields[gap.script]
    if has_hangul(text_of(field)):
        return False
    if gap.tag in _ORIGINAL_WORK_TAGS:
        return True
    if gap.tag[1:] != "00" or gap.tag == "500":
        return False
    if gap.language == KOREAN:
        from workbench.cjk.korean.romanizer import korean_name  # most catalogs never need it

        return not korean_name(field, dictionaries)
    name, words = "".join(CJK.findall(text_of(field, "a"))), lexicon(dictionaries)
    return not any(words.surname(name[:length])[0] and len(name) <= length + 2 for length in (1, 2))
