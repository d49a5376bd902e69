"""These rules leave text that is not Mandarin, and these doubts ask about text that may not be."""

import re
from collections.abc import Sequence

from workbench.pinyin.evidence.passage import Passage
from workbench.pinyin.evidence.record import ROMANIZED
from workbench.pinyin.evidence.setting import Setting, setting_of
from workbench.pinyin.readings.script import Script
from workbench.pinyin.rules.by_specification import japanese_or_korean
from workbench.pinyin.rules.own_spellings import ask_if, is_place_name, is_unconfirmed, is_unmarked_text
from workbench.pinyin.subfields import PLACE
from workbench.pinyin.text.keys import ASPIRATION
from workbench.pinyin.text.signs import any_lower_case, unmistakable_words
from workbench.pinyin.text.words import Word, are_adjacent, starts_of
from workbench.pinyin.verdict import LEAVE, Do, RuleName, Verdict

_KANA_OR_HANGUL = re.compile("[\u1100-\u11ff\u3041-\u30fa\uac00-\ud7af]")
_LAST_QUALIFIER = re.compile(r"\(([^()]*)\)\W*$")
_JOINED_COUNTER = re.compile(rf"\d-[a-z{ASPIRATION}]+\W*$")


def japanese_or_korean_spelling(passage: Passage) -> Verdict | None:
    """Follow 2.4.1 E, except for a uniform title from Chinese in separate syllables, which Korean would join."""
    facts, record = passage.facts, passage.facts.record
    if not japanese_or_korean(passage):
        return None
    is_separate = len(passage.words) > 1 and passage.pure and not passage.hyphenated
    is_chinese_title = is_separate and record.from_chinese and facts.is_uniform_title and not facts.script
    may_be_japanese = "jpn" in record.languages or _has_diacritics(passage, passage.all_words)
    return None if is_chinese_title and not may_be_japanese else LEAVE


def foreign_diacritics(passage: Passage) -> Verdict | None:
    """Leave text with Japanese or Korean diacritics, unless its macrons may have been keyed for umlauts."""
    if not _has_diacritics(passage, passage.words) or len(unmistakable_words(passage.words)) > 1:
        return None
    umlauted = (passage.resources.tokenizer.form(word.form.key.replace("ū", "ü")) for word in passage.words)
    is_wade_giles = passage.facts.record.chinese and all(form.convertible or not form.syllables for form in umlauted)
    return None if is_wade_giles else LEAVE


def short_word_beside_diacritics(passage: Passage) -> Verdict | None:
    """Leave one short word of a subfield that is Japanese or Korean, as in "Kayano Shirō [cho]"."""
    is_short_word = len(passage.words) == 1 and passage.european
    return LEAVE if is_short_word and _has_diacritics(passage, passage.all_words) else None


def latin_letters_in_880(passage: Passage) -> Verdict | None:
    """Leave words that the 880 has in Latin letters too, since the item spells them so."""
    if not (passage.script and passage.changing and (passage.may_quote or not passage.pure)):
        return None
    return LEAVE if all(word.start in passage.script.latin for word in passage.changing) else None


def characters_read_otherwise(passage: Passage) -> Verdict | None:
    """In a non-Chinese record, leave syllables that are not the Mandarin of their characters."""
    record, script = passage.facts.record, _script_that_does_not_fit(passage)
    if record.chinese or not script:
        return None
    has_mismatch = not script.mismatched.isdisjoint(starts_of(passage.words))
    return LEAVE if has_mismatch or (record.languages and not script.text.isascii()) else None


def kana_or_hangul_in_880(passage: Passage) -> Verdict | None:
    script = _script_that_does_not_fit(passage)
    return LEAVE if script and _KANA_OR_HANGUL.search(script.text) else None


def english_word_for_place_in_china(passage: Passage) -> Verdict | None:
    is_in_china = passage.facts.code in "az" and "China" in passage.text + passage.facts.larger_place
    if english_word_for_place(passage) and is_in_china and passage.must_change:
        return Verdict(Do.SUGGEST, RuleName.MIXED, "The place is in China, so this word may be Wade-Giles.")
    return None


def english_word_for_place(passage: Passage) -> Verdict | None:
    is_one_word = passage.facts.kind is PLACE and len(passage.words) == 1
    return LEAVE if is_one_word and passage.european and _may_be_european(passage) else None


def name_in_english_title(passage: Passage) -> Verdict | None:
    is_quoted = passage.may_quote and _may_be_european(passage)
    return LEAVE if is_quoted and passage.is_name_in_english_title else None


def european_words_in_quotation(passage: Passage) -> Verdict | None:
    """Leave "to", "a", "no" and the like where English is expected, unless a Wade-Giles record cites them."""
    facts = passage.facts
    if facts.kind is PLACE or not (passage.may_quote and passage.european and _may_be_european(passage)):
        return None
    forms = [word.form for word in passage.words if word.form.parts]
    is_romanized = facts.field is ROMANIZED and not passage.is_parallel
    if is_romanized or sum(not form.european for form in forms) > 1:
        return None
    is_title = passage.text_before.endswith(": ") and forms[0].capital and len(forms[0].key) > 2
    return None if facts.record.wade_giles_kinds and (len(forms) > 1 or is_title) else LEAVE


def place_outside_china(passage: Passage, verdict: Verdict) -> Verdict | None:
    facts = passage.facts
    if not (is_unconfirmed(passage, verdict) and is_place_name(facts)):
        return None
    qualifier = _LAST_QUALIFIER.search(passage.text) if facts.kind is PLACE and facts.code == "a" else None
    larger = facts.larger_place or (qualifier[1] if qualifier else "")
    # A qualifier that ends in a small-lettered word, such as (Musical instrument), names no place.
    is_place = larger and not larger.rpartition(" ")[2].islower()
    return ask_if(is_place and "China" not in larger, "The place may lie outside China.")


def cantonese_place(passage: Passage, verdict: Verdict) -> Verdict | None:
    words = passage.words
    if len(words) < 2 or not (is_unconfirmed(passage, verdict) and is_place_name(passage.facts)):
        return None
    is_plain = passage.all_capitalized and not (passage.hyphenated or passage.marked)
    is_separate = are_adjacent(passage.text, *words[:2]) and not passage.resources.generics.ends_a_place(words[-1])
    reason = "Wade-Giles joins a place's syllables with a hyphen, so this may be Cantonese."
    return ask_if(is_plain and is_separate, reason)


def counter_joined_to_number(passage: Passage, verdict: Verdict) -> Verdict | None:
    """Ask about a numbering such as 2-kan, unless plain Wade-Giles comes before it."""
    words = passage.words
    if not is_unconfirmed(passage, verdict) or is_place_name(passage.facts) or passage.always:
        return None
    is_joined = _JOINED_COUNTER.search(passage.text, words[0].start, words[-1].end)
    reason = "A counter joined to its number is Japanese or Korean practice."
    return ask_if(is_joined and not any_lower_case(unmistakable_words(words[:-1])), reason)


def only_romanization_in_record(passage: Passage, verdict: Verdict) -> Verdict | None:
    facts = passage.facts
    is_alone = facts.tag[0] == "5" and facts.record.chinese and not facts.record.romanized
    reason = "Nothing else in the record is romanized Chinese."
    return ask_if(is_alone and is_unconfirmed(passage, verdict) and passage.all_capitalized, reason)


def title_translated_into_chinese(passage: Passage, verdict: Verdict) -> Verdict | None:
    if not (passage.facts.translated and is_unmarked_text(passage, verdict)):
        return None
    is_phrase = len(passage.words) > 1 and unmistakable_words(passage.words)
    return ask_if(not is_phrase, "The work is translated into Chinese, so its title may not be Chinese.")


def contents_in_another_language(passage: Passage, verdict: Verdict) -> Verdict | None:
    if not (passage.facts.foreign_contents and passage.facts.record.chinese and is_unmarked_text(passage, verdict)):
        return None
    return ask_if(not any_lower_case(unmistakable_words(passage.words)), "The contents are mostly in another language.")


def english_phrase(passage: Passage, verdict: Verdict) -> Verdict | None:
    has_to = any(word.form.text == "to" for word in passage.words[1:-1])
    return ask_if(has_to and _is_european_in_chinese_record(passage, verdict), "It can be read as English.")


def european_word_in_note(passage: Passage, verdict: Verdict) -> Verdict | None:
    is_european = passage.is_lone_word_in_note and _is_european_in_chinese_record(passage, verdict)
    return ask_if(is_european, "It is a word of European languages too.")


def _has_diacritics(passage: Passage, words: Sequence[Word]) -> bool:
    return passage.resources.japanese_korean.has_diacritics(words)


def _script_that_does_not_fit(passage: Passage) -> Script | None:
    """Return the 880 if it has no characters for the passage, or most of them have other sounds."""
    script = passage.script
    if not script or (script.characters and not script.mismatched and not script.latin):
        return None
    opposite = [start for start in starts_of(passage.words) if start in script.characters]
    return script if not opposite or 2 * len(script.mismatched.intersection(opposite)) > len(opposite) else None


def _may_be_european(passage: Passage) -> bool:
    is_chinese = passage.unmistakable or passage.hyphenated or passage.is_confirmed_by_script
    return setting_of(passage) is Setting.ORDINARY and passage.pure and not is_chinese


def _is_european_in_chinese_record(passage: Passage, verdict: Verdict) -> bool:
    is_european = passage.european and not passage.unmistakable
    return passage.facts.record.chinese and is_european and is_unmarked_text(passage, verdict)
