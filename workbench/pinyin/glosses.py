"""Text-level functions for the window and for scripts. None of them imports Qt."""

from typing import NamedTuple

from workbench.normalization import in_form, is_text_decomposed
from workbench.pinyin.evidence.script import Says, split_joined, vote
from workbench.pinyin.lookup.generics import Generics
from workbench.pinyin.lookup.phrases import Phrases
from workbench.pinyin.spelling import Speller
from workbench.pinyin.text.edits import Edit, edited, outside
from workbench.pinyin.text.syllables import WADE_GILES, Category
from workbench.pinyin.text.words import Reader
from workbench.pinyin.verdict import Note
from workbench.tables import Dictionaries

__all__ = ["Category", "Gloss", "Span", "categorize", "convert_text", "gloss", "leftover_wade_giles"]


class Span(NamedTuple):
    start: int
    end: int
    category: Category


class Gloss(NamedTuple):
    characters: str
    syllable: str  # as the romanized text has it
    agrees: bool


def categorize(text: str, dictionaries: Dictionaries) -> list[Span]:
    """Each syllable or word. Numbers, punctuation and terms such as "et al." have no category."""
    return [
        Span(word.start + syllable.start, word.start + syllable.end, syllable.category)
        for word in dictionaries.built(Reader).words(text)
        for syllable in word.form.syllables
    ]


def convert_text(text: str, dictionaries: Dictionaries) -> str:
    """Every word that can be read as Wade-Giles, converted as a title's would be, with no questions asked."""
    words = dictionaries.built(Reader).words(text)
    phrases = dictionaries.built(Phrases).scan(text, words)
    rest = outside(words, [(match.start, match.end) for match in phrases])
    speller = dictionaries.built(Speller)
    edits = speller.edits(
        rest, dictionaries.built(Generics).find(text, rest, frozenset({Note.G3}), {}), {}, speller.by_usage(rest, {})
    )
    edits += [Edit(match.start, match.end, match.replacement) for match in phrases if match.replacement]
    decomposed = is_text_decomposed(text)
    return edited(text, [edit._replace(text=in_form(edit.text, decomposed)) for edit in edits])


def leftover_wade_giles(text: str, dictionaries: Dictionaries) -> list[str]:
    """The syllables that only Wade-Giles has. English words such as "to" count only beside another of them."""
    words = [word for word in dictionaries.built(Reader).words(text) if WADE_GILES in word.form.categories]
    if not any(word.form.unmistakable for word in words):
        return []
    return [
        word.form.text[syllable.start : syllable.end]
        for word in words
        for syllable in word.form.syllables
        if syllable.category is WADE_GILES
    ]


def gloss(roman: str, script: str, dictionaries: Dictionaries) -> list[Gloss]:
    """Each character with its syllable, in Wade-Giles or pinyin. Empty when most of them disagree."""
    reader = dictionaries.built(Reader)
    words = reader.words(roman)
    votes = vote(words, script, reader)
    found = []
    for start, syllable in split_joined(words, reader):
        if (opposite := votes.get(start)) and opposite.says is not Says.LATIN:
            written = (
                syllable.key if syllable.category is Category.PINYIN else roman[start:][: syllable.end - syllable.start]
            )
            agrees = written.isdigit() or opposite.says not in (Says.ODD, Says.RESTORED)
            found.append(Gloss(opposite.unit, written, agrees))
    return found if 2 * sum(entry.agrees for entry in found) >= len(found) else []
