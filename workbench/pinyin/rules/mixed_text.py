"""These rules judge Wade-Giles among other words, which only an 880 can let convert unattended."""

from collections.abc import Sequence
from itertools import pairwise

from workbench.pinyin.evidence.comparison import compare
from workbench.pinyin.evidence.facts import TITLES
from workbench.pinyin.evidence.passage import Passage
from workbench.pinyin.evidence.record import is_pinyin_text
from workbench.pinyin.evidence.setting import specified_verdict
from workbench.pinyin.rules.by_specification import about_likeliest_words
from workbench.pinyin.rules.own_spellings import names_in_western_order
from workbench.pinyin.subfields import DESCRIPTION, HEADING
from workbench.pinyin.text.runs import plainly_chinese, role_after_name
from workbench.pinyin.text.signs import any_lower_case, categories_of, unmistakable_words
from workbench.pinyin.text.syllables import OTHER
from workbench.pinyin.text.words import Hyphens, Word, are_adjacent
from workbench.pinyin.verdict import LEAVE, Do, RuleName, Verdict

_COPIED_NOTES = ("505", "511", "520")  # contents, performers and summaries often come from the item or its publisher
MIXED_QUESTION = Verdict(Do.SUGGEST, RuleName.MIXED, "Wade-Giles stands among other words.")


def only_names_in_western_order(passage: Passage) -> Verdict | None:
    """In a non-Chinese record, leave text whose only Wade-Giles is in names that their bearers spelled."""
    if not (passage.has_other_words and passage.changing) or passage.facts.record.chinese:
        return None
    return LEAVE if set(unmistakable_words(passage.words)) <= set(names_in_western_order(passage)) else None


def phrase_in_english_note(passage: Passage) -> Verdict | None:
    """Convert plain Wade-Giles in a cataloger's English note on a Chinese item, and list it for a look."""
    facts = passage.facts
    is_note = facts.record.chinese and facts.tag[0] == "5" and facts.tag not in _COPIED_NOTES
    if not (is_note and passage.has_other_words and (words := passage.plain_words)):
        return None
    if passage.script or _may_be_quoted(passage):
        return None
    if not all(word.form.european for word in passage.changing if word not in words) or not compare(passage).is_certain:
        return None
    reason = "A cataloger's note has this Wade-Giles among its English words."
    return compare(passage).verdict(Do.CHECK, RuleName.MIXED, reason)


def marked_word_in_heading(passage: Passage) -> Verdict | None:
    """Suggest converting a marked word in a heading of a Chinese record, such as the dynasty after a name."""
    is_heading = passage.facts.record.chinese and passage.facts.kind is HEADING
    is_qualifier = is_heading and passage.facts.code == "c" and passage.marked
    if is_qualifier and _would_be_left(passage) and passage.plain_words:
        return MIXED_QUESTION._replace(words=passage.plain_words)
    return None


def description_among_other_words(passage: Passage) -> Verdict | None:
    """Suggest converting even a name or a European-looking word in the description of a Chinese record."""
    facts = passage.facts
    if not (_would_be_left(passage) and facts.record.chinese and _is_description(passage) and facts.tag != "505"):
        return None
    runs = plainly_chinese(passage.runs, passage.words) or passage.runs
    words = [word for run in runs for word in run]
    return MIXED_QUESTION._replace(words=words) if passage.marked or passage.european else None


def role_after_foreign_name(passage: Passage) -> Verdict | None:
    """Suggest converting what a person did, since a cataloger romanized that whatever the name is."""
    if _would_be_left(passage) and passage.facts.steps.hyphens is Hyphens.NAMES and (role := _role(passage)):
        return MIXED_QUESTION._replace(words=role)
    return None


def among_other_words(passage: Passage) -> Verdict | None:
    """Ask about any other mixed text that its 880 does not explain. This is the general rule for mixed text."""
    if passage.has_other_words and passage.changing and not is_explained_by_script(passage):
        return about_likeliest_words(MIXED_QUESTION, passage) if _is_worth_a_question(passage) else None
    return None


def script_leaves_words_out(passage: Passage, verdict: Verdict) -> Verdict | None:
    """Ask about mixed text whose 880 agrees with some of the words that may be Wade-Giles, but not with all."""
    if verdict.do is Do.CONVERT and passage.has_other_words and not _is_clear_cut(passage):
        return Verdict(Do.SUGGEST, RuleName.MIXED, f"{verdict.reason[:-1]}, but does not account for every word.")
    return None


def is_explained_by_script(passage: Passage) -> bool:
    """Return whether the 880 shows which words are Chinese. In English prose, "to" fits a character by chance."""
    is_prose = passage.european and any_lower_case(word for word in passage.words if OTHER in word.form.categories)
    return passage.is_confirmed_by_script and not is_prose


def _would_be_left(passage: Passage) -> bool:
    """Return whether the general rule would ask about the passage with a first offer to leave it."""
    verdict = among_other_words(passage)
    return verdict is not None and verdict.do is Do.ASK


def _may_be_quoted(passage: Passage) -> bool:
    """Return whether the note quotes the item, or has the Wade-Giles in an English name such as Yen-ching Institute."""
    if any(mark in passage.text_before + passage.text for mark in '"“”'):
        return True
    for word, following in pairwise(passage.words):
        is_english_name = following.form.capital and OTHER in following.form.categories
        if word in passage.plain_words and is_english_name and are_adjacent(passage.text, word, following):
            return True
    return False


def _is_description(passage: Passage) -> bool:
    return passage.facts.kind is DESCRIPTION and not passage.may_quote


def _role(passage: Passage) -> Sequence[Word]:
    return role_after_name(passage.words) if passage.is_in_romanized_field else ()


def _is_worth_a_question(passage: Passage) -> bool:
    facts, record, changing = passage.facts, passage.facts.record, passage.changing
    if passage.unmistakable and record.chinese:
        # Whoever wrote the record in pinyin copied such names from the item. A mark speaks for an earlier
        # cataloger, except in a title.
        is_copied = facts.tag in TITLES or passage.is_parallel or not passage.marked
        return not (record.mostly_pinyin and is_copied and not any_lower_case(unmistakable_words(changing)))
    if passage.unmistakable:
        return specified_verdict(passage).do is not Do.LEAVE or facts.is_uniform_title
    if record.mostly_pinyin or not record.chinese or is_pinyin_text(passage.words):
        return False
    if changing[-1] in _role(passage) or passage.hyphenated:
        return True
    if passage.european:
        others = sum(OTHER in word.form.categories for word in passage.words)
        is_mostly_chinese = _is_description(passage) and len(changing) > others
        return bool(record.wade_giles_kinds and (is_mostly_chinese or plainly_chinese(passage.runs, passage.words)))
    return specified_verdict(passage).do is not Do.LEAVE


def _is_clear_cut(passage: Passage) -> bool:
    """Return whether the 880 accounts for each Chinese word, and no other word may be Wade-Giles."""
    script, chinese = passage.script, set(passage.chinese_words)
    if not script or not all(word.start in script.characters for word in chinese if word.form.parts):
        return False
    rest = [word for word in passage.words if word not in chinese and word.start not in script.latin]
    # One syllable after a foreign name may have Japanese characters too, as in "Yoshida Hajime cho".
    if OTHER in categories_of(rest) and sum(bool(word.form.converted) for word in chinese) < 2:
        return False
    pairs = (pair for pair in pairwise(passage.words) if are_adjacent(passage.text, *pair))
    touching = {word for pair in pairs if not chinese.isdisjoint(pair) for word in pair}
    return not any(word.form.converted and (word.form.unmistakable or word in touching) for word in rest)
