"""This module goes through a passage's words, and lists the spans that are joined, divided or in doubt."""

from functools import lru_cache

from workbench.pinyin.evidence.division import hyphenated, separate
from workbench.pinyin.evidence.division.phrase import Division, Phrase, PhraseWord
from workbench.pinyin.evidence.passage import Passage
from workbench.pinyin.text.words import Word


@lru_cache(maxsize=1)  # several doubts ask in turn, and then the spelling
def divisions(passage: Passage, words: tuple[Word, ...], reading: tuple[str, ...]) -> list[Division]:
    """Return the spans that are not simply written with each hyphenated word joined, or that are in doubt."""
    spans: list[Division] = []
    for word in Phrase(passage, words, reading).words:
        is_taken = word.is_generic_term or (spans and word.written.start < spans[-1].end)
        if not is_taken and (division := separate.state_after_name(word) or _division_at(word)):
            spans.append(division)
    return spans


def _division_at(word: PhraseWord) -> Division | None:
    form = word.form
    if form.hyphenated and form.converted:
        return hyphenated.with_capital(word) if form.capital else hyphenated.in_small_letters(word)
    if len(form.parts) != 1:
        return None
    return separate.name_without_hyphen(word) if form.capital else separate.feature_after_name(word)
