"""The convertible test decides whether a passage is reason enough to take up a non-Chinese record (1.1, 4)."""

from workbench.pinyin.evidence.passage import Passage
from workbench.pinyin.verdict import QUESTIONS, RuleName, Verdict

_UNCONTROLLED = ("245a", "245b", "246a", "740a", "500a", "505a")
_ENOUGH_SYLLABLES = 3


def as_specified(passage: Passage, verdict: Verdict) -> bool:
    """Return whether the passage passes the test of the specification, which looks only at some subfields."""
    facts = passage.facts
    is_converted = not facts.steps.scope or facts.is_uniform_title
    counts = verdict.selects and verdict.rule is not RuleName.TAIWAN
    return counts and is_converted and _is_searched(facts.tag, facts.code) and _is_convincing(passage, verdict)


def with_evidence(passage: Passage, verdict: Verdict) -> bool:
    """Return whether the passage passes. A cataloger's romanization always does, and so do --all-records' finds."""
    record = passage.facts.record
    if passage.is_catalogers or record.by_place:
        return passage.is_catalogers
    return (record.unrelated and bool(passage.plain_words)) or as_specified(passage, verdict)


def _is_searched(tag: str, code: str) -> bool:
    """Return whether the test looks at this subfield: a heading (4 B), or one of a few others (4 C)."""
    controlled = tag[0] in "14" or tag in ("240", "730") or "600" <= tag <= "651" or "700" <= tag <= "711"
    return controlled or "800" <= tag <= "830" or tag + code in _UNCONTROLLED


def _is_convincing(passage: Passage, verdict: Verdict) -> bool:
    """Return whether a passage passes 4 B2 to B5.

    A table match or a question does, as do three syllables that are not all too common, or a short name of two.
    """
    words = passage.words if verdict.words is None else verdict.words
    if not words or verdict.do in QUESTIONS:
        return True
    syllables = [syllable.key for word in words for syllable in word.form.syllables]
    if len(syllables) >= _ENOUGH_SYLLABLES and not passage.resources.tokenizer.too_common.issuperset(syllables):
        return True
    return len(syllables) > 1 and any(word.form.hyphenated or word.form.unmistakable for word in words)
