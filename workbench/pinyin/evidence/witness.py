"""What the rest of a record says of the same words and names."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from rapidfuzz import fuzz

from workbench.pinyin.evidence.record import FieldShows
from workbench.pinyin.subfields import FieldKind, SubfieldText
from workbench.pinyin.text.keys import unmarked
from workbench.pinyin.text.syllables import OTHER, Syllabary
from workbench.pinyin.text.words import Word, adjoin, categories_of, sounds_of

_ALIKE = 68  # out of 100. Two unrelated names in Wade-Giles seldom reach it.


def sounds_by_field(subfields: Sequence[SubfieldText], fields: Mapping[int, FieldShows]) -> dict[int, str]:
    """The pinyin of each field that is plainly in one system, with a bar wherever words do not run on."""
    found: dict[int, list[str]] = {}
    for own in subfields:
        if (shows := fields.get(own.field, FieldShows.NOTHING)) is FieldShows.NOTHING:
            continue
        sounds = found.setdefault(own.field, [])
        for word in own.words:
            form = word.form
            is_sure = word.start < own.parallel and OTHER not in form.categories
            is_sure = is_sure and (own.kind is not FieldKind.QUOTING or form.unmistakable or not form.converted)
            sounds += [part.pinyin if shows.wade_giles else part.sound for part in form.parts] if is_sure else "|"
        sounds.append("|")
    return {index: " ".join(sounds) for index, sounds in found.items()}


def names_in_pinyin(subfields: Sequence[SubfieldText], fields: Mapping[int, FieldShows]) -> tuple[str, ...]:
    return tuple(
        " ".join(part.sound for word in own.words for part in word.form.parts)
        for own in subfields
        if own.steps.method == "PER" and fields.get(own.field) is FieldShows.PINYIN
    )


def in_statement(name: SubfieldText, statement: SubfieldText) -> bool:
    """Whether the statement of responsibility spells the name as its heading does."""
    written = " ".join([word.form.key for word in name.words])
    return f" {written} " in f" {' '.join([word.form.key for word in statement.words])} "


def other_spelling(
    name: SubfieldText, statement: SubfieldText, subfields: Sequence[SubfieldText], syllabary: Syllabary
) -> str:
    """A name in the statement that is like the heading but not the same, and is not that of another heading."""
    if len(name.words) != 2 or OTHER in categories_of(name.words):
        return ""
    sounds, letters = sounds_of(name.words), _letters(name.words, syllabary)
    for pair in pairwise(word for word in statement.words if word.start < statement.parallel):
        surname, forename = pair
        is_name = surname.form.capital and forename.form.capital and adjoin(statement.text, surname, forename)
        if not is_name or OTHER in categories_of(pair) or len(sounds_of(pair)) != len(sounds):
            continue
        if (theirs := _letters(pair, syllabary)) == letters:
            # Only the marks differ, and it is the heading that lacks them.
            differs = any(word.form.marked for word in pair) and not any(word.form.marked for word in name.words)
        else:
            differs = len(sounds) > 2 and fuzz.ratio(letters, theirs) >= _ALIKE
            differs = differs and all(
                _letters(own.words, syllabary) != theirs for own in subfields if own.steps.method == "PER"
            )
        if differs:
            return statement.text[surname.start : forename.end]
    return ""


def _letters(words: Sequence[Word], syllabary: Syllabary) -> str:
    """As Wade-Giles without its marks, whichever system the words are in."""
    in_pinyin = not all(word.form.convertible for word in words)
    parts = [part for word in words for part in word.form.parts]
    return unmarked(
        "".join(syllabary.wade_giles.get(part.sound, part.key) if in_pinyin else part.key for part in parts)
    )
