"""What catalogs use, beyond a general list of words: roles, counters, last words, and a library's own words."""

from collections.abc import Iterable
from enum import StrEnum

from workbench.pinyin.text import wordlists
from workbench.pinyin.text.words import Reader, sounds_of
from workbench.tables import Dictionaries

_LISTED_WORD = 1e-3
_LISTED_ROLE = 1e-3
_LEAST_UNLISTED = 0.1
# Each word's syllables and probability, by its first syllable.
Vocabulary = dict[str, dict[tuple[str, ...], float]]


class Context(StrEnum):
    """Where a word stands. These are the columns of the usage dictionary."""

    ROLE = "role"
    AFTER_NUMBER = "after_number"
    BEFORE_NUMBER = "before_number"
    CAPITAL = "capital"
    LAST = "last"


class Usage:
    def __init__(self, dictionaries: Dictionaries) -> None:
        reader = dictionaries.built(Reader)

        def listed(name: str) -> list[str]:
            return [" ".join(sounds_of(reader.words(text))) for text in sorted(wordlists.listed(dictionaries, name))]

        self.anywhere = vocabulary(listed("marked-words"), _LISTED_WORD)
        self.surnames = frozenset(listed("marked-surnames"))
        self.in_context: dict[Context, Vocabulary] = {context: {} for context in Context}
        self.in_context[Context.ROLE] = vocabulary(listed("roles"), _LISTED_ROLE)
        for row in dictionaries.rows("pinyin/usage"):
            syllables = tuple(row.cells["pinyin"].split())
            if not reader.syllabary.pinyin.issuperset(syllables):
                raise row.error("give the pinyin in small letters, with a space between syllables")
            for context in Context:
                if cell := row.cells[context]:
                    if not cell.replace(".", "", 1).isdecimal():
                        raise row.error(f"give the {context} column as a percentage, such as 2.5")
                    self.in_context[context].setdefault(syllables[0], {})[syllables] = float(cell) / 100
        # What the listed words leave, in each context, for all others.
        self.unlisted = {
            context: max(_LEAST_UNLISTED, 1 - sum(sum(words.values()) for words in listed_words.values()))
            for context, listed_words in self.in_context.items()
        }


def vocabulary(sounds: Iterable[str], probability: float) -> Vocabulary:
    found: Vocabulary = {}
    for syllables in filter(None, map(str.split, sounds)):
        found.setdefault(syllables[0], {})[tuple(syllables)] = probability
    return found
