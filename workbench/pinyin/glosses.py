"""Text-level functions for the window and for scripts. None of them imports Qt."""

from typing import NamedTuple

from workbench.chinese.readings import readings
from workbench.normalization import in_form, is_text_decomposed
from workbench.pinyin.lookup.generics import Generics, Naming, Wording
from workbench.pinyin.lookup.phrases import Phrases
from workbench.pinyin.readings.choices import Alternatives
from workbench.pinyin.readings.script import Script
from workbench.pinyin.spelling import spell
from workbench.pinyin.text.edits import Edit, edited, outside
from workbench.pinyin.text.syllables import WADE_GILES, Category, Syllabary
from workbench.pinyin.text.words import Reader, sounds_by_word, sounds_of, usual_sounds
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
    reading = sounds_of(rest)
    for place, sound in usual_sounds(rest).items():
        reading[place] = sound
    sounds = [" ".join(sounds) for sounds in sounds_by_word(rest, reading)]
    terms = dictionaries.built(Generics).find(
        Wording(text, rest, sounds, {}, frozenset({Note.G3}), Naming.AS_SPECIFIED)
    )
    edits = spell(rest, reading, terms)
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
    words = dictionaries.built(Reader).words(roman)
    lined_up = Script(script, words, dictionaries.built(Alternatives))
    found = []
    for word in words:
        for part in word.form.parts:
            if character := lined_up.characters.get(word.start + part.start):
                written = part.key if part.category is Category.PINYIN else word.form.text[part.start : part.end]
                meant = {part.pinyin, part.sound, *dictionaries.built(Syllabary).others(part.key)}
                found.append(Gloss(character, written, not meant.isdisjoint(readings(character))))
    return found if 2 * sum(entry.agrees for entry in found) >= len(found) else []
