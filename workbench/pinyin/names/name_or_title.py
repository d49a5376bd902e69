"""A heading for a body, a meeting or a work has parts that authority records establish: a name, a title, or both."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from pymarc import Field, Record, Subfield

from workbench.pinyin.text.keys import key, unmarked

# By the last two digits of the tag. The codes leave out relators, volume numbers and subdivisions.
_NAME_CODES = {"00": "a", "10": "abcdgn", "11": "acdegnq"}
_TITLE_CODES = "atdfgklmnoprs"
_TITLE_TAGS = ("30", "40", "90")
_AUTHORITY_TAGS = ("100", "110", "111", "130", "400", "410", "411", "430")
_NOT_LETTERS = re.compile(r"[\W_]+")
UMLAUT = "\u0308"
_MARKS = ("'", UMLAUT)
PERSON, TITLE = "00", "30"


class NameOrTitle(NamedTuple):
    kind: str  # the last two digits of the tag that establishes it
    author: str  # the letters of the name that a title is entered under, if there is one
    indexes: tuple[int, ...]  # of its subfields in the field
    subfields: tuple[Subfield, ...]

    @property
    def text(self) -> str:
        return " ".join(value.strip() for _, value in self.subfields)

    @property
    def key(self) -> str:
        """Return the key by which the index finds it, with or without its marks and hyphens."""
        return f"{self.kind}|{self.author}|{letters(self.text)}"

    @property
    def marks(self) -> set[tuple[int, str]]:
        """Return each aspiration mark and umlaut with the number of letters before it."""
        text = unicodedata.normalize("NFD", key(self.text))
        return {(len(letters(text[:offset])), mark) for offset, mark in enumerate(text) if mark in _MARKS}

    def beginnings(self) -> Iterator["NameOrTitle"]:
        """Yield the whole part, and then ever less of it: a parent body may be established where its unit is not."""
        for end in range(len(self.indexes), 0, -1):
            yield self._replace(indexes=self.indexes[:end], subfields=self.subfields[:end])


def name_and_title(field: Field, tag: str, main_entry: Field | None = None) -> list[NameOrTitle]:
    """Return the name and the title that a field has. A 240 is the title of a work by the main entry."""
    kind, codes = tag[1:], [code for code, _ in field.subfields]
    if kind in _TITLE_TAGS:
        names = name_and_title(main_entry, main_entry.tag) if main_entry and tag == "240" else []
        return _part(field, TITLE, names, range(len(codes)), _TITLE_CODES)
    if kind not in _NAME_CODES:
        return []
    title_start = len(list(takewhile(lambda code: code != "t", codes)))
    names = _part(field, kind, [], range(title_start), _NAME_CODES[kind])
    return names + _part(field, TITLE, names, range(title_start, len(codes)), _TITLE_CODES)


def heading_and_references(record: Record) -> tuple[Field, list[Field]] | None:
    """Return the fields of an authority record for a body, a meeting or a work, or None for any other record.

    A reference of another kind than the heading is left out, since following it would change a field's tag.
    """
    fields = [field for field in record.get_fields(*_AUTHORITY_TAGS) if not field.get_subfields(*"vxyz")]
    kinds = [(field, parts[-1].kind, bool(parts[-1].author)) for field in fields if (parts := _own_parts(field))]
    if not kinds or kinds[0][0].tag[0] != "1" or kinds[0][1] == PERSON:
        return None
    heading, *references = (field for field, *kind in kinds if tuple(kind) == kinds[0][1:])
    return heading, references


def index_keys(fields: Sequence[Field]) -> set[str]:
    """Return the keys of an authority record's fields. A title is found under each form of its author's name."""
    parts = [_own_parts(field)[-1] for field in fields]
    return {part._replace(author=author).key for author in {part.author for part in parts} for part in parts}


def letters(text: str) -> str:
    return _NOT_LETTERS.sub("", unmarked(text))


def _own_parts(field: Field) -> list[NameOrTitle]:
    return name_and_title(field, field.tag)


def _part(field: Field, kind: str, authors: list[NameOrTitle], within: range, codes: str) -> list[NameOrTitle]:
    indexes = tuple(index for index in within if field.subfields[index].code in codes)
    author = letters(authors[0].text) if authors else ""
    return [NameOrTitle(kind, author, indexes, tuple(field.subfields[index] for index in indexes))] if indexes else []
