"""Wade-Giles that has lost its aspiration marks or umlauts. By the table, "chu pan she" would become "zhu ban she"."""

import re
from collections.abc import Iterator, Sequence

from workbench.pinyin import wordlists
from workbench.pinyin.heading_keys import ASPIRATION, key, unmarked
from workbench.pinyin.sources import Source
from workbench.pinyin.verdict import Do, Rule, Verdict
from workbench.pinyin.words import KEY, Form, Reader, Word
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

    def in_record(self, sources: Sequence[Source]) -> str:
        """The marks that the record lacks throughout, although a listed word in it needs them."""
        text = "\n".join([source.text for source in sources])
        absent = [mark for mark, present in _PRESENT.items() if not present.search(text)]
        if not absent:
            return ""
        needed = "".join(key(self._words[found]) for found in self._listed.findall(text))
        return "".join(mark for mark in absent if mark in needed)

    def spares(self, source: Source) -> bool:
        """Whether it has no listed word or surname without its mark."""
        if self._surname(source):
            return False
        return self._suspects.isdisjoint(map(KEY, source.words)) or not self._listed.search(source.text)

    def doubt(self, source: Source, words: Sequence[Word], lost: str) -> Verdict | None:
        """`lost` is what `in_record` found."""
        if not lost and self.spares(source):
            return None
        if (surname := self._surname(source)) and not lost:
            reason = f"The surname is usually {surname}, so this may be the person's own spelling."
            return Verdict(Do.ASK, Rule.LOST_MARK, reason)
        for word, meant in self._misread(source, words):
            return Verdict(Do.SUGGEST, Rule.LOST_MARK, f"{word.form.text} is probably {meant.text} without its mark.")
        for mark in lost:
            for syllable in (syllable.key for word in words for syllable in word.form.syllables):
                if syllable in self._lookalikes[mark]:
                    reason = f"The record has lost its {_NAMES[mark]}, so {syllable} can be read in two ways."
                    return Verdict(Do.SUGGEST, Rule.LOST_MARK, reason)
        return None

    def restored(self, source: Source, words: Sequence[Word]) -> dict[int, str]:
        """The pinyin that the table would miss, by the word's start."""
        return {word.start: _pinyin(meant) for word, meant in self._misread(source, words)}

    def _misread(self, source: Source, words: Sequence[Word]) -> Iterator[tuple[Word, Form]]:
        """Each word that has other pinyin once it has its mark back, and that form of it."""
        if (surname := self._surname(source)) and source.words[0] in words:
            yield source.words[0], self._reader.form(surname)
        for found in self._listed.finditer(source.text):
            written = [word for word in words if found.start() <= word.start < found.end()]
            meant = [word.form for word in self._reader.words(self._words[found[0]])]
            if len(written) == len(meant):
                pairs = zip(written, meant, strict=True)
                yield from ((word, form) for word, form in pairs if _pinyin(form) != _pinyin(word.form))

    def _surname(self, source: Source) -> str | None:
        is_inverted = source.steps.method == "PER" and len(source.words) > 1
        return self._surnames.get(source.words[0].form.text) if is_inverted else None


def _stripped(text: str) -> str:
    return re.sub(f"[{ASPIRATION}\u0308]", "", text).replace("ü", "u")


def _pinyin(form: Form) -> str:
    return form.converted or form.text
