"""Text that is not Mandarin, or that has other words beside its Wade-Giles."""

import re

from workbench.pinyin.evidence.by_readings import read
from workbench.pinyin.evidence.by_specification import by_categories, japanese_or_korean, with_suggestion
from workbench.pinyin.evidence.facts import TITLES, Facts
from workbench.pinyin.evidence.own_spellings import in_western_order
from workbench.pinyin.evidence.passage import Passage
from workbench.pinyin.evidence.record import FieldShows, is_pinyin_text
from workbench.pinyin.subfields import FieldKind
from workbench.pinyin.text.foreign_names import role_after_name
from workbench.pinyin.text.syllables import OTHER
from workbench.pinyin.text.words import UNMISTAKABLE, Hyphens, Word, adjoin, starts_of
from workbench.pinyin.verdict import LEAVE, QUESTIONS, Do, Rule, Verdict

_KANA_OR_HANGUL = re.compile("[\u1100-\u11ff\u3041-\u30fa\uac00-\ud7af]")
_AMONG_OTHERS = Verdict(Do.SUGGEST, Rule.MIXED, "Wade-Giles stands among other words.")
_ENGLISH_OR_NOT = Verdict(Do.SUGGEST, Rule.MIXED, "The place is in China, so this word may be Wade-Giles.")


def not_mandarin(passage: Passage, facts: Facts) -> Verdict | None:
    """Japanese or Korean by its spelling or its 880, and words that the item itself has in Latin letters."""
    if not facts.record.chinese and japanese_or_korean(passage, facts) and not _is_chinese_title(passage, facts):
        return LEAVE
    if OTHER in passage.categories or len(passage.words) == 1:
        has_diacritics = passage.reference.japanese_korean.has_diacritics
        looks_foreign = sum(map(UNMISTAKABLE, passage.words)) < 2 and has_diacritics(passage.words)
        if looks_foreign and not _has_macrons_for_umlauts(passage, facts):
            return LEAVE
        if len(passage.words) == 1 and passage.european and has_diacritics(passage.all_words):
            return LEAVE  # Kayano Shirō [cho]
    if not (script := passage.script) or (not script.odd and not script.latin and script.characters):
        return None
    starts = starts_of(passage.words)
    is_quoted = script.latin and (passage.may_quote(facts) or not passage.pure) and passage.changing
    if is_quoted and all(word.start in script.latin for word in passage.changing):
        return LEAVE
    odd, opposite = sum(start in script.odd for start in starts), sum(start in script.characters for start in starts)
    if 2 * odd <= opposite and opposite:
        return None
    is_read_otherwise = not facts.record.chinese and (odd or (facts.record.languages and not script.text.isascii()))
    return LEAVE if is_read_otherwise or _KANA_OR_HANGUL.search(script.text) else None


def european_words(passage: Passage, facts: Facts) -> Verdict | None:
    """To, a, no and I are not sent to review, nor is a name that an English title bears."""
    if not passage.pure or passage.unmistakable or passage.hyphenated or passage.is_read_by_script(passage.words):
        return None
    if facts.kind is FieldKind.PLACE:
        if not passage.european or len(passage.words) > 1:
            return None
        is_in_china = facts.code in "az" and "China" in passage.text + facts.nearby.larger_place
        return _ENGLISH_OR_NOT if is_in_china and passage.must_change else LEAVE
    if not passage.may_quote(facts):
        return None
    if passage.is_name_in_english_title(facts):
        return LEAVE
    spoken = [word.form for word in passage.words if word.form.parts]
    if not passage.european or sum(not form.european for form in spoken) > 1:
        return None
    if facts.field is FieldShows.ROMANIZED and not passage.is_parallel(facts):
        return None
    is_title = passage.text_before(facts).endswith(": ") and spoken[0].capital and len(spoken[0].key) > 2
    return None if facts.record.clear and (len(spoken) > 1 or is_title) else LEAVE


def among_other_words(passage: Passage, facts: Facts) -> Verdict | None:
    """It is never converted unattended, unless the 880 accounts for every word."""
    if OTHER not in passage.categories or not passage.changing:
        return None
    if not facts.record.chinese and set(filter(UNMISTAKABLE, passage.words)) <= set(in_western_order(passage)):
        return LEAVE
    span = passage.opposite_characters()
    # In English prose, a to or an I stands opposite a fitting character by chance.
    is_prose = passage.european and any(
        word.form.lower_case and OTHER in word.form.categories for word in passage.words
    )
    if passage.is_read_by_script(span) and not is_prose:
        verdict = read(passage, facts, span)
        if verdict and verdict.do is Do.CONVERT and not _is_clear_cut(passage, span):
            reason = f"{verdict.reason[:-1]}, but does not account for every word."
            return verdict._replace(do=Do.SUGGEST, rule=Rule.MIXED, reason=reason)
        return verdict
    if not _is_worth_a_question(passage, facts):
        return None
    verdict = with_suggestion(_AMONG_OTHERS, passage)
    is_described = facts.record.chinese and facts.kind is FieldKind.DESCRIPTION and not passage.may_quote(facts)
    if verdict.do is Do.ASK and is_described and facts.tag != "505" and (passage.marked or passage.european):
        return _AMONG_OTHERS._replace(words=[word for run in passage.chinese_runs() or passage.runs() for word in run])
    if verdict.do is Do.ASK and facts.steps.hyphens is Hyphens.NAMES and (role := _role(passage, facts)):
        return _AMONG_OTHERS._replace(words=role)
    return verdict


def _has_macrons_for_umlauts(passage: Passage, facts: Facts) -> bool:
    """Whether it would all be Wade-Giles with an umlaut for each macron, which is easily keyed in its place."""
    forms = (passage.reference.reader.form(word.form.key.replace("ū", "ü")) for word in passage.words)
    return facts.record.chinese and all(form.convertible or not form.syllables for form in forms)


def _is_chinese_title(passage: Passage, facts: Facts) -> bool:
    """Korean joins the syllables of a Chinese title. Wade-Giles parts them."""
    if "jpn" in facts.record.languages or passage.reference.japanese_korean.has_diacritics(passage.all_words):
        return False
    is_parted = len(passage.words) > 1 and passage.pure and not passage.hyphenated
    return is_parted and facts.record.from_chinese and facts.is_uniform_title and not facts.script


def _role(passage: Passage, facts: Facts) -> list[Word]:
    is_romanized = facts.field is FieldShows.ROMANIZED and not passage.may_quote(facts)
    return list(role_after_name(passage.words)) if is_romanized else []


def _is_worth_a_question(passage: Passage, facts: Facts) -> bool:
    record, changing = facts.record, passage.changing
    if passage.unmistakable:
        if record.chinese:
            # Whoever wrote the record in pinyin copied such names from the item. A mark speaks for an earlier
            # cataloger, except in a title.
            is_transcribed = facts.tag in TITLES or passage.is_parallel(facts)
            are_names = all(word.form.capital for word in filter(UNMISTAKABLE, changing))
            return not (record.mostly_pinyin and are_names and (is_transcribed or not passage.marked))
        return by_categories(passage, facts).do is not Do.LEAVE or facts.is_uniform_title
    if record.mostly_pinyin or not record.chinese or is_pinyin_text(passage.words):
        return False
    if changing[-1] in _role(passage, facts) or passage.hyphenated:
        return True
    if passage.european:
        others = sum(OTHER in word.form.categories for word in passage.words)
        is_described = facts.kind is FieldKind.DESCRIPTION and not passage.may_quote(facts)
        return bool(record.clear and (passage.chinese_runs() or (is_described and len(changing) > others)))
    return by_categories(passage, facts).do in (*QUESTIONS, Do.CONVERT)


def _is_clear_cut(passage: Passage, span: list[Word]) -> bool:
    """Whether the 880 accounts for each word in the span, and nothing outside it may be Wade-Giles."""
    text, words, script, inside = passage.text, passage.words, passage.script, set(span)
    if not script or not all(word.start in script.characters for word in span if word.form.parts):
        return False
    for place, word in enumerate(words):
        if word in inside or word.start in script.latin:
            continue
        if OTHER in word.form.categories and sum(bool(other.form.converted) for other in span) < 2:
            return False  # in "Yoshida Hajime cho" the characters are Japanese too
        touches = (place and words[place - 1] in inside and adjoin(text, words[place - 1], word)) or (
            place + 1 < len(words) and words[place + 1] in inside and adjoin(text, word, words[place + 1])
        )
        if word.form.converted and (word.form.unmistakable or touches):
            return False
    return True
