"""Two records are for the same book if they share a number, or a title and a date."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from pymarc import Field, Indicators, Record, Subfield

from workbench.pinyin.reference.identifiers import identifiers, year_of
from workbench.pinyin.reference.keys import count_syllables
from workbench.pinyin.subfields import SubfieldText
from workbench.pinyin.text.words import Word

BY_TITLE = "title and date"

PlainField = tuple[str, str, Sequence[tuple[str, str]]]  # the tag, the indicators, and the subfields without $6
BookField = tuple[PlainField, PlainField | None]  # a romanized field as the index keeps it, and its partner in script


class Book(NamedTuple):
    """A book is a reference record that describes the same book as the record in hand."""

    known_by: str  # the number that the two share, or BY_TITLE
    record: Record  # its romanized fields
    scripts: Sequence[Field | None]  # the partner of each
    subfields: Sequence[SubfieldText]


def book_keys(
    record: Record, subfields: Sequence[SubfieldText], keys_of: Callable[[Sequence[Word]], list[str]]
) -> dict[str, str]:
    """Return the keys that a book is known by, the surest first, each with the words that tell it to a cataloger."""
    keys = {str(identifier): str(identifier) for identifier in identifiers(record)}
    title, year = title_words(subfields), year_of(record)
    if year and count_syllables(title):
        keys |= {f"{year} {key}": BY_TITLE for key in keys_of(title)}
    return keys


def title_words(subfields: Sequence[SubfieldText]) -> list[Word]:
    """Return the words of the title proper, with the number and name of a part."""
    return [word for sub in subfields if sub.tag == "245" and sub.code in "anp" for word in sub.words]


def plain_field(field: Field, tag: str) -> PlainField:
    return tag, field.indicator1 + field.indicator2, [(code, text) for code, text in field.subfields if code != "6"]


def field_from(plain: PlainField) -> Field:
    tag, indicators, subfields = plain
    return Field(tag, Indicators(indicators[:1], indicators[1:]), [Subfield(*subfield) for subfield in subfields])
