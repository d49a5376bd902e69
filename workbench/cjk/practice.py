"""The tables of CONSER practice."""

from itertools import product
from string import digits
from typing import NamedTuple

from pymarc import Record

from workbench.cjk.romanization import plain
from workbench.tables import Dictionaries, Row


class FieldPractice(NamedTuple):
    parallel: str
    kind: str
    transcribed: str = ""
    nonfiling: str = ""

    @property
    def is_heading(self) -> bool:
        return self.kind in ("heading", "subject")


_UNLISTED = FieldPractice("never", "text")


def is_serial(record: Record) -> bool:
    """Which fields are given in script, and in what form, binds only CONSER's serials."""
    return record.leader[7] == "s"


class Practice:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._fields: dict[str, FieldPractice] = {}
        for row in dictionaries.rows("cjk/fields"):
            self._fields |= dict.fromkeys(_tags(row), _field_practice(row))
        self.western_words = frozenset(plain(row.cells["word"]) for row in dictionaries.rows("cjk/western-words"))
        # Whether each name is given in script.
        self.conventional_names = {
            plain(row.cells["name"]): _one_of(row, "script", "yes", "no") == "yes"
            for row in dictionaries.rows("cjk/conventional-names")
        }

    def of(self, tag: str) -> FieldPractice:
        return self._fields.get(tag, _UNLISTED)


def _tags(row: Row) -> list[str]:
    tag = row.cells["tag"].upper().zfill(3)  # Excel drops a leading zero
    if len(tag) != 3 or tag.strip(digits + "X"):
        raise row.error("a tag is three digits, with X for any digit")
    return ["".join(places) for places in product(*(digits if place == "X" else place for place in tag))]


def _field_practice(row: Row) -> FieldPractice:
    return FieldPractice(
        _one_of(row, "parallel", "mandatory", "optional", "never"),
        _one_of(row, "kind", "text", "heading", "subject", "link", "topic", "") or "text",
        row.cells["transcribed"] or "a",
        _one_of(row, "nonfiling", "1", "2", ""),
    )


def _one_of(row: Row, column: str, *allowed: str) -> str:
    value = row.cells[column].lower()
    if value not in allowed:
        raise row.error(f"{column} must be one of: {', '.join(filter(None, allowed))}")
    return value
