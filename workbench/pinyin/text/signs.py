"""These tests tell what the spelling of some words shows of their romanization."""

import re
from collections.abc import Iterable, Sequence
from operator import attrgetter

from workbench.pinyin.text.syllables import WADE_GILES, Category
from workbench.pinyin.text.words import Word

_STOCK_PHRASE = re.compile(r"ti # \w|min[ -]kuo #")
_MAX_SYLLABLES_OF_FAMILIAR_TITLE = 4
# These tests run many times for each subfield, and `map` with a getter is several times as fast as a generator.
_CATEGORIES, _CONVERTED = attrgetter("form.categories"), attrgetter("form.converted")
_MAY_CHANGE, _MUST_CHANGE = attrgetter("form.may_change"), attrgetter("form.must_change")
_MARKED, _LOWER_CASE = attrgetter("form.marked"), attrgetter("form.lower_case")
_UNMISTAKABLE = attrgetter("form.unmistakable")


def categories_of(words: Iterable[Word]) -> frozenset[Category]:
    return frozenset().union(*map(_CATEGORIES, words))


def any_converted(words: Iterable[Word]) -> bool:
    return any(map(_CONVERTED, words))


def any_may_change(words: Iterable[Word]) -> bool:
    return any(map(_MAY_CHANGE, words))


def any_must_change(words: Iterable[Word]) -> bool:
    return any(map(_MUST_CHANGE, words))


def any_marked(words: Iterable[Word]) -> bool:
    return any(map(_MARKED, words))


def any_lower_case(words: Iterable[Word]) -> bool:
    return any(map(_LOWER_CASE, words))


def unmistakable_words(words: Iterable[Word]) -> list[Word]:
    return list(filter(_UNMISTAKABLE, words))


def is_unmistakable(words: Sequence[Word]) -> bool:
    """Return whether the words can only be Wade-Giles. Hung alone is English too, but not in Hung lou meng."""
    if any(map(_UNMISTAKABLE, words)):
        return True
    forms = [word.form for word in words if word.form.syllables]
    if len(forms) < 3 or not all(form.convertible for form in forms) or all(form.european for form in forms):
        return False
    return any(WADE_GILES in form.categories for form in forms)


def is_plain_wade_giles(words: Sequence[Word]) -> bool:
    """Return whether unique Wade-Giles has a mark, or is a hyphenated or small-lettered part of a longer phrase."""
    unique = unmistakable_words(words)
    is_phrase = sum(len(word.form.parts) for word in words) > 2
    if any_marked(words) and is_unmistakable(words):
        return True
    return is_phrase and any(word.form.lower_case or word.form.hyphenated for word in unique)


def is_in_ala_lc_style(words: Sequence[Word]) -> bool:
    """Return whether the syllables are separate and in small letters, and marked or too many for a familiar title."""
    small = [word.form for word in words if word.form.lower_case]
    if len(small) < 2 or any(form.hyphenated for form in small) or not is_unmistakable(words):
        return False
    return any_marked(words) or sum(len(word.form.parts) for word in words) > _MAX_SYLLABLES_OF_FAMILIAR_TITLE


def is_stock_phrase(words: Sequence[Word]) -> bool:
    """Return whether the words begin as a numbering or a date does: "Ti 2 pan", "Min kuo 64"."""
    pattern = " ".join(word.form.key if word.form.parts else "#" for word in words[:3])
    return _STOCK_PHRASE.match(pattern) is not None
