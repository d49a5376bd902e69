"""Whether a record keeps its accents apart from their letters (decomposed), so that new text can do the same.

Only Latin letters count, and only they are changed: normalizing the rest would take hangul apart and replace
compatibility ideographs.
"""

import re
import unicodedata
from collections.abc import Iterable

from pymarc import Field, Record

# An accented letter, or a letter with marks after it. Some, such as t with a ligature half, have only one form.
_ACCENTED = re.compile(r"[A-Za-z\u00c0-\u024f\u1e00-\u1eff][\u0300-\u036f]+|[\u00c0-\u024f\u1e00-\u1eff]")


def is_decomposed(record: Record, field: Field | None = None) -> bool:
    """Goes by most of the field's accented letters, and else by most of the record's. With none, it is composed."""
    return ((field is not None and _lead([field])) or _lead(record.fields)) > 0


def is_text_decomposed(text: str) -> bool:
    """For text that belongs to no record."""
    return _lead_in(text) > 0


def in_form(text: str, decomposed: bool) -> str:
    if text.isascii():
        return text
    return _ACCENTED.sub(lambda letter: unicodedata.normalize("NFD" if decomposed else "NFC", letter[0]), text)


def _lead(fields: Iterable[Field]) -> int:
    return sum(_lead_in(value) for field in fields for _, value in field.subfields if not value.isascii())


def _lead_in(text: str) -> int:
    """How many more of its letters are decomposed than composed."""
    return sum(
        unicodedata.is_normalized("NFD", letter) - unicodedata.is_normalized("NFC", letter)
        for letter in _ACCENTED.findall(text)
    )
