"""Doubts that a cataloger romanized the text: what is copied from the item, or spelled as its bearer chose."""

import re
from itertools import pairwise

from workbench.pinyin.evidence.facts import Facts
from workbench.pinyin.evidence.passage import Passage
from workbench.pinyin.evidence.record import FieldShows
from workbench.pinyin.subfields import VARIANT_TITLES, FieldKind
from workbench.pinyin.text.keys import ASPIRATION
from workbench.pinyin.text.words import KEY, PARTS, UNMISTAKABLE, Word, adjoin
from workbench.pinyin.verdict import Do, Rule, Verdict

_IN_ROMAN_LETTERS = re.compile(
    r"wade[- ]giles|added t\.? ?p\b|added title page|parallel title|\bin roman|\bromanized"
    r"|(?:title|t\.p\.|cover|colophon|spine|masthead)(?: also)? in (?:english|french|german|spanish|portuguese|latin)",
    re.IGNORECASE,
)
_CITED_BY_THE_CATALOGER = re.compile(r"\b(?:translat|transl\.|original|based on|adapt)[^\"“]*$", re.IGNORECASE)
_NAMES_AN_ISSUE = re.compile(r"(?:description based on|latest issue consulted)[^;]*$", re.IGNORECASE)
_TRANSCRIBED = ("245", "246", "247", "250", "260", "264", "440", "490", "500", "505", "511", "740")
_LAST_QUALIFIER = re.compile(r"\(([^()]*)\)\W*$")
_ALSO_SURNAMES = ("chen", "chou", "meng", "shih")  # of the generic terms
_MAY_BE_INITIALS = ("I", "O")
# Japanese and Korean join a counter to its number. Wade-Giles does not.
_JOINED_COUNTER = re.compile(rf"\d-[a-z{ASPIRATION}]+\W*$")


def copied_from_the_item(passage: Passage, facts: Facts, verdict: Verdict) -> Verdict | None:
    """Characters opposite show that the item has them, and so that the roman letters are the cataloger's."""
    if facts.kind is FieldKind.HEADING or verdict.rule is Rule.SCRIPT_AGREES or not passage.words:
        return None
    if passage.may_quote(facts) and _IN_ROMAN_LETTERS.search(passage.text_before(facts)):
        return _ask("The field says that it gives what the item has in roman letters.")
    if facts.record.roman_script and facts.tag in _TRANSCRIBED and not is_cited(passage, facts):
        return _ask("The item is in roman letters, so this is probably spelled as it is there.")
    if passage.is_name_in_english_title(facts):
        return _ask("A name in an English title is probably spelled as on the item.")
    is_parallel_title = passage.is_parallel(facts) and facts.code != "c" and not _is_other_numbering(passage, facts)
    if is_parallel_title and not facts.nearby.english_title:
        return _ask("A parallel title is probably spelled as on the item.")
    if not facts.record.chinese and facts.kind is not FieldKind.PLACE:
        if " ".join(map(KEY, passage.words)) in passage.reference.familiar_titles:
            return _ask("It is known in English by this spelling, which may be on the item.")
        if passage.all_capitalized and facts.field is not FieldShows.ROMANIZED:
            return _ask("In a non-Chinese record, this is probably spelled as on the item.")
    return None


def own_name(passage: Passage, facts: Facts, verdict: Verdict) -> Verdict | None:
    """A heading for a person, with a sign that no cataloger romanized it from characters."""
    words = passage.words
    if facts.steps.method != "PER" or not words or verdict.rule is Rule.OLD_DAMAGE:
        return None
    if verdict.rule is Rule.SCRIPT_DIFFERS:
        # One odd character is a slip on either side. More are another language, or another name.
        return verdict._replace(do=Do.ASK) if passage.script and len(passage.script.odd) > 1 else None
    if verdict.rule is Rule.SCRIPT_AGREES:
        return None
    if facts.nearby.other_spelling:
        theirs = facts.nearby.other_spelling
        return _ask(f"The statement of responsibility has {theirs}, so this may be the person's own spelling.")
    if not passage.marked:
        if passage.has_capital_after_hyphen:
            return _ask("Catalogers wrote no capital after the hyphen, so this may be the person's own spelling.")
        if (
            len(words) > 2
            and "," in passage.text[: words[-2].start]
            and words[-1].form.capital
            and not passage.hyphenated
        ):
            return _ask("Catalogers wrote a forename as one word, so this may be the person's own spelling.")
    if len(passage.all_words) == 1 and passage.european:
        return _ask("It is a name in European languages too.")
    if (last := words[-1].form.text) in _MAY_BE_INITIALS and not facts.nearby.in_statement:
        return Verdict(Do.SUGGEST, Rule.OWN_SPELLING, f"{last} may be an initial.")
    return None


def western_order(passage: Passage, facts: Facts, verdict: Verdict) -> Verdict | None:
    if facts.kind in (FieldKind.HEADING, FieldKind.PLACE) or "G1" in facts.steps.generics or not passage.words:
        return None
    # In a Chinese record the cataloger romanizes names, unless they come with a parallel title.
    as_on_item = facts.field is not FieldShows.ROMANIZED or passage.may_quote(facts)
    may_be_copied = as_on_item and verdict.rule is not Rule.SCRIPT_AGREES and passage.all_capitalized
    if (may_be_copied or not facts.record.chinese) and in_western_order(passage):
        return _ask("A name in Western order is spelled as its bearer chose.")
    return None


def perhaps_another_language(passage: Passage, facts: Facts, verdict: Verdict) -> Verdict | None:
    if not passage.words or verdict.rule in (Rule.SCRIPT_AGREES, Rule.OLD_DAMAGE):
        return None
    if facts.kind is FieldKind.PLACE or (facts.code == "a" and facts.tag in ("260", "264")):
        reason = _of_a_place(passage, facts)
    elif "-" in passage.text and _is_numbered_as_in_japanese(passage):
        reason = "A counter joined to its number is Japanese or Korean practice."
    elif facts.tag[0] == "5" and facts.record.chinese and not facts.record.romanized and passage.all_capitalized:
        reason = "Nothing else in the record is romanized Chinese."
    else:
        reason = "" if passage.marked else _of_unmarked_text(passage, facts)
    return _ask(reason) if reason else None


def in_western_order(passage: Passage) -> list[Word]:
    """The words of names such as Kuang-sheng Liao."""
    text, words, reference = passage.text, passage.words, passage.reference
    found: list[Word] = []
    for place, (forename, surname) in enumerate(pairwise(words)):
        if len(forename.form.syllables) != 2 or len(surname.form.syllables) != 1:
            continue
        if not (forename.form.capital and surname.form.capital and adjoin(text, forename, surname)):
            continue
        following = words[place + 2] if place + 2 < len(words) else None
        # In "Chung-kuo T'ang tai shih" the Chinese goes on.
        goes_on = following and following.form.convertible and adjoin(text, surname, following)
        is_place = reference.generics.is_term(surname) and surname.form.key not in _ALSO_SURNAMES
        if not goes_on and not is_place and forename.form.key not in reference.compound_surnames:
            found += (forename, surname)
    return found


def _ask(reason: str) -> Verdict:
    return Verdict(Do.ASK, Rule.OWN_SPELLING, reason)


def is_cited(passage: Passage, facts: Facts) -> bool:
    """The original title in a note is the cataloger's."""
    return facts.tag == "500" and _CITED_BY_THE_CATALOGER.search(passage.text_before(facts)) is not None


def _is_other_numbering(passage: Passage, facts: Facts) -> bool:
    """In a numbering, = brings in a second system, which the cataloger romanized like the first (AACR2 12.3E)."""
    if not passage.unmistakable or all(map(PARTS, passage.words)):
        return False
    return facts.tag in ("362", "515") or facts.code == "v" or bool(_NAMES_AN_ISSUE.search(passage.text_before(facts)))


def _of_a_place(passage: Passage, facts: Facts) -> str:
    qualifier = _LAST_QUALIFIER.search(passage.text) if facts.kind is FieldKind.PLACE else None
    larger = facts.nearby.larger_place or (qualifier[1] if qualifier and facts.code == "a" else "")
    # A qualifier that ends in a small-lettered word, such as (Musical instrument), names no place.
    if larger and "China" not in larger and not larger.rpartition(" ")[2].islower():
        return "The place may lie outside China."
    words = passage.words
    if len(words) < 2 or passage.hyphenated or passage.marked or not passage.all_capitalized:
        return ""
    is_parted = adjoin(passage.text, words[0], words[1]) and not passage.reference.generics.ends_a_place(words[-1])
    return "Wade-Giles joins a place's syllables with a hyphen, so this may be Cantonese." if is_parted else ""


def _of_unmarked_text(passage: Passage, facts: Facts) -> str:
    words = passage.words
    if facts.nearby.translated == facts.code and not (len(words) > 1 and any(map(UNMISTAKABLE, words))):
        return "The work is translated into Chinese, so its title may not be Chinese."
    is_body = facts.kind is FieldKind.HEADING and facts.steps.method != "PER"
    may_be_copied = facts.tag in VARIANT_TITLES or (facts.tag in ("260", "264") and facts.code == "b")
    if (is_body or may_be_copied) and _has_a_capital_for_each_syllable(passage, facts):
        return f"Its capitals suggest {'a name in English' if is_body else 'the spelling on the item'}."
    if not facts.record.chinese:
        return ""
    if facts.nearby.foreign_contents and not any(word.form.unmistakable and word.form.lower_case for word in words):
        return "The contents are mostly in another language."
    if not passage.unmistakable and passage.european:
        if any(word.form.text == "to" for word in words[1:-1]):
            return "It can be read as English."
        if facts.tag[0] == "5" and len(words) == 1:
            return "It is a word of European languages too."
    return ""


def _has_a_capital_for_each_syllable(passage: Passage, facts: Facts) -> bool:
    """Ta Kung Pao. A cataloger wrote Ta kung pao, and joined the syllables of a proper name."""
    if facts.record.chinese and not facts.record.romanized:
        return False  # some systems put whole records in capitals
    return len(passage.words) > 1 and passage.all_capitalized and not passage.hyphenated


def _is_numbered_as_in_japanese(passage: Passage) -> bool:
    """2-kan, or Che 1-p'an."""
    words = passage.words
    if passage.always or not _JOINED_COUNTER.search(passage.text, words[0].start, words[-1].end):
        return False
    return not any(word.form.unmistakable and word.form.lower_case for word in words[:-1])
