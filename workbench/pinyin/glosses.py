"""These functions work on plain text, outside any record, for the window and for scripts."""

from typing import NamedTuple

from workbench.chinese.readings import readings
from workbench.chinese.variants import Variants
from workbench.normalization import is_text_decomposed, normalize_accents
from workbench.pinyin.lookup.generics import Generics, Naming, Wording
from workbench.pinyin.lookup.phrases import ListedPhrases
from workbench.pinyin.readings.choices import SyllableChoices
from workbench.pinyin.readings.script import Script
from workbench.pinyin.spelling import spell
from workbench.pinyin.text.edits import Edit, apply_edits
from workbench.pinyin.text.syllables import WADE_GILES, Category, Syllabary
from workbench.pinyin.text.tokenizer import Tokenizer
from workbench.pinyin.text.words import sounds_by_word, sounds_in_listed_words, sounds_of, words_outside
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
    """Return the category of each syllable or word. Numbers, punctuation and terms such as "et al." have none."""
    return [
        Span(word.start + syllable.start, word.start + syllable.end, syllable.category)
        for word in dictionaries.cached(Tokenizer).words(text)
        for syllable in word.form.syllables
    ]


def convert_text(text: str, dictionaries: Dictionaries) -> str:
    """Convert every word that can be read as Wade-Giles, as a title would be, with no questions asked."""
    words = dictionaries.cached(Tokenizer).words(text)
    phrases = dictionaries.cached(ListedPhrases).scan(text, words)
    rest = words_outside(words, [(match.start, match.end) for match in phrases])
    reading = sounds_of(rest)
    for index, sound in sounds_in_listed_words(rest).items():
        reading[index] = sound
    sounds = [" ".join(sounds) for sounds in sounds_by_word(rest, reading)]
    wording = Wording(text, rest, sounds, characters={}, steps=frozenset({Note.G3}), naming=Naming.AS_SPECIFIED)
    edits = spell(rest, reading, dictionaries.cached(Generics).find(wording))
    edits += tuple(Edit(match.start, match.end, match.replacement) for match in phrases if match.replacement)
    decomposed = is_text_decomposed(text)
    return apply_edits(text, [edit._replace(text=normalize_accents(edit.text, decomposed)) for edit in edits])


def leftover_wade_giles(text: str, dictionaries: Dictionaries) -> list[str]:
    """Return the syllables that only Wade-Giles has. English words such as "to" count only beside another."""
    words = [word for word in dictionaries.cached(Tokenizer).words(text) if WADE_GILES in word.form.categories]
    if not any(word.form.unmistakable for word in words):
        return []
    syllables = [(word.form.text, syllable) for word in words for syllable in word.form.syllables]
    return [text[syllable.start : syllable.end] for text, syllable in syllables if syllable.category is WADE_GILES]


def gloss(roman: str, script: str, dictionaries: Dictionaries) -> list[Gloss]:
    """Pair each character with its syllable, in Wade-Giles or pinyin. Return nothing if most of them disagree."""
    words = dictionaries.cached(Tokenizer).words(roman)
    lined_up = Script(dictionaries.cached(Variants).standardize(script), words, dictionaries.cached(SyllableChoices))
    glosses = []
    for word in words:
        for part in word.form.parts:
            if character := lined_up.characters.get(word.start + part.start):
                written = word.form.text[part.start : part.end]
                meant = {part.pinyin, part.sound, *dictionaries.cached(Syllabary).others(part.key)}
                glosses.append(Gloss(character, written, not meant.isdisjoint(readings(character))))
    return glosses if 2 * sum(entry.agrees for entry in glosses) >= len(glosses) else []
