"""The vocabulary holds the Korean words that romanizing must know, from the tables in dictionaries/korean/."""

from collections.abc import Iterator
from enum import StrEnum

from workbench.korean.hangul import is_hangul, letters
from workbench.tables import Dictionaries


class Kind(StrEnum):
    """These are the kinds of entry in korean/words, whose head says what each means."""

    NOUN = "noun"
    NAME = "name"
    PLACE = "place"
    WHOLE = "whole"
    WESTERN_R = "western r"
    WESTERN_L = "western l"
    ROLE = "role"
    TITLE = "title"
    AFTER_PERSON = "after person"
    BODY = "body"
    SUFFIX = "suffix"
    SECOND_SUFFIX = "second suffix"
    COUNTER = "counter"
    PARTICLE = "particle"
    WEAK_PARTICLE = "weak particle"
    VERB = "verb"
    SURNAME = "surname"
    COMMON_SURNAME = "common surname"
    PLAIN_SURNAME = "plain surname"
    FORENAME_SYLLABLE = "forename syllable"
    NATIVE_FORENAME = "native forename"


_NOUNS = (
    *(Kind.NOUN, Kind.NAME, Kind.PLACE, Kind.WESTERN_R, Kind.WESTERN_L),
    *(Kind.ROLE, Kind.TITLE, Kind.AFTER_PERSON, Kind.BODY),
)
_MAX_SUFFIX_LENGTH = 3
# Some particles have one form after a consonant, and another after a vowel.
_AFTER_CONSONANT, _AFTER_VOWEL = tuple("을은이과으"), tuple("를는가와로란")


class Vocabulary:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._words: dict[Kind, set[str]] = {kind: set() for kind in Kind}
        for row in dictionaries.rows("korean/words"):
            words, kind = row.cells["words"].split(), row.cells["kind"].lower()
            if kind not in self._words:
                raise row.error(f"kind must be one of: {', '.join(Kind)}")
            if not all(map(is_hangul, words)):
                raise row.error("words are in hangul, with spaces between them")
            self._words[Kind(kind)].update(words)
        self._nouns = {word for kind in _NOUNS for word in self._words[kind]}
        self.written_forms: dict[str, str] = {}
        for row in dictionaries.rows("korean/written-forms"):
            if not row.cells["romanized"]:
                raise row.error("give the romanized form")
            self.written_forms[row.cells["word"]] = row.cells["romanized"]
        self._nouns.update(self.written_forms)

    def has(self, word: str, *kinds: Kind) -> bool:
        return any(word in self._words[kind] for kind in kinds)

    def is_listed(self, word: str) -> bool:
        return word in self._nouns

    def listed_stem(self, word: str) -> str:
        """Return the longest listed noun that the word is made from by suffixes, or an empty string."""
        return next((stem for stem in self.stems(word) if stem in self._nouns), "")

    def is_noun(self, word: str) -> bool:
        return bool(self.listed_stem(word))

    def is_proper(self, word: str) -> bool:
        return self.has(self.listed_stem(word), Kind.NAME, Kind.PLACE)

    def ends_body(self, word: str) -> bool:
        """Return whether the word can end the name of a corporate body."""
        return any(word[start:] in self._words[Kind.BODY] for start in range(len(word)))

    def stems(self, word: str) -> Iterator[str]:
        """Yield the word, and what is left of it as one suffix or two are taken off."""
        yield word
        yield from self._without(word, Kind.SUFFIX)
        for stem in self._without(word, Kind.SECOND_SUFFIX):
            yield from self._without(stem, Kind.SUFFIX)

    def _without(self, word: str, kind: Kind) -> Iterator[str]:
        """Yield the word without each suffix that it may end in. Only the plural follows a single syllable."""
        for length in range(1, _MAX_SUFFIX_LENGTH + 1):
            stem, suffix = word[:-length], word[-length:]
            if suffix in self._words[kind] and (len(stem) > 1 or (stem and suffix == "들")):
                yield stem


def can_follow(particle: str, word: str) -> bool:
    """Return whether this is the form that the particle has after the word."""
    final = letters(word[-1]).final
    if particle.startswith(_AFTER_CONSONANT) and particle != "이다":
        return bool(final)
    return not (particle.startswith(_AFTER_VOWEL) and final) or (particle[0], final) == ("로", "ㄹ")
