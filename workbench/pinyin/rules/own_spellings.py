"""These doubts ask about text that may be copied from the item, or spelled as its bearer chose."""

import re
from itertools import pairwise

from workbench.pinyin.evidence.facts import Facts
from workbench.pinyin.evidence.passage import CAPITAL_AFTER_HYPHEN, Passage
from workbench.pinyin.evidence.record import ROMANIZED
from workbench.pinyin.subfields import HEADING, PLACE, VARIANT_TITLES
from workbench.pinyin.text.words import Word, are_adjacent
from workbench.pinyin.verdict import Do, RuleName, Verdict

_IN_ROMAN_LETTERS = re.compile(
    r"wade[- ]giles|added t\.? ?p\b|added title page|parallel title|\bin roman|\bromanized"
    r"|(?:title|t\.p\.|cover|colophon|spine|masthead)(?: also)? in (?:english|french|german|spanish|portuguese|latin)",
    re.IGNORECASE,
)
_CITED_BY_THE_CATALOGER = re.compile(r"\b(?:translat|transl\.|original|based on|adapt)[^\"“]*$", re.IGNORECASE)
_NAMES_AN_ISSUE = re.compile(r"(?:description based on|latest issue consulted)[^;]*$", re.IGNORECASE)
_TRANSCRIBED = ("245", "246", "247", "250", "260", "264", "440", "490", "500", "505", "511", "740")
_TERMS_THAT_ARE_SURNAMES = ("chen", "chou", "meng", "shih")


def said_to_be_in_roman_letters(passage: Passage, verdict: Verdict) -> Verdict | None:
    says_so = _may_be_copied(passage, verdict) and passage.may_quote and _IN_ROMAN_LETTERS.search(passage.text_before)
    return ask_if(says_so, "The field says that it gives what the item has in roman letters.")


def catalogers_among_roman_letters(passage: Passage, verdict: Verdict) -> Verdict | None:
    """Suggest converting what a cataloger plainly romanized, where the item's own spelling might have stood."""
    if (_is_transcribed(passage, verdict) or _is_parallel_title(passage, verdict)) and passage.is_catalogers:
        reason = "It is written as catalogers romanized, but check that the item does not spell it so itself."
        return Verdict(Do.SUGGEST, RuleName.OWN_SPELLING, reason)
    return None


def item_in_roman_letters(passage: Passage, verdict: Verdict) -> Verdict | None:
    reason = "The item is in roman letters, so this is probably spelled as it is there."
    return ask_if(_is_transcribed(passage, verdict) and not passage.is_catalogers, reason)


def beside_english_title(passage: Passage, verdict: Verdict) -> Verdict | None:
    reason = "A name in an English title is probably spelled as on the item."
    return ask_if(_may_be_copied(passage, verdict) and passage.is_name_in_english_title, reason)


def parallel_title(passage: Passage, verdict: Verdict) -> Verdict | None:
    reason = "A parallel title is probably spelled as on the item."
    return ask_if(_is_parallel_title(passage, verdict) and not passage.is_catalogers, reason)


def familiar_title(passage: Passage, verdict: Verdict) -> Verdict | None:
    if not _may_be_copied_in_non_chinese(passage, verdict):
        return None
    is_familiar = " ".join(word.form.key for word in passage.words) in passage.resources.familiar_titles
    return ask_if(is_familiar, "It is known in English by this spelling, which may be on the item.")


def capitalized_in_non_chinese(passage: Passage, verdict: Verdict) -> Verdict | None:
    if not _may_be_copied_in_non_chinese(passage, verdict) or passage.facts.field is ROMANIZED:
        return None
    return ask_if(
        passage.all_capitalized and not passage.is_catalogers,
        "In a non-Chinese record, this is probably spelled as on the item.",
    )


def name_unlike_its_characters(passage: Passage, verdict: Verdict) -> Verdict | None:
    """Suggest leaving a name with several mismatched characters. One is a slip; more are another language or name."""
    is_unlike = verdict.rule is RuleName.SCRIPT_DIFFERS and passage.script and len(passage.script.mismatched) > 1
    return verdict._replace(do=Do.ASK) if passage.facts.is_personal_name and is_unlike else None


def spelled_otherwise_in_statement(passage: Passage, verdict: Verdict) -> Verdict | None:
    spelling = passage.facts.other_spelling
    reason = f"The statement of responsibility has {spelling}, so this may be the person's own spelling."
    return ask_if(spelling and _is_name_without_script(passage, verdict), reason)


def capital_after_hyphen(passage: Passage, verdict: Verdict) -> Verdict | None:
    is_unmarked_name = _is_name_without_script(passage, verdict) and not passage.marked
    reason = "Catalogers wrote no capital after the hyphen, so this may be the person's own spelling."
    return ask_if(is_unmarked_name and CAPITAL_AFTER_HYPHEN.search(passage.text), reason)


def forename_of_two_words(passage: Passage, verdict: Verdict) -> Verdict | None:
    words = passage.words
    if len(words) < 3 or not _is_name_without_script(passage, verdict) or passage.marked or passage.hyphenated:
        return None
    reason = "Catalogers wrote a forename as one word, so this may be the person's own spelling."
    return ask_if("," in passage.text[: words[-2].start] and words[-1].form.capital, reason)


def european_name(passage: Passage, verdict: Verdict) -> Verdict | None:
    is_one_word = len(passage.all_words) == 1 and _is_name_without_script(passage, verdict)
    return ask_if(is_one_word and passage.european, "It is a name in European languages too.")


def may_be_initial(passage: Passage, verdict: Verdict) -> Verdict | None:
    if not _is_name_without_script(passage, verdict) or passage.facts.in_statement:
        return None
    last = passage.words[-1].form.text
    return Verdict(Do.SUGGEST, RuleName.OWN_SPELLING, f"{last} may be an initial.") if last in ("I", "O") else None


def western_order(passage: Passage, verdict: Verdict) -> Verdict | None:
    facts = passage.facts
    if facts.kind in (HEADING, PLACE) or "G1" in facts.steps.generics or not passage.words:
        return None
    # In a Chinese record the cataloger romanizes names, unless they come with a parallel title.
    is_copied = not passage.is_in_romanized_field and _may_be_copied(passage, verdict) and passage.all_capitalized
    reason = "A name in Western order is spelled as its bearer chose."
    return ask_if((is_copied or not facts.record.chinese) and names_in_western_order(passage), reason)


def capital_for_each_syllable(passage: Passage, verdict: Verdict) -> Verdict | None:
    """Ask about a form such as Ta Kung Pao. A cataloger wrote Ta kung pao, and joined the syllables of a name."""
    facts = passage.facts
    is_body = facts.kind is HEADING and not facts.is_personal_name
    may_be_copied = facts.tag in VARIANT_TITLES or (facts.tag in ("260", "264") and facts.code == "b")
    if not (is_body or may_be_copied) or len(passage.words) < 2 or not passage.all_capitalized or passage.hyphenated:
        return None
    # Some systems put whole records in capitals.
    has_small_letters = facts.record.romanized or not facts.record.chinese
    reason = f"Its capitals suggest {'a name in English' if is_body else 'the spelling on the item'}."
    return ask_if(has_small_letters and is_unmarked_text(passage, verdict), reason)


def ask_if(condition: object, reason: str) -> Verdict | None:
    """If the condition holds, ask with a first offer to leave the text as it is."""
    return Verdict(Do.ASK, RuleName.OWN_SPELLING, reason) if condition else None


def names_in_western_order(passage: Passage) -> list[Word]:
    """Return the words of names such as Kuang-sheng Liao."""
    text, words, resources = passage.text, passage.words, passage.resources
    names: list[Word] = []
    for index, (forename, surname) in enumerate(pairwise(words)):
        if len(forename.form.syllables) != 2 or len(surname.form.syllables) != 1:
            continue
        if not (forename.form.capital and surname.form.capital and are_adjacent(text, forename, surname)):
            continue
        # It is no name if the Chinese goes on, as in "Chung-kuo T'ang tai shih".
        following = words[index + 2 : index + 3]
        goes_on = any(word.form.convertible and are_adjacent(text, surname, word) for word in following)
        is_place = resources.generics.is_term(surname) and surname.form.key not in _TERMS_THAT_ARE_SURNAMES
        if not goes_on and not is_place and forename.form.key not in resources.compound_surnames:
            names += (forename, surname)
    return names


def is_cited(passage: Passage) -> bool:
    """Return whether a note cites it as an original title, which the cataloger romanized."""
    return passage.facts.tag == "500" and _CITED_BY_THE_CATALOGER.search(passage.text_before) is not None


def is_place_name(facts: Facts) -> bool:
    return facts.kind is PLACE or (facts.code == "a" and facts.tag in ("260", "264"))


def is_unconfirmed(passage: Passage, verdict: Verdict) -> bool:
    """Return whether it has words that no 880 confirms, and that no earlier conversion wrote."""
    return bool(passage.words) and verdict.rule not in (RuleName.SCRIPT_AGREES, RuleName.OLD_DAMAGE)


def is_unmarked_text(passage: Passage, verdict: Verdict) -> bool:
    return is_unconfirmed(passage, verdict) and not is_place_name(passage.facts) and not passage.marked


def _may_be_copied(passage: Passage, verdict: Verdict) -> bool:
    """Return False for a heading, and where the 880 shows that the item has characters and not these letters."""
    is_heading = passage.facts.kind is HEADING
    return bool(passage.words) and not is_heading and verdict.rule is not RuleName.SCRIPT_AGREES


def _may_be_copied_in_non_chinese(passage: Passage, verdict: Verdict) -> bool:
    facts = passage.facts
    return not facts.record.chinese and facts.kind is not PLACE and _may_be_copied(passage, verdict)


def _is_name_without_script(passage: Passage, verdict: Verdict) -> bool:
    is_name = passage.facts.is_personal_name
    return is_name and is_unconfirmed(passage, verdict) and verdict.rule is not RuleName.SCRIPT_DIFFERS


def _is_transcribed(passage: Passage, verdict: Verdict) -> bool:
    """Return whether it stands in a field that is copied from an item in roman letters."""
    is_copied = passage.facts.record.roman_script and passage.facts.tag in _TRANSCRIBED
    return is_copied and _may_be_copied(passage, verdict) and not is_cited(passage)


def _is_parallel_title(passage: Passage, verdict: Verdict) -> bool:
    facts = passage.facts
    if not (_may_be_copied(passage, verdict) and passage.is_parallel) or facts.code == "c" or facts.english_title:
        return False
    # In a numbering, = brings in a second system, which the cataloger romanized like the first (AACR2 12.3E).
    has_number = passage.unmistakable and not all(word.form.parts for word in passage.words)
    is_numbering = facts.tag in ("362", "515") or facts.code == "v" or _NAMES_AN_ISSUE.search(passage.text_before)
    return not (has_number and is_numbering)
