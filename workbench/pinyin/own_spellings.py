"""Wade-Giles that someone chose, and that is therefore never converted unattended."""

import re
from collections.abc import Sequence
from itertools import pairwise

from workbench.pinyin import wordlists
from workbench.pinyin.evidence import Evidence
from workbench.pinyin.generics import Generics
from workbench.pinyin.heading_keys import ASPIRATION
from workbench.pinyin.passage import Passage, Setting
from workbench.pinyin.sources import Role
from workbench.pinyin.syllables import OTHER
from workbench.pinyin.verdict import Do, Rule, Verdict
from workbench.pinyin.words import KEY, Word, adjoin
from workbench.tables import Dictionaries

_SAID_TO_BE_WADE_GILES = re.compile(r"wade[- ]giles", re.IGNORECASE)
_LAST_QUALIFIER = re.compile(r"\(([^()]*)\)\W*$")
_ALSO_SURNAMES = ("chen", "chou", "meng", "shih")  # of the generic terms
_LINKED = Verdict(Do.SUGGEST, Rule.LINKED, "The heading has $0 or $1, so its authority record settles its form.")
_TRANSLATED = Verdict(
    Do.ASK, Rule.OWN_SPELLING, "The work is translated into Chinese, so its title may not be Chinese."
)
MAY_BE_INITIALS = ("I", "O")
# Japanese and Korean join a counter to its number. Wade-Giles does not.
JOINED_COUNTER = re.compile(rf"\d-[a-z{ASPIRATION}]+\W*$")


class OwnSpellings:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._generics = dictionaries.built(Generics)
        self._surnames = wordlists.keys(dictionaries, "compound-surnames")
        self._familiar = wordlists.keys(dictionaries, "familiar-titles")

    def in_western_order(self, text: str, words: Sequence[Word]) -> list[Word]:
        """The words of names such as Kuang-sheng Liao."""
        found: list[Word] = []
        for place, (forename, surname) in enumerate(pairwise(words)):
            if len(forename.form.syllables) != 2 or len(surname.form.syllables) != 1:
                continue
            if not (forename.form.capital and surname.form.capital and adjoin(text, forename, surname)):
                continue
            following = words[place + 2] if place + 2 < len(words) else None
            # In "Chung-kuo T'ang tai shih" the Chinese goes on.
            goes_on = following and following.form.convertible and adjoin(text, surname, following)
            is_place = self._generics.is_term(surname) and surname.form.key not in _ALSO_SURNAMES
            if not goes_on and not is_place and forename.form.key not in self._surnames:
                found += (forename, surname)
        return found

    def doubt(self, passage: Passage, setting: Setting, evidence: Evidence, script_agrees: bool) -> Verdict | None:
        """Why a person should see text that would otherwise be converted."""
        source = passage.source
        if source.linked:
            return _LINKED
        if source.translated and not (passage.marked or script_agrees or _is_solid_phrase(passage)):
            return _TRANSLATED
        if source.steps.method == "PER" and evidence.mostly_pinyin:
            reason = "The record is in pinyin, so the name may be established as the person spells it."
            return Verdict(Do.SUGGEST if passage.marked else Do.ASK, Rule.OWN_SPELLING, reason)
        if reason := self._of_a_name(passage, setting, evidence, script_agrees):
            return Verdict(Do.ASK, Rule.OWN_SPELLING, reason)
        last = passage.words[-1].form.text
        if (
            source.steps.method == "PER"
            and last in MAY_BE_INITIALS
            and not (script_agrees or _named_in_full(passage, setting))
        ):
            return Verdict(Do.SUGGEST if evidence.clear else Do.ASK, Rule.OWN_SPELLING, f"{last} may be an initial.")
        if not script_agrees and (reason := self._of_other_text(passage, setting, evidence)):
            return Verdict(Do.ASK, Rule.OWN_SPELLING, reason)
        if not (evidence.mostly_pinyin and setting.chinese) or passage.forced:
            return None
        # Among pinyin, only a whole phrase of the description is plainly a leftover.
        quoted = passage.is_aside or (passage.all_capitalized and source.field not in evidence.romanized)
        proven = script_agrees or sum(word.form.solid for word in passage.words) > 1
        if passage.pure and proven and not quoted:
            return None
        do = Do.ASK if quoted and not (passage.marked or script_agrees) else Do.SUGGEST
        return Verdict(do, Rule.OWN_SPELLING, "The record is in pinyin, so this Wade-Giles may be meant.")

    def _of_a_name(self, passage: Passage, setting: Setting, evidence: Evidence, script_agrees: bool) -> str:
        source = passage.source
        if source.steps.method == "PER":
            is_european = len(source.words) == 1 and passage.noise and not script_agrees
            return "It is a name in European languages too." if is_european else ""
        if source.role in (Role.HEADING, Role.PLACE) or "G1" in source.steps.generics:
            return ""
        # In a Chinese record the cataloger romanizes names, unless they come with a parallel title.
        as_on_item = passage.is_aside or source.field not in evidence.romanized
        may_be_copied = not setting.chinese or (as_on_item and passage.all_capitalized and not script_agrees)
        if may_be_copied and self.in_western_order(source.text, passage.words):
            return "A name in Western order is spelled as its bearer chose."
        return ""

    def _of_other_text(self, passage: Passage, setting: Setting, evidence: Evidence) -> str:
        source = passage.source
        if passage.is_aside and _SAID_TO_BE_WADE_GILES.search(setting.text_before(source, passage.words[0].start)):
            return "The field says that it gives the Wade-Giles form."
        if setting.in_english_title(passage):
            return "A name in an English title is probably spelled as on the item."
        if source.role is Role.PLACE:
            qualifier = _LAST_QUALIFIER.search(source.text)
            larger = source.larger_place or (qualifier[1] if qualifier and source.code == "a" else "")
            return "The place may lie outside China." if larger and "China" not in larger else ""
        if _is_numbered_as_in_japanese(passage):
            return "A counter joined to its number is Japanese or Korean practice."
        is_familiar = " ".join(map(KEY, passage.words)) in self._familiar
        if setting.chinese:
            return _in_chinese_record(passage, setting, evidence, is_familiar)
        if source.role is Role.HEADING:
            spaced = len(passage.words) > 1 and all(word.form.key.isalpha() for word in passage.words)
            return "Its capitals suggest a name in English." if spaced and passage.all_capitalized else ""
        if is_familiar:
            return "It is known in English by this spelling, which may be on the item."
        if passage.all_capitalized and source.field not in evidence.romanized:
            return "In a non-Chinese record, this is probably spelled as on the item."
        return ""


def _is_solid_phrase(passage: Passage) -> bool:
    return len(passage.words) > 1 and any(word.form.solid for word in passage.words)


def _is_numbered_as_in_japanese(passage: Passage) -> bool:
    """2-kan, or Che 1-p'an."""
    text, words = passage.source.text, passage.words
    if passage.forced or "-" not in text or any(word.form.solid and word.form.small for word in words[:-1]):
        return False
    return bool(JOINED_COUNTER.search(text, words[0].start, words[-1].end))


def _in_chinese_record(passage: Passage, setting: Setting, evidence: Evidence, is_familiar: bool) -> str:
    source, words = passage.source, passage.words
    if source.tag[0] == "5" and passage.all_capitalized and not evidence.romanized:
        return "Nothing else in the record is romanized Chinese."
    if passage.marked:
        return ""
    if words[0].start >= source.parallel and source.code != "c" and (is_familiar or passage.all_capitalized):
        return "A parallel title is probably spelled as on the item."
    if source.tag == "505" and not any(word.form.solid and word.form.small for word in words):
        contents = [word.form for other in setting.wider.sources if other.field == source.field for word in other.words]
        if sum(OTHER in form.categories for form in contents) > sum(form.convertible for form in contents):
            return "The contents are mostly in another language."
    if passage.noise and any(word.form.text == "to" for word in words[1:-1]) and not passage.solid:
        return "It can be read as English."
    return ""


def _named_in_full(passage: Passage, setting: Setting) -> bool:
    """Whether the title's statement of responsibility has the name too: "Wang I chu" for "Wang, I."."""
    name = " ".join(word.form.text for word in passage.words)
    return any(
        re.search(rf"{re.escape(name)}\b", source.text) for source in setting.wider.sources if source.tag == "245"
    )
