"""Names that are not Wade-Giles, where they stand in text that is."""

from collections.abc import Sequence
from itertools import pairwise

from workbench.pinyin.text.syllables import PINYIN
from workbench.pinyin.text.words import LOWER_CASE, Word


def role_after_name(words: Sequence[Word]) -> Sequence[Word]:
    """What the person did: the chu of "Juan Ramón Jiménez chu". Whatever the name is, a cataloger romanized that."""
    start = len(words)
    while start and words[start - 1].form.lower_case and words[start - 1].form.convertible:
        start -= 1
    return words[start:] if start and words[start - 1].form.capital else ()


def without_pinyin_names(words: Sequence[Word]) -> list[Word]:
    """Beijing ta hsüeh ch'u pan she: plain Wade-Giles around a joined name. Nothing if there is more pinyin."""
    names = {word for word in words if PINYIN in word.form.categories}
    rest = [word for word in words if word not in names]
    unmistakable = [word for word in rest if word.form.unmistakable]
    if len(unmistakable) < 2 or not any(map(LOWER_CASE, unmistakable)):
        return []
    if not all(word.form.capital and not (word.form.pinyin_only or word.form.hyphenated) for word in names):
        return []
    # In Chen Kaige, the surname is pinyin too.
    has_surname = any(word in names and one.form.capital and one.form.converted for one, word in pairwise(words))
    return [] if has_surname else rest
