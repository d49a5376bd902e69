"""The convertible test that a preselected non-Chinese record must pass (1.1, 4)."""

from workbench.pinyin.conversion import Conversion
from workbench.pinyin.sources import Source

_UNCONTROLLED = ("245a", "245b", "246a", "740a", "500a", "505a")
_ENOUGH_SYLLABLES = 3


def is_searched(source: Source) -> bool:
    """The fields that authorities control (4 B), and a few others (4 C)."""
    tag = source.tag
    if source.steps.scope:
        return False
    controlled = tag[0] in "14" or tag in ("240", "730") or "600" <= tag <= "651" or "700" <= tag <= "711"
    return controlled or "800" <= tag <= "830" or tag + source.code in _UNCONTROLLED


def is_convincing(conversion: Conversion, too_common: frozenset[str]) -> bool:
    """A table match, a question, three syllables that are not all too common, or a short name of two (B2 to B5)."""
    for change in conversion.changes:
        syllables = [syllable.key for word in change.words for syllable in word.form.syllables]
        if not change.words or change.verdict.do.is_review:
            return True
        if len(syllables) >= _ENOUGH_SYLLABLES and not too_common.issuperset(syllables):
            return True
        if len(syllables) > 1 and any(word.form.hyphenated or word.form.solid for word in change.words):
            return True
    return False
