"""Judging a passage by the rest of its record, where no 880 settles it."""

import re
from collections.abc import Sequence

from workbench.pinyin.evidence.by_specification import by_categories, with_suggestion
from workbench.pinyin.evidence.facts import Facts
from workbench.pinyin.evidence.passage import Passage
from workbench.pinyin.evidence.record import FieldShows, RecordShows, is_pinyin_text
from workbench.pinyin.lookup.taiwan import mentions_taiwan
from workbench.pinyin.subfields import FieldKind
from workbench.pinyin.text.foreign_names import role_after_name
from workbench.pinyin.text.syllables import OTHER, PINYIN, WADE_GILES
from workbench.pinyin.text.words import LOWER_CASE, UNMISTAKABLE, Hyphens, Word, categories_of
from workbench.pinyin.verdict import LEAVE, QUESTIONS, Do, Rule, Verdict

_SAID_TO_BE_PINYIN = re.compile(r"pin ?yin[^.]*$", re.IGNORECASE)
_BOTH = "Its syllables are valid in both systems"
_BY_FIELD = Verdict(Do.CONVERT, Rule.COMMON, f"{_BOTH}, and the rest of the field is Wade-Giles.")
_BY_RECORD = Verdict(Do.CONVERT, Rule.COMMON, f"{_BOTH}, and the record is Wade-Giles.")
_BY_TITLE = Verdict(Do.CONVERT, Rule.COMMON, f"{_BOTH}, and it repeats the Wade-Giles title.")
_AMONG_OTHERS = Verdict(Do.SUGGEST, Rule.MIXED, "Wade-Giles stands among other words.")
_UNLISTED = Verdict(Do.SUGGEST, Rule.LEFTOVER, "The subject has Wade-Giles, and no table gives its current form.")
_NOT_IN_THE_TABLE = "The specification passes this subfield through."


def subject_in_no_table(passage: Passage, facts: Facts) -> Verdict | None:
    """It stays as it is, but plain Wade-Giles in it is worth a question."""
    if facts.steps.method:
        return None
    if not (facts.record.chinese and facts.record.clear) or facts.linked or mentions_taiwan(passage.text):
        return LEAVE
    runs = [run for run in passage.runs() if any(w.form.unmistakable and not w.form.key.isalpha() for w in run)]
    return _UNLISTED._replace(words=[word for run in runs for word in run]) if runs else LEAVE


def pinyin_in_a_pinyin_record(passage: Passage, facts: Facts) -> Verdict | None:
    return LEAVE if facts.record.already_pinyin and PINYIN in categories_of(passage.all_words) else None


def passed_through(passage: Passage, facts: Facts) -> Verdict | None:
    return LEAVE if facts.steps.scope and _is_outside(facts) and not passage.unmistakable else None


def record_in_pinyin(passage: Passage, facts: Facts) -> Verdict | None:
    return LEAVE if facts.record.already_pinyin else None


def mixed_text(passage: Passage, facts: Facts) -> Verdict | None:
    if passage.pure:
        return None
    verdict = with_suggestion(_mixed(passage, facts), passage)
    if verdict.do is Do.ASK and facts.steps.hyphens is Hyphens.NAMES and (role := _role(passage, facts)):
        return verdict._replace(do=Do.SUGGEST, words=role)
    return verdict


def unique_wade_giles(passage: Passage, facts: Facts) -> Verdict | None:
    if not passage.unmistakable or (verdict := by_categories(passage, facts)).do is not Do.CONVERT:
        return None
    is_stray = not (facts.record.chinese or facts.record.romanized) and passage.is_lone_word_in_note(facts)
    return LEAVE if is_stray else verdict


def common_in_chinese(passage: Passage, facts: Facts) -> Verdict | None:
    """Text that is as good pinyin as Wade-Giles, or that may be English."""
    record = facts.record
    if not record.chinese:
        return None
    if _looks_like_wade_giles(passage, facts):
        return (
            _BY_FIELD if facts.field.wade_giles else _BY_RECORD if record.wade_giles else _question(Do.SUGGEST, record)
        )
    if facts.field is FieldShows.PINYIN:
        # A name may have stayed in Wade-Giles when its title was converted.
        return _question(Do.ASK, record) if record.clear and facts.steps.method == "PER" else LEAVE
    if record.mostly_pinyin and not facts.field.wade_giles:
        return LEAVE
    if passage.may_quote(facts) and (verdict := _common_quoted(passage, facts)):
        return verdict
    if facts.kind is FieldKind.PLACE:
        # Tai Lake and Chao Lake are today's headings, in records of either kind.
        return _question(Do.ASK, record) if record.clear and not passage.european else LEAVE
    is_role = facts.steps.hyphens is Hyphens.NAMES and all(map(LOWER_CASE, passage.words))
    if facts.field.wade_giles or (is_role and any(map(UNMISTAKABLE, passage.all_words))):
        return _BY_FIELD
    if facts.kind in record.clear:
        return _BY_RECORD
    return _question(Do.SUGGEST if record.clear or WADE_GILES in passage.categories else Do.ASK, record)


def common_in_non_chinese(passage: Passage, facts: Facts) -> Verdict:
    """IsWadeGiles has not passed it, and only a romanized field outweighs that."""
    if facts.field is FieldShows.ROMANIZED and not passage.may_quote(facts):
        return _BY_FIELD
    specified = by_categories(passage, facts)
    if specified.do not in QUESTIONS or passage.is_lone_word_in_note(facts):
        return LEAVE
    in_wade_giles = facts.record.clear and facts.record.romanized
    if passage.unmistakable or (in_wade_giles and _looks_like_wade_giles(passage, facts)):
        return specified
    return specified._replace(do=Do.ASK) if passage.hyphenated or (in_wade_giles and not passage.european) else LEAVE


def outside_the_steps(passage: Passage, facts: Facts, verdict: Verdict) -> Verdict | None:
    if facts.steps.scope and _is_outside(facts):
        return Verdict(Do.SUGGEST, Rule.LEFTOVER, f"{_NOT_IN_THE_TABLE} {verdict.reason}")
    return None


def lost_mark(passage: Passage, facts: Facts, verdict: Verdict) -> Verdict | None:
    if not passage.words or verdict.rule is Rule.SCRIPT_AGREES:
        return None
    lost = facts.record.lost_marks
    return passage.lexicon.lost_marks.doubt(passage.text, passage.all_words, passage.words, facts.steps, lost)


def _is_outside(facts: Facts) -> bool:
    return not facts.steps.applies(facts.record.chinese)


def _role(passage: Passage, facts: Facts) -> Sequence[Word]:
    is_romanized = facts.field is FieldShows.ROMANIZED and not passage.may_quote(facts)
    return role_after_name(passage.words) if is_romanized else ()


def _mixed(passage: Passage, facts: Facts) -> Verdict:
    record, specified = facts.record, by_categories(passage, facts)
    english, changing = OTHER in passage.categories, passage.changing
    if passage.unmistakable:
        as_a_name = passage.all_capitalized and not passage.marked  # Shih, Chunkuan
        if specified.do is Do.CONVERT and not (english or as_a_name) and all(map(UNMISTAKABLE, changing)):
            return specified
        only_names = all(word.form.capital for word in changing if word.form.unmistakable)
        if english and only_names and record.mostly_pinyin and record.chinese:
            return LEAVE  # whoever wrote the record in pinyin copied these from the item
        if specified.do in QUESTIONS:
            return specified
        return _AMONG_OTHERS if record.chinese or specified.do is Do.CONVERT else LEAVE
    if record.mostly_pinyin or not record.chinese or is_pinyin_text(passage.words):
        return LEAVE
    if changing[-1] in _role(passage, facts):
        return specified if specified.do in QUESTIONS else _AMONG_OTHERS
    if passage.european:
        return _AMONG_OTHERS if record.clear and passage.chinese_runs() else LEAVE
    if specified.do is Do.CONVERT or (passage.hyphenated and specified.do not in QUESTIONS):
        return _AMONG_OTHERS
    return specified


def _looks_like_wade_giles(passage: Passage, facts: Facts) -> bool:
    """Pinyin has no hyphens, no ti before a number, and none of the short syllables i, ko and to."""
    words = passage.words
    if passage.hyphenated:
        return True
    if words[0].form.key == "ti" and len(words) > 1 and not words[1].form.syllables:
        return True
    return WADE_GILES in passage.categories and len(words) > 2 and not (passage.european and passage.may_quote(facts))


def _common_quoted(passage: Passage, facts: Facts) -> Verdict | None:
    """Wade-Giles records often give the pinyin or English title that the item bears."""
    words, record, (title, title_in_pinyin) = passage.words, facts.record, facts.nearby.title
    if _SAID_TO_BE_PINYIN.search(passage.text_before(facts)) or passage.is_name_in_english_title(facts):
        return LEAVE
    written = " ".join(syllable.key for word in words for syllable in word.form.syllables)
    if f" {written} " in f" {title} ":
        return _BY_TITLE if record.clear else None
    if f" {written} " in f" {title_in_pinyin} ":
        return LEAVE
    is_parallel = passage.is_parallel(facts)
    if facts.field is FieldShows.ROMANIZED and not is_parallel:
        return None
    if passage.european and (facts.tag[0] == "5" or len(words) == 1):
        return LEAVE
    if is_parallel or facts.tag in ("246", "740") or (facts.tag[0] == "5" and passage.all_capitalized):
        return _question(Do.ASK if is_parallel or not record.clear else Do.SUGGEST, record)
    return None


def _question(do: Do, record: RecordShows) -> Verdict:
    if record.wade_giles:
        return Verdict(do, Rule.COMMON, f"{_BOTH}, and this may be pinyin already.")
    return Verdict(do, Rule.COMMON, f"{_BOTH}, and nothing in the record shows which it uses.")
