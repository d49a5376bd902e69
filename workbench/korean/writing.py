"""This module writes the words of a phrase in roman letters, with their hyphens and capitals."""

from collections.abc import Sequence

from workbench.chinese.readings import capitalize
from workbench.korean.doubts import DoubtKind, Doubts
from workbench.korean.hancha import Hancha
from workbench.korean.hangul import at_word_start, letters
from workbench.korean.phrases import Purpose
from workbench.korean.pronunciation import Pronunciation
from workbench.korean.spelling import hyphenate, spell
from workbench.korean.vocabulary import Kind, Vocabulary
from workbench.korean.words import Part, Word
from workbench.tables import Dictionaries

# These generic terms are joined to the name of a jurisdiction by a hyphen.
_JURISDICTIONS = ("북도", "남도", "도", "시", "군", "구", "읍", "면", "동", "리")


class Writer:
    def __init__(self, dictionaries: Dictionaries, doubts: Doubts) -> None:
        self._vocabulary, self._hancha = dictionaries.cached(Vocabulary), dictionaries.cached(Hancha)
        self._pronunciation, self._doubts = dictionaries.cached(Pronunciation), doubts

    def write(self, words: Sequence[Word], purpose: Purpose) -> list[str]:
        spellings = [self._spell(word, purpose) for word in words]
        return [
            capitalize(spelling) if self._has_capital(words, index, purpose) else spelling
            for index, spelling in enumerate(spellings)
        ]

    def _spell(self, word: Word, purpose: Purpose) -> str:
        match word.part:
            case Part.UNREAD:
                return word.written
            case Part.SURNAME:
                return "yi" if word.hangul == "이" else "".join(spell(word.hangul))
            case Part.FORENAME:
                return self._forename(word.said)
            case Part.COUNTER if word.hangul:
                # No sound change is shown after this hyphen, and the counter begins as a word would: 1996-yŏn.
                said = at_word_start(word.hangul[0]) + word.hangul[1:] if word.hangul[0] == "년" else word.hangul
                return f"{word.number}-{''.join(self._pronunciation.spell(word._replace(hangul=said), self._doubts))}"
            case Part.COUNTER:
                return word.number
        return self._vocabulary.written_forms.get(word.said) or self._ordinary_word(word, purpose)

    def _forename(self, hangul: str) -> str:
        syllables = self._pronunciation.spell_forename(hangul)
        is_native = self._vocabulary.has(hangul, Kind.NATIVE_FORENAME) or not self._hancha.is_sino_korean(hangul)
        return hyphenate(*syllables) if len(syllables) == 2 and not is_native else "".join(syllables)

    def _ordinary_word(self, word: Word, purpose: Purpose) -> str:
        if length := self._jurisdiction_name_length(word.said, purpose):
            syllables = spell(word.said)
            return hyphenate("".join(syllables[:length]), "".join(syllables[length:]))
        if letters(word.said[0]).initial == "ㄹ" and word.part is not Part.PARTICLE:
            return self._with_initial_r(word)
        return "".join(self._pronunciation.spell(word, self._doubts))

    def _with_initial_r(self, word: Word) -> str:
        """Spell a word that begins with ㄹ, which is either from a Western language or in North Korea's spelling."""
        vocabulary, hangul = self._vocabulary, word.hangul
        beginnings = (hangul[:end] for end in range(len(hangul), 1, -1))
        listed = next((start for start in beginnings if vocabulary.has(start, Kind.WESTERN_R, Kind.WESTERN_L)), "")
        southern = at_word_start(hangul[0]) + hangul[1:]
        if not listed and len(hangul) > 1 and vocabulary.is_noun(southern) and self._hancha.is_sino_korean(hangul):
            return "".join(self._pronunciation.spell(word._replace(hangul=southern), self._doubts))
        spelling = "".join(self._pronunciation.spell(word, self._doubts))
        if listed or vocabulary.has(hangul, Kind.PARTICLE, Kind.WEAK_PARTICLE):
            has_r = not vocabulary.has(listed, Kind.WESTERN_L)
        else:
            has_r = self._doubts.keeps_first_choice(DoubtKind.INITIAL, word.written)
        return spelling if has_r else f"l{spelling[1:]}"

    def _jurisdiction_name_length(self, hangul: str, purpose: Purpose) -> int:
        """Return the length of the name before a generic term, or 0 if the word is no jurisdiction."""
        term = next((term for term in _JURISDICTIONS if hangul.endswith(term)), "")
        name = hangul.removesuffix(term)
        if not term or self._vocabulary.is_listed(hangul):
            return 0
        is_place = self._vocabulary.has(name, Kind.PLACE) or (purpose is Purpose.PLACE and len(name) > 1)
        return len(name) if is_place else 0

    def _has_capital(self, words: Sequence[Word], index: int, purpose: Purpose) -> bool:
        vocabulary, word = self._vocabulary, words[index]
        if word.part is not Part.PLAIN:
            return word.part in (Part.SURNAME, Part.FORENAME)
        if purpose is Purpose.RESPONSIBILITY and vocabulary.has(word.said, Kind.ROLE):
            # Such a word may also be part of a body's name, as in 국사 편찬 위원회.
            return any(vocabulary.has(after.said, Kind.BODY) for after in words[index + 1 : index + 2])
        if purpose is not Purpose.TEXT:
            return True
        if self._is_proper(word):
            return True
        follows_name = index > 0 and (words[index - 1].part is Part.FORENAME or self._is_proper(words[index - 1]))
        return (follows_name and vocabulary.has(word.said, Kind.TITLE)) or self._is_in_body(words, index)

    def _is_proper(self, word: Word) -> bool:
        if word.part is not Part.PLAIN:
            return False
        return self._vocabulary.is_proper(word.said) or bool(self._jurisdiction_name_length(word.said, Purpose.TEXT))

    def _is_in_body(self, words: Sequence[Word], index: int) -> bool:
        """Return whether a word of a title is in a body's name, from a proper name to a word such as 학회."""
        start = end = index
        while start > 0 and words[start - 1].part is Part.PLAIN and not self._is_proper(words[start]):
            start -= 1
        while end + 1 < len(words) and words[end + 1].part is Part.PLAIN:
            end += 1
        has_name = self._is_proper(words[start]) or (start > 0 and words[start - 1].part is Part.FORENAME)
        return has_name and any(self._vocabulary.ends_body(word.said) for word in words[index : end + 1])
