"""Judging a passage by its 880."""

import re
from collections.abc import Iterable
from itertools import islice

from workbench.cjk.alignment import is_character
from workbench.pinyin.evidence import Evidence
from workbench.pinyin.passage import Passage, Ruling, Setting
from workbench.pinyin.script import Says, Vote, votes_on
from workbench.pinyin.syllables import OTHER, PINYIN
from workbench.pinyin.verdict import LEAVE, Do, Rule, Verdict
from workbench.pinyin.words import Syllable, Word, adjoin

_MOST_QUOTED = 3
_KANA_OR_HANGUL = re.compile("[\u1100-\u11ff\u3041-\u30fa\uac00-\ud7af]")


def by_script(passage: Passage, setting: Setting, evidence: Evidence) -> Ruling | None:
    """None where the 880 settles nothing."""
    cast = votes_on(passage.words, passage.votes)
    said = [vote.says for _, vote in cast]
    agreeing, odd, latin = said.count(Says.CONVERTED), said.count(Says.ODD), said.count(Says.LATIN)
    quoted = latin and (passage.is_aside or not passage.pure)
    if quoted and all(_says(word, passage) == {Says.LATIN} for word in passage.changing):
        return Ruling(LEAVE)  # the item itself has these words in Latin letters
    characters = len(cast) - latin
    if 2 * odd > characters or not characters:
        return _unrelated(passage, setting, evidence, odd)

    # One character is weak evidence against a record in pinyin: real 880s have wrong characters.
    if evidence.already_pinyin and agreeing < 2:
        return Ruling(LEAVE)
    if Says.STANDS in said or Says.RESTORED in said:
        if not (agreeing or passage.solid or passage.hyphenated or (Says.RESTORED in said and evidence.clear)):
            return Ruling(LEAVE)
        reading = _reads((s, vote) for s, vote in cast if vote.says in (Says.STANDS, Says.RESTORED))
        reason = f"{reading}: an aspiration or umlaut was lost, or it is pinyin already."
        return Ruling(Verdict(Do.SUGGEST, Rule.SCRIPT_DIFFERS, reason), _span(passage))
    if not agreeing:
        return None

    reason = agreement(cast)
    span = _span(passage)
    if evidence.already_pinyin:
        return Ruling(Verdict(Do.SUGGEST, Rule.SCRIPT_AGREES, f"{reason}, but the record is in pinyin."), span)
    if agreeing == 1 and _rests_on_one_character(passage, evidence):
        return Ruling(Verdict(Do.SUGGEST, Rule.SCRIPT_AGREES, f"{reason}, but one character is weak evidence."), span)
    if not passage.pure and not _is_clear_cut(passage, span, agreeing):
        return Ruling(Verdict(Do.SUGGEST, Rule.MIXED, f"{reason}, but does not account for every word."), span)
    if odd:
        strange = " ".join(dict.fromkeys(vote.unit for _, vote in cast if vote.says is Says.ODD))
        reason += f"; {strange} does not agree and may be a wrong character"
    return Ruling(Verdict(Do.CONVERT, Rule.SCRIPT_AGREES, f"{reason}."), span)


def agreement(cast: Iterable[tuple[Syllable, Vote]]) -> str:
    """The syllables valid in both systems come first: they are the ones that the 880 decides."""
    converted = Says.CONVERTED
    return _reads(sorted([pair for pair in cast if pair[1].says is converted], key=_category, reverse=True))


def _rests_on_one_character(passage: Passage, evidence: Evidence) -> bool:
    """Whether all else points to pinyin or another language."""
    if passage.hyphenated or passage.forced or any(word.form.solid for word in passage.source.words):
        return False
    return evidence.mostly_pinyin or PINYIN in passage.categories or (passage.noise and not evidence.wade_giles)


def _unrelated(passage: Passage, setting: Setting, evidence: Evidence, odd: int) -> Ruling | None:
    """The 880 has no characters for the passage, or they are mostly read otherwise."""
    script = passage.source.script
    read_otherwise = odd or (setting.languages and any(map(is_character, script)))
    if _KANA_OR_HANGUL.search(script) or (read_otherwise and not setting.chinese):
        return Ruling(LEAVE)
    # In a Wade-Giles record, unique Wade-Giles outweighs an 880 that may belong to another field.
    doubtful = evidence.mostly_pinyin if passage.solid else bool(evidence.clear)
    if odd < 2 or not passage.pure or not doubtful:
        return None
    reason = "The characters in the 880 are not read this way in Mandarin."
    return Ruling(Verdict(Do.ASK, Rule.SCRIPT_DIFFERS, reason), passage.words)


def _says(word: Word, passage: Passage) -> set[Says]:
    return {vote.says for _, vote in votes_on([word], passage.votes)}


def _span(passage: Passage) -> list[Word]:
    """The Chinese in the passage: in mixed text, what stands opposite characters."""
    if passage.pure:
        return list(passage.words)
    placed = [word for word in passage.words if _says(word, passage) - {Says.LATIN}]
    beside = [word for run in passage.runs() if set(run) & set(placed) for word in run]
    return sorted({*placed, *(word for word in beside if word.form.solid and not _says(word, passage))})


def _is_clear_cut(passage: Passage, span: list[Word], agreeing: int) -> bool:
    """Whether the 880 accounts for each word in the span, and nothing outside it may be Wade-Giles."""
    text, words = passage.source.text, passage.words
    has_pinyin = any(word.form.syllables and not word.form.convertible and not word.form.converted for word in span)
    for place, word in enumerate(words):
        says = _says(word, passage)
        if word in span:
            undecided = has_pinyin and word.form.converted and not word.form.solid and Says.CONVERTED not in says
            if OTHER in word.form.categories or not says or undecided:
                return False
        elif OTHER in word.form.categories and not says and agreeing < 2:
            return False  # in "Yoshida Hajime cho" the characters are Japanese too
        elif word.form.converted and not says:
            touches = (place and words[place - 1] in span and adjoin(text, words[place - 1], word)) or (
                place + 1 < len(words) and words[place + 1] in span and adjoin(text, word, words[place + 1])
            )
            if word.form.solid or touches:
                return False
    return True


def _reads(cast: Iterable[tuple[Syllable, Vote]]) -> str:
    readings = dict.fromkeys([f"{vote.unit} as {vote.pinyin}" for _, vote in cast])
    return "880 reads " + ", ".join(islice(readings, _MOST_QUOTED))


def _category(cast: tuple[Syllable, Vote]) -> int:
    return cast[0].category
