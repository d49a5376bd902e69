"""Judging a passage by its 880."""

import re
from collections.abc import Iterable
from itertools import islice

from workbench.chinese.alignment import is_character
from workbench.pinyin.evidence.by_specification import by_categories, unmatched_name
from workbench.pinyin.evidence.facts import Facts
from workbench.pinyin.evidence.passage import Passage
from workbench.pinyin.evidence.script import Says, Vote, votes_on
from workbench.pinyin.lookup.homographs import Namesake
from workbench.pinyin.text.syllables import OTHER, PINYIN
from workbench.pinyin.text.words import Syllable, Word, adjoin
from workbench.pinyin.verdict import LEAVE, Do, Rule, Verdict

_MOST_QUOTED = 3
_KANA_OR_HANGUL = re.compile("[\u1100-\u11ff\u3041-\u30fa\uac00-\ud7af]")


def name_in_non_chinese(passage: Passage, facts: Facts) -> Verdict | None:
    """As the specification has it, where the 880 and the record leave room for Wade-Giles."""
    if not (verdict := unmatched_name(passage, facts)):
        return None
    by_880 = read_by_880(passage, facts)
    if facts.linked or (by_880.do is Do.LEAVE if by_880 else facts.record.already_pinyin):
        return LEAVE
    if by_880:
        return verdict._replace(do=Do.SUGGEST) if by_880.rule is Rule.SCRIPT_AGREES and verdict.reason else verdict
    in_wade_giles = facts.record.clear and facts.record.romanized and not passage.european
    return verdict if passage.unmistakable or passage.hyphenated or in_wade_giles else LEAVE


def two_names(passage: Passage, facts: Facts, verdict: Verdict) -> Verdict | None:
    for word in passage.words:
        if word.form.key in passage.lexicon.homographs and len(names := namesakes(word, passage, facts)) > 1:
            reason = f"{word.form.text} is {' or '.join(name.pinyin for name in names)}, and no 880 says which."
            return Verdict(Do.SUGGEST, Rule.HOMOGRAPH, reason)
    return None


def namesakes(word: Word, passage: Passage, facts: Facts) -> list[Namesake]:
    """The homograph's reading whose characters the 880 has, or else all, the likeliest first."""
    names, votes = passage.lexicon.homographs[word.form.key], passage.votes
    opposite = {votes[start].unit for start in range(word.start, word.end) if start in votes}
    proven = [name for name in names if opposite & set(name.characters)]
    return proven[:1] or sorted(names, key=lambda name: -len(facts.nearby.hints.intersection(name.hints)))


def read_by_880(passage: Passage, facts: Facts) -> Verdict | None:
    if not facts.script:
        return None
    # The 880 settles a proposal. In a non-Chinese record it makes none where IsWadeGiles saw no reason to.
    if not (facts.record.chinese or passage.unmistakable or by_categories(passage, facts).do is not Do.LEAVE):
        return None
    cast = votes_on(passage.words, passage.votes)
    said = [vote.says for _, vote in cast]
    agreeing, odd, latin = said.count(Says.CONVERTED), said.count(Says.ODD), said.count(Says.LATIN)
    quoted = latin and (passage.may_quote(facts) or not passage.pure)
    if quoted and all(_says(word, passage) == {Says.LATIN} for word in passage.changing):
        return LEAVE  # the item itself has these words in Latin letters
    characters = len(cast) - latin
    if 2 * odd > characters or not characters:
        return _unrelated(passage, facts, odd)

    # One character is weak evidence against a record in pinyin: real 880s have wrong characters.
    if facts.record.already_pinyin and agreeing < 2:
        return LEAVE
    if Says.STANDS in said or Says.RESTORED in said:
        if not (
            agreeing or passage.unmistakable or passage.hyphenated or (Says.RESTORED in said and facts.record.clear)
        ):
            return LEAVE
        reading = _reads((s, vote) for s, vote in cast if vote.says in (Says.STANDS, Says.RESTORED))
        reason = f"{reading}: an aspiration or umlaut was lost, or it is pinyin already."
        return Verdict(Do.SUGGEST, Rule.SCRIPT_DIFFERS, reason, _span(passage))
    if not agreeing:
        return None

    reason = _agreement(cast)
    span = _span(passage)
    if facts.record.already_pinyin:
        return Verdict(Do.SUGGEST, Rule.SCRIPT_AGREES, f"{reason}, but the record is in pinyin.", span)
    if agreeing == 1 and _rests_on_one_character(passage, facts):
        return Verdict(Do.SUGGEST, Rule.SCRIPT_AGREES, f"{reason}, but one character is weak evidence.", span)
    if not passage.pure and not _is_clear_cut(passage, span, agreeing):
        return Verdict(Do.SUGGEST, Rule.MIXED, f"{reason}, but does not account for every word.", span)
    if odd:
        strange = " ".join(dict.fromkeys(vote.unit for _, vote in cast if vote.says is Says.ODD))
        reason += f"; {strange} does not agree and may be a wrong character"
    return Verdict(Do.CONVERT, Rule.SCRIPT_AGREES, f"{reason}.", span)


def _agreement(cast: Iterable[tuple[Syllable, Vote]]) -> str:
    """The syllables valid in both systems come first: they are the ones that the 880 decides."""
    converted = Says.CONVERTED
    return _reads(sorted([pair for pair in cast if pair[1].says is converted], key=_category, reverse=True))


def _rests_on_one_character(passage: Passage, facts: Facts) -> bool:
    """Whether all else points to pinyin or another language."""
    if passage.hyphenated or passage.always or any(word.form.unmistakable for word in passage.all_words):
        return False
    return (
        facts.record.mostly_pinyin or PINYIN in passage.categories or (passage.european and not facts.record.wade_giles)
    )


def _unrelated(passage: Passage, facts: Facts, odd: int) -> Verdict | None:
    """The 880 has no characters for the passage, or they are mostly read otherwise."""
    script = facts.script
    read_otherwise = odd or (facts.record.languages and any(map(is_character, script)))
    if _KANA_OR_HANGUL.search(script) or (read_otherwise and not facts.record.chinese):
        return LEAVE
    # In a Wade-Giles record, unique Wade-Giles outweighs an 880 that may belong to another field.
    doubtful = facts.record.mostly_pinyin if passage.unmistakable else bool(facts.record.clear)
    if odd < 2 or not passage.pure or not doubtful:
        return None
    reason = "The characters in the 880 are not read this way in Mandarin."
    return Verdict(Do.ASK, Rule.SCRIPT_DIFFERS, reason, passage.words)


def _says(word: Word, passage: Passage) -> set[Says]:
    return {vote.says for _, vote in votes_on([word], passage.votes)}


def _span(passage: Passage) -> list[Word]:
    """The Chinese in the passage: in mixed text, what stands opposite characters."""
    if passage.pure:
        return list(passage.words)
    placed = [word for word in passage.words if _says(word, passage) - {Says.LATIN}]
    beside = [word for run in passage.runs() if set(run) & set(placed) for word in run]
    return sorted({*placed, *(word for word in beside if word.form.unmistakable and not _says(word, passage))})


def _is_clear_cut(passage: Passage, span: list[Word], agreeing: int) -> bool:
    """Whether the 880 accounts for each word in the span, and nothing outside it may be Wade-Giles."""
    text, words = passage.text, passage.words
    has_pinyin = any(word.form.syllables and not word.form.convertible and not word.form.converted for word in span)
    for place, word in enumerate(words):
        says = _says(word, passage)
        if word in span:
            undecided = has_pinyin and word.form.converted and not word.form.unmistakable and Says.CONVERTED not in says
            if OTHER in word.form.categories or not says or undecided:
                return False
        elif OTHER in word.form.categories and not says and agreeing < 2:
            return False  # in "Yoshida Hajime cho" the characters are Japanese too
        elif word.form.converted and not says:
            touches = (place and words[place - 1] in span and adjoin(text, words[place - 1], word)) or (
                place + 1 < len(words) and words[place + 1] in span and adjoin(text, word, words[place + 1])
            )
            if word.form.unmistakable or touches:
                return False
    return True


def _reads(cast: Iterable[tuple[Syllable, Vote]]) -> str:
    readings = dict.fromkeys([f"{vote.unit} as {vote.pinyin}" for _, vote in cast])
    return "880 reads " + ", ".join(islice(readings, _MOST_QUOTED))


def _category(cast: tuple[Syllable, Vote]) -> int:
    return cast[0].category
