"""A book is known by its LCCN, its OCLC number or its ISBN, however each is written."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from pymarc import Record

from workbench.cjk.scripts import control_data

_LCCN = re.compile(r"([a-z]{0,3})(\d{2}|\d{4})(?:-(\d{1,6})|(\d{6}))")
_OCLC_NUMBER = re.compile(r"(?:\(ocolc\) *(?:oc[lmn]7?|on)?|oc[mn]|on) *0*([1-9]\d*)")
_ISBN = re.compile(r"(97[89]\d{9})\d(?!\d)|(\d{9})[\dX](?!\d)")
_YEAR = re.compile(r"(?<!\d)[12]\d{3}(?!\d)")


class Identifier(NamedTuple):
    kind: str
    value: str

    def __str__(self) -> str:
        return f"{self.kind} {self.value}"


def identifiers(record: Record) -> list[Identifier]:
    """Return the record's numbers in their normal forms. A cancelled or invalid number, in $z, is not taken."""
    return list(dict.fromkeys([*_lccns(record), *_oclc_numbers(record), *_isbns(record)]))


def year_of(record: Record) -> str:
    """Return the year of publication, from the 008 or else from the imprint, or an empty string if there is none."""
    dates = [control_data(record, "008")[7:11], *_values(record, "260", "c"), *_values(record, "264", "c")]
    return next((year[0] for date in dates if (year := _YEAR.search(date))), "")


def _lccns(record: Record) -> Iterator[Identifier]:
    for text in _values(record, "010"):
        # What follows a slash is the history of the record's revisions.
        if parts := _LCCN.fullmatch(text.partition("/")[0].replace(" ", "").lower()):
            yield Identifier("LCCN", f"{parts[1]}{parts[2]}{parts[3] or parts[4]:0>6}")


def _oclc_numbers(record: Record) -> Iterator[Identifier]:
    source = "(OCoLC)" if control_data(record, "003").strip().lower() == "ocolc" else ""
    for text in (source + control_data(record, "001").strip(), *_values(record, "035")):
        if number := _OCLC_NUMBER.fullmatch(text.strip().lower()):
            yield Identifier("OCLC number", number[1])


def _isbns(record: Record) -> Iterator[Identifier]:
    for text in _values(record, "020"):
        if number := _ISBN.match(text.strip().replace("-", "").upper()):
            digits = number[1] or f"978{number[2]}"
            check = -sum(int(digit) * (3 if place % 2 else 1) for place, digit in enumerate(digits)) % 10
            yield Identifier("ISBN", f"{digits}{check}")


def _values(record: Record, tag: str, code: str = "a") -> list[str]:
    return [value for field in record.get_fields(tag) for value in field.get_subfields(code)]
