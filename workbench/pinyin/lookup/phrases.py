"""Some phrases are replaced, or left alone, wherever they are met: those of 2.2, scan 3, and a library's own."""

import re
from collections.abc import Sequence

from workbench.chinese.readings import capitalize
from workbench.pinyin.lookup.headings import TableMatch
from workbench.pinyin.text.keys import key
from workbench.pinyin.text.tokenizer import Tokenizer
from workbench.pinyin.text.words import Word, keys_of
from workbench.tables import Dictionaries

_END_PUNCTUATION = " .,;:/="


class ListedPhrases:
    def __init__(self, dictionaries: Dictionaries) -> None:
        tokenizer = dictionaries.cached(Tokenizer)
        # Phrases are kept by first word and then by key. Each has the offset of that word, and its pinyin.
        self._phrases: dict[str, dict[str, tuple[int, str]]] = {}
        for row in dictionaries.rows("pinyin/phrases"):
            text, pinyin = (row.cells[column].strip(_END_PUNCTUATION) for column in ("text", "pinyin"))
            if not (words := tokenizer.words(text)):
                raise row.error("the text has no words")
            replacement = "" if pinyin == text else pinyin
            self._phrases.setdefault(words[0].form.key, {})[key(text)] = (words[0].start, replacement)

    def may_be_in(self, words: Sequence[Word]) -> bool:
        """Return whether one of the words is the first of a listed phrase."""
        return not self._phrases.keys().isdisjoint(keys_of(words))

    def scan(self, text: str, words: Sequence[Word]) -> list[TableMatch]:
        """Return the listed phrases in a text, whatever their capitals. The longest phrase wins."""
        matches: list[TableMatch] = []
        for index, word in enumerate(words):
            if (phrases := self._phrases.get(word.form.key)) is None:
                continue
            candidates = []
            for phrase, (lead, pinyin) in phrases.items():
                start = word.start - lead
                end = _end_of(phrase, text, start, words[index:])
                if end and start >= (matches[-1].end if matches else 0):
                    candidates.append(_match(text, start, end, pinyin))
            if candidates:
                matches.append(max(candidates, key=lambda match: match.end))
        return matches


def _end_of(phrase: str, text: str, start: int, words: Sequence[Word]) -> int:
    """Return where the phrase ends if it begins at `start`, or else 0. It may end in a bracket or quotation mark."""
    closing = len(phrase) - len(re.sub(r"\W+$", "", phrase))
    for word in words:
        seen = key(text[start : word.end])
        if not phrase.startswith(seen):
            break
        if len(seen) + closing >= len(phrase) and key(text[start : word.end + closing]) == phrase:
            return word.end + closing
    return 0


def _match(text: str, start: int, end: int, pinyin: str) -> TableMatch:
    if not pinyin:
        return TableMatch(start, end, None, "")
    if text[start].isupper():
        pinyin = capitalize(pinyin)
    return TableMatch(start, end, pinyin, f"The phrases dictionary gives {text[start:end]} as {pinyin}.")
