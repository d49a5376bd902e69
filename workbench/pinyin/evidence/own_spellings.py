"""Wade-Giles that someone chose, and that is therefore never converted unattended."""

import re
from itertools import pairwise

from workbench.pinyin.evidence.facts import Facts
from workbench.pinyin.evidence.passage import Passage
from workbench.pinyin.evidence.record import FieldShows
from workbench.pinyin.subfields import FieldKind
from workbench.pinyin.text.keys import ASPIRATION
from workbench.pinyin.text.syllables import OTHER
from workbench.pinyin.text.words import KEY, UNMISTAKABLE, Word, adjoin
from workbench.pinyin.verdict import LEAVE, Do, Rule, Verdict

_SAID_TO_BE_WADE_GILES = re.compile(r"wade[- ]giles", re.IGNORECASE)
_LAST_QUALIFIER = re.compile(r"\(([^()]*)\)\W*$")
_ALSO_SURNAMES = ("chen", "chou", "meng", "shih")  # of the generic terms
_MAY_BE_INITIALS = ("I", "O")
# Japanese and Korean join a counter to its number. Wade-Giles does not.
_JOINED_COUNTER = re.compile(rf"\d-[a-z{ASPIRATION}]+\W*$")


def another_language(passage: Passage, facts: Facts) -> Verdict | None:
    """Japanese or Korean in a Chinese record, or other text whose only Wade-Giles is people's own spelling."""
    has_diacritics = passage.lexicon.japanese_korean.has_diacritics
    if OTHER in passage.categories:
        unique = set(filter(UNMISTAKABLE, passage.words))
        if facts.record.chinese:
            if len(unique) < 2 and has_diacritics(passage.words):
                return LEAVE
        elif unique <= set(_in_western_order(passage)):
            return LEAVE
    # Kayano Shirō [cho]
    return LEAVE if len(passage.words) == 1 and passage.european and has_diacritics(passage.all_words) else None


def linked_heading(passage: Passage, facts: Facts, verdict: Verdict) -> Verdict | None:
    if not facts.linked or passage.is_phrase:
        return None
    if passage.listed:
        return Verdict(Do.SUGGEST, Rule.LINKED, f"{verdict.reason} The heading has $0 or $1.")
    return Verdict(Do.SUGGEST, Rule.LINKED, "The heading has $0 or $1, so its authority record settles its form.")


def old_heading_among_pinyin(passage: Passage, facts: Facts, verdict: Verdict) -> Verdict | None:
    if verdict.rule is Rule.HEADING and facts.record.already_pinyin and facts.record.chinese:
        return Verdict(Do.SUGGEST, verdict.rule, f"{verdict.reason} The rest of the record is in pinyin already.")
    return None


def original_title(passage: Passage, facts: Facts, verdict: Verdict) -> Verdict | None:
    if not (facts.translated and passage.words) or passage.marked or verdict.rule is Rule.SCRIPT_AGREES:
        return None
    if len(passage.words) > 1 and any(map(UNMISTAKABLE, passage.words)):
        return None
    return _ask("The work is translated into Chinese, so its title may not be Chinese.")


def name_among_pinyin(passage: Passage, facts: Facts, verdict: Verdict) -> Verdict | None:
    if facts.record.mostly_pinyin and facts.steps.method == "PER" and passage.words:
        reason = "The record is in pinyin, so the name may be established as the person spells it."
        return Verdict(Do.SUGGEST if passage.marked else Do.ASK, Rule.OWN_SPELLING, reason)
    return None


def european_name(passage: Passage, facts: Facts, verdict: Verdict) -> Verdict | None:
    if facts.steps.method == "PER" and len(passage.all_words) == 1 and passage.words and passage.european:
        return None if verdict.rule is Rule.SCRIPT_AGREES else _ask("It is a name in European languages too.")
    return None


def western_order(passage: Passage, facts: Facts, verdict: Verdict) -> Verdict | None:
    if facts.kind in (FieldKind.HEADING, FieldKind.PLACE) or "G1" in facts.steps.generics or not passage.words:
        return None
    # In a Chinese record the cataloger romanizes names, unless they come with a parallel title.
    as_on_item = facts.field is not FieldShows.ROMANIZED or passage.may_quote(facts)
    may_be_copied = as_on_item and passage.all_capitalized and verdict.rule is not Rule.SCRIPT_AGREES
    if (may_be_copied or not facts.record.chinese) and _in_western_order(passage):
        return _ask("A name in Western order is spelled as its bearer chose.")
    return None


def possible_initial(passage: Passage, facts: Facts, verdict: Verdict) -> Verdict | None:
    if (
        facts.steps.method != "PER"
        or not passage.words
        or (last := passage.words[-1].form.text) not in _MAY_BE_INITIALS
    ):
        return None
    if verdict.rule is Rule.SCRIPT_AGREES or facts.nearby.in_title:
        return None
    return Verdict(Do.SUGGEST if facts.record.clear else Do.ASK, Rule.OWN_SPELLING, f"{last} may be an initial.")


def as_on_the_item(passage: Passage, facts: Facts, verdict: Verdict) -> Verdict | None:
    if not passage.words or verdict.rule is Rule.SCRIPT_AGREES:
        return None
    return _ask(reason) if (reason := _why_as_on_the_item(passage, facts)) else None


def meant_among_pinyin(passage: Passage, facts: Facts, verdict: Verdict) -> Verdict | None:
    """Among pinyin, only a whole phrase of the description is plainly a leftover."""
    if not (facts.record.mostly_pinyin and facts.record.chinese and passage.words) or passage.always:
        return None
    script_agrees = verdict.rule is Rule.SCRIPT_AGREES
    quoted = passage.may_quote(facts) or (passage.all_capitalized and facts.field is not FieldShows.ROMANIZED)
    if passage.pure and not quoted and (script_agrees or sum(map(UNMISTAKABLE, passage.words)) > 1):
        return None
    do = Do.ASK if quoted and not (passage.marked or script_agrees) else Do.SUGGEST
    return Verdict(do, Rule.OWN_SPELLING, "The record is in pinyin, so this Wade-Giles may be meant.")


def _ask(reason: str) -> Verdict:
    return Verdict(Do.ASK, Rule.OWN_SPELLING, reason)


def _in_western_order(passage: Passage) -> list[Word]:
    """The words of names such as Kuang-sheng Liao."""
    text, words, lexicon = passage.text, passage.words, passage.lexicon
    found: list[Word] = []
    for place, (forename, surname) in enumerate(pairwise(words)):
        if len(forename.form.syllables) != 2 or len(surname.form.syllables) != 1:
            continue
        if not (forename.form.capital and surname.form.capital and adjoin(text, forename, surname)):
            continue
        following = words[place + 2] if place + 2 < len(words) else None
        # In "Chung-kuo T'ang tai shih" the Chinese goes on.
        goes_on = following and following.form.convertible and adjoin(text, surname, following)
        is_place = lexicon.generics.is_term(surname) and surname.form.key not in _ALSO_SURNAMES
        if not goes_on and not is_place and forename.form.key not in lexicon.compound_surnames:
            found += (forename, surname)
    return found


def _why_as_on_the_item(passage: Passage, facts: Facts) -> str:
    if passage.may_quote(facts) and _SAID_TO_BE_WADE_GILES.search(passage.text_before(facts)):
        return "The field says that it gives the Wade-Giles form."
    if passage.is_name_in_english_title(facts):
        return "A name in an English title is probably spelled as on the item."
    if facts.kind is FieldKind.PLACE:
        qualifier = _LAST_QUALIFIER.search(passage.text)
        larger = facts.nearby.larger_place or (qualifier[1] if qualifier and facts.code == "a" else "")
        return "The place may lie outside China." if larger and "China" not in larger else ""
    if "-" in passage.text and _is_numbered_as_in_japanese(passage):
        return "A counter joined to its number is Japanese or Korean practice."
    if facts.record.chinese:
        return _in_chinese_record(passage, facts)
    if facts.kind is FieldKind.HEADING:
        spaced = len(passage.words) > 1 and all(word.form.key.isalpha() for word in passage.words)
        return "Its capitals suggest a name in English." if spaced and passage.all_capitalized else ""
    if _is_familiar(passage):
        return "It is known in English by this spelling, which may be on the item."
    if passage.all_capitalized and facts.field is not FieldShows.ROMANIZED:
        return "In a non-Chinese record, this is probably spelled as on the item."
    return ""


def _is_familiar(passage: Passage) -> bool:
    return " ".join(map(KEY, passage.words)) in passage.lexicon.familiar_titles


def _is_numbered_as_in_japanese(passage: Passage) -> bool:
    """2-kan, or Che 1-p'an."""
    words = passage.words
    if passage.always or not _JOINED_COUNTER.search(passage.text, words[0].start, words[-1].end):
        return False
    return not any(word.form.unmistakable and word.form.lower_case for word in words[:-1])


def _in_chinese_record(passage: Passage, facts: Facts) -> str:
    words = passage.words
    if facts.tag[0] == "5" and passage.all_capitalized and not facts.record.romanized:
        return "Nothing else in the record is romanized Chinese."
    if passage.is_parallel(facts) and facts.code != "c" and (_is_familiar(passage) or passage.all_capitalized):
        reason = "A parallel title is probably spelled as on the item."
    elif facts.nearby.foreign_contents and not any(w.form.unmistakable and w.form.lower_case for w in words):
        reason = "The contents are mostly in another language."
    elif not passage.unmistakable and passage.european and any(word.form.text == "to" for word in words[1:-1]):
        reason = "It can be read as English."
    else:
        return ""
    return "" if passage.marked else reason
