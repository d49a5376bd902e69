"""Wording that is replaced, or left alone, wherever it is met: ours (2.2, scan 3) and a library's own."""

import re
from collections.abc import Sequence

from workbench.pinyin.lookup.headings import Listed
from workbench.pinyin.text.keys import key
from workbench.pinyin.text.words import Reader, Word, any_listed
from workbench.tables import Dictionaries

_END_PUNCTUATION = " .,;:/="


class Phrases:
    def __init__(self, dictionaries: Dictionaries) -> None:
        reader = dictionaries.built(Reader)
        # By first word, then by whole key: how far the first word lies in, and the pinyin.
        self._phrases: dict[str, dict[str, tuple[int, str]]] = {}
        for row in dictionaries.rows("pinyin/phrases"):
            text, pinyin = (row.cells[column].strip(_END_PUNCTUATION) for column in ("text", "pinyin"))
            if not (words := reader.words(text)):
                raise row.error("the text has no words")
            replacement = "" if pinyin == text else pinyin
            self._phrases.setdefault(words[0].form.key, {})[key(text)] = (words[0].start, replacement)

    def scan(self, text: str, words: Sequence[Word]) -> list[Listed]:
        """The longest phrase wins, whatever the capitals."""
        matches: list[Listed] = []
        if not any_listed(words, self._phrases):
            return matches
        for place, word in enumerate(words):
            if (phrases := self._phrases.get(word.form.key)) is None:
                continue
            found = []
            for phrase, (lead, pinyin) in phrases.items():
                start = word.start - lead
                end = _end_of(phrase, text, start, words[place:])
                if end and start >= (matches[-1].end if matches else 0):
                    found.append(_match(text, start, end, pinyin))
            if found:
                matches.append(max(found, key=lambda match: match.end))
        return matches


def _end_of(phrase: str, text: str, start: int, words: Sequence[Word]) -> int:
    """Where the phrase ends if it begins at `start`, or 0. It may close with a bracket or quotation mark."""
    closing = len(phrase) - len(re.sub(r"\W+$", "", phrase))
    for word in words:
        seen = key(text[start : word.end])
        if not phrase.startswith(seen):
            break
        if len(seen) + closing >= len(phrase) and key(text[start : word.end + closing]) == phrase:
            return word.end + closing
    return 0


def _match(text: str, start: int, end: int, pinyin: str) -> Listed:
    if not pinyin:
        return Listed(start, end, None, "")
    if text[start].isupper():
        pinyin = pinyin[0].upper() + pinyin[1:]
    return Listed(start, end, pinyin, f"The phrases dictionary gives {text[start:end]} as {pinyin}.")
