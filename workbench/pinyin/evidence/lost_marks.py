"""Wade-Giles that has lost its aspiration marks or umlauts. By the table, "chu pan she" would become "zhu ban she"."""

import re
from collections.abc import Iterator, Sequence

from workbench.pinyin.spec.steps import Steps
from workbench.pinyin.subfields import SubfieldText
from workbench.pinyin.text import wordlists
from workbench.pinyin.text.keys import ASPIRATION, key, unmarked
from workbench.pinyin.text.words import KEY, Reader, Word, WordForm
from workbench.pinyin.verdict import Do, Rule, Verdict
from workbench.tables import Dictionaries

_NAMES = {"'": "aspiration marks", "ü": "umlauts"}
_PRESENT = {"'": re.compile(f"[{ASPIRATION}](?<=[hkpstzKPT].)[aeiouêü]"), "ü": re.compile("[üÜ\u0308]")}


class LostMarks:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._reader = dictionaries.built(Reader)
        # Each by its spelling without marks.
        self._words = {_stripped(words): words for words in wordlists.listed(dictionaries, "marked-words")}
        self._surnames = {_stripped(name): name for name in wordlists.listed(dictionaries, "marked-surnames")}
        self._listed = wordlists.pattern(self._words)
        # Looking for these words is far quicker than searching a text for the whole list.
        marked = [word for words in self._words.values() for word in words.split() if word != _stripped(word)]
        self._suspects = frozenset(key(_stripped(word)) for word in marked)
        syllabary = self._reader.syllabary
        spellings = set(syllabary.wade_giles.values())
        ambiguous = [name for name in spellings if unmarked(name) in spellings]
        self._lookalikes = {mark: {unmarked(name) for name in ambiguous if mark in name} for mark in _NAMES}

    def in_record(self, sources: Sequence[SubfieldText]) -> str:
        """The marks that the record lacks throughout, although a listed word in it needs them."""
        text = "\n".join([source.text for source in sources])
        absent = [mark for mark, present in _PRESENT.items() if not present.search(text)]
        if not absent:
            return ""
        needed = "".join(key(self._words[found]) for found in self._listed.findall(text))
        return "".join(mark for mark in absent if mark in needed)

    def doubt(
        self, text: str, all_words: Sequence[Word], words: Sequence[Word], steps: Steps, lost: str
    ) -> Verdict | None:
        """`lost` is what `in_record` found."""
        if (surname := self._surname(all_words, steps)) and not lost:
            reason = f"The surname is usually {surname}, so this may be the person's own spelling."
            return Verdict(Do.ASK, Rule.LOST_MARK, reason)
        for word, meant in self._misread(text, all_words, words, steps):
            return Verdict(Do.SUGGEST, Rule.LOST_MARK, f"{word.form.text} is probably {meant.text} without its mark.")
        for mark in lost:
            for syllable in (syllable.key for word in words for syllable in word.form.syllables):
                if syllable in self._lookalikes[mark]:
                    reason = f"The record has lost its {_NAMES[mark]}, so {syllable} can be read in two ways."
                    return Verdict(Do.SUGGEST, Rule.LOST_MARK, reason)
        return None

    def restored(self, text: str, all_words: Sequence[Word], words: Sequence[Word], steps: Steps) -> dict[int, str]:
        """The pinyin that the table would miss, by the word's start."""
        return {word.start: _pinyin(meant) for word, meant in self._misread(text, all_words, words, steps)}

    def _misread(
        self, text: str, all_words: Sequence[Word], words: Sequence[Word], steps: Steps
    ) -> Iterator[tuple[Word, WordForm]]:
        """Each word that has other pinyin once it has its mark back, and that form of it."""
        if (surname := self._surname(all_words, steps)) and all_words[0] in words:
            yield all_words[0], self._reader.form(surname)
        for found in () if self._suspects.isdisjoint(map(KEY, words)) else self._listed.finditer(text):
            written = [word for word in words if found.start() <= word.start < found.end()]
            meant = [word.form for word in self._reader.words(self._words[found[0]])]
            if len(written) == len(meant):
                pairs = zip(written, meant, strict=True)
                yield from ((word, form) for word, form in pairs if _pinyin(form) != _pinyin(word.form))

    def _surname(self, words: Sequence[Word], steps: Steps) -> str | None:
        return self._surnames.get(words[0].form.text) if steps.method == "PER" and len(words) > 1 else None


def _stripped(text: str) -> str:
    return re.sub(f"[{ASPIRATION}\u0308]", "", text).replace("ü", "u")


def _pinyin(form: WordForm) -> str:
    return form.converted or form.text
