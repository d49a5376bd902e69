"""Other fields of a record are witnesses, since they may spell the same words and names."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from workbench.pinyin import thresholds
from workbench.pinyin.evidence.record import IN_PINYIN, NOTHING, FieldEvidence
from workbench.pinyin.subfields import QUOTING, SubfieldText
from workbench.pinyin.text.keys import likeness, unmarked
from workbench.pinyin.text.signs import any_marked, categories_of
from workbench.pinyin.text.syllables import OTHER, Syllabary
from workbench.pinyin.text.words import Word, are_adjacent, keys_of, parts_of, sounds_of, unconverted_sounds


def sounds_by_field(subfields: Sequence[SubfieldText], fields: Mapping[int, FieldEvidence]) -> dict[int, str]:
    """Return the pinyin of each field that is plainly in one system, with a bar wherever its words do not run on."""
    by_field: dict[int, list[str]] = {}
    for subfield in subfields:
        if (evidence := fields.get(subfield.field, NOTHING)) is NOTHING:
            continue
        sounds = by_field.setdefault(subfield.field, [])
        for word in subfield.words:
            form = word.form
            is_sure = word.start < subfield.parallel and OTHER not in form.categories
            is_sure = is_sure and (subfield.kind is not QUOTING or form.unmistakable or not form.converted)
            sounds += [part.pinyin if evidence.wade_giles else part.sound for part in form.parts] if is_sure else "|"
        sounds.append("|")
    return {index: " ".join(sounds) for index, sounds in by_field.items()}


def names_in_pinyin(subfields: Sequence[SubfieldText], fields: Mapping[int, FieldEvidence]) -> tuple[str, ...]:
    return tuple(
        " ".join(unconverted_sounds(subfield.words))
        for subfield in subfields
        if subfield.is_personal_name and fields.get(subfield.field) is IN_PINYIN
    )


def in_statement(name: SubfieldText, statement: SubfieldText) -> bool:
    """Return whether the statement of responsibility spells the name as its heading does."""
    written = " ".join(keys_of(name.words))
    return f" {written} " in f" {' '.join(keys_of(statement.words))} "


def other_spelling(
    name: SubfieldText, statement: SubfieldText, subfields: Sequence[SubfieldText], syllabary: Syllabary
) -> str:
    """Return a name in the statement that is like the heading but not the same, and is not that of another heading."""
    if len(name.words) != 2 or OTHER in categories_of(name.words):
        return ""
    sounds, letters = sounds_of(name.words), _letters(name.words, syllabary)
    for pair in pairwise(word for word in statement.words if word.start < statement.parallel):
        surname, forename = pair
        is_name = surname.form.capital and forename.form.capital and are_adjacent(statement.text, surname, forename)
        if not is_name or OTHER in categories_of(pair) or len(sounds_of(pair)) != len(sounds):
            continue
        if letters in (theirs := _letters(pair, syllabary), _letters(pair[::-1], syllabary)):
            # Only the marks differ, and it is the heading that lacks them.
            differs = any_marked(pair) and not any_marked(name.words)
        else:
            is_alike = len(sounds) > 2 and likeness(letters, theirs) >= thresholds.LIKE_NAME_IN_STATEMENT
            headings = (_letters(subfield.words, syllabary) for subfield in subfields if subfield.is_personal_name)
            differs = is_alike and theirs not in headings
        if differs:
            return statement.text[surname.start : forename.end]
    return ""


def _letters(words: Sequence[Word], syllabary: Syllabary) -> str:
    """Return the words as Wade-Giles without its marks, whichever system they are in."""
    in_pinyin = not all(word.form.convertible for word in words)
    keys = (syllabary.wade_giles.get(part.sound, part.key) if in_pinyin else part.key for part in parts_of(words))
    return unmarked("".join(keys))
