"""Hangul does not show every sound of a word. This module supplies the rest, from the word's parts."""

from collections.abc import Iterator
from typing import NamedTuple

from workbench.korean.doubts import DoubtKind, Doubts
from workbench.korean.hancha import Hancha
from workbench.korean.hangul import is_hangul, letters
from workbench.korean.spelling import spell
from workbench.korean.vocabulary import Vocabulary
from workbench.korean.words import Word
from workbench.tables import Dictionaries

_REINFORCED = dict(zip("ㄱㄷㅂㅅㅈ", "ㄲㄸㅃㅆㅉ", strict=True))
_PLACES = ("", "suffix", "doubtful suffix")
_STEM_LENGTH = 2  # a Sino-Korean word has two syllables, so a third is a suffix


class _Suffix(NamedTuple):
    said: str
    is_doubtful: bool


class Pronunciation:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._hancha, self._vocabulary = dictionaries.cached(Hancha), dictionaries.cached(Vocabulary)
        self._words: dict[str, str] = {}
        self._suffixes: dict[str, _Suffix] = {}
        for row in dictionaries.rows("korean/pronunciations"):
            word, said, place = row.cells["word"], row.cells["said"] or row.cells["word"], row.cells["as"].lower()
            if len(word) != len(said) or not is_hangul(word + said):
                raise row.error("give the word and how it is said in hangul, with as many syllables in each")
            if place not in _PLACES or (place and len(word) > 1):
                raise row.error("leave the column “as” empty, or for one syllable say suffix or doubtful suffix")
            if place:
                self._suffixes[word] = _Suffix(said, place != "suffix")
            else:
                self._words[word] = said

    def spell(self, word: Word, doubts: Doubts) -> list[str]:
        """Return the spelling of each syllable of an ordinary word."""
        hangul = word.said
        listed = dict(self._listed_syllables(hangul))
        said = [listed.get(index) or self._by_rule(word, index, doubts) for index in range(len(hangul))]
        return _spell_as_said(hangul, said)

    def spell_forename(self, hangul: str) -> list[str]:
        """Return the spelling of each syllable of a forename, whose syllables are no word and have no suffix."""
        return spell(hangul, [index for index in range(1, len(hangul)) if self._is_reinforced_by_l(hangul, index)])

    def _listed_syllables(self, hangul: str) -> Iterator[tuple[int, str]]:
        """Yield the index and the sound of each syllable that is in a listed word, taking the longest first."""
        start = 0
        while start < len(hangul):
            # The last syllable of a Sino-Korean word makes no word with its suffix: 대학과 is not about 학과.
            ends = range(len(hangul), start, -1) if start != 1 or not self._vocabulary.is_listed(hangul[:2]) else ()
            said = next((self._words[hangul[start:end]] for end in ends if hangul[start:end] in self._words), "")
            yield from enumerate(said, start)
            start += len(said) or 1

    def _by_rule(self, word: Word, index: int, doubts: Doubts) -> str:
        """Return how a syllable that is in no listed word is said."""
        hangul = word.said
        syllable, suffix = hangul[index], self._suffixes.get(hangul[index])
        if suffix and index >= _STEM_LENGTH and hangul[: index + 1] in self._vocabulary.stems(hangul):
            is_heard = spell(hangul) != _spell_as_said(hangul, [*hangul[:index], suffix.said, *hangul[index + 1 :]])
            is_doubtful = suffix.is_doubtful and is_heard
            is_plain = is_doubtful and not doubts.keeps_first_choice(DoubtKind.REINFORCEMENT, word.written)
            return syllable if is_plain else suffix.said
        # A suffix that begins with ㄹ does not change the ㄴ before it, but takes its sound: 생산량 is saengsannyang.
        meets_n = (
            index >= _STEM_LENGTH and letters(hangul[index - 1]).final == "ㄴ" and letters(syllable).initial == "ㄹ"
        )
        if meets_n and self._hancha.is_sino_korean(hangul):
            return letters(syllable)._replace(initial="ㄴ").syllable
        # The ending 다 of a verb is not Sino-Korean.
        if index and self._is_reinforced_by_l(hangul, index) and word.written[index:] != "다":
            is_known = word.is_hancha or self._vocabulary.is_noun(hangul) or syllable == "적"
            if is_known or doubts.keeps_first_choice(DoubtKind.REINFORCEMENT, word.written):
                return _reinforce(syllable)
        return syllable

    def _is_reinforced_by_l(self, hangul: str, index: int) -> bool:
        """Return whether this is ㄷ or ㅈ after ㄹ in what may be a Sino-Korean word, where it is always reinforced."""
        before, syllable = hangul[index - 1], hangul[index]
        meets_l = letters(before).final == "ㄹ" and letters(syllable).initial in "ㄷㅈ"
        return meets_l and self._hancha.is_sino_korean(before + syllable)


def _reinforce(syllable: str) -> str:
    parts = letters(syllable)
    return parts._replace(initial=_REINFORCED.get(parts.initial, parts.initial)).syllable


def _spell_as_said(hangul: str, said: list[str]) -> list[str]:
    """Spell a word by its sounds. A reinforced consonant is written voiceless, but is not doubled."""
    reinforced = [index for index, syllable in enumerate(hangul) if syllable != said[index] == _reinforce(syllable)]
    sounds = "".join(hangul[index] if index in reinforced else syllable for index, syllable in enumerate(said))
    return spell(sounds, reinforced)
