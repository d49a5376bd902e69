"""The codes of the 008, of each 006 (1.2) and of the 047."""

import re
from functools import lru_cache
from typing import NamedTuple

from workbench.music.candidates import Candidate

FORM, FORMAT, PARTS, TARGET_AUDIENCE = "008/18-19", "008/20", "008/21", "008/22"
# Where each element stands within 008/18-34, and the types of record in which it means this (A.7 to A.9).
_ELEMENTS = {
    FORM: (slice(0, 2), "cdj"),
    FORMAT: (slice(2, 3), "cd"),
    PARTS: (slice(3, 4), "cd"),
    TARGET_AUDIENCE: (slice(4, 5), "cdgj"),
}
# Anything else in 008/18-19 shows that the field has slipped, or was coded for a book.
_SOUND_FORM = re.compile(r"[a-z]{2}|[^a-z]{2}")
_TAGS = frozenset({"006", "008", "047"})
_MEANINGS = {
    FORM: "form of composition",
    FORMAT: "format of music",
    PARTS: "music parts",
    TARGET_AUDIENCE: "target audience",
}


class Code(NamedTuple):
    element: str
    value: str
    position: int  # the index of its field
    key: str  # as the dictionaries write it: `008/20 a`
    description: str
    is_confirmed: bool = False  # by the extent


def is_code_key(text: str) -> bool:
    element, _, value = text.partition(" ")
    return element in _ELEMENTS and len(value) == (2 if element == FORM else 1)


def record_codes(record: Candidate) -> list[Code]:
    codes: list[Code] = []
    for position, field in record.among(_TAGS):
        data = field.data or ""
        if field.tag == "006":
            codes += _fixed_codes(data[:1], data[1:6], position, "006")
        elif field.tag == "008":
            codes += _fixed_codes(record.kind, data[18:23], position, "008")
        # A 047 with $2 may use another list, such as IAML's, where the same letters mean something else.
        elif field.get("2", "marcmuscomp") == "marcmuscomp":
            codes += [_code(FORM, value.strip(" .").lower(), position, "047") for value in field.get_subfields("a")]
    return codes


@lru_cache(maxsize=2048)
def _fixed_codes(kind: str, block: str, position: int, tag: str) -> tuple[Code, ...]:
    """`block` is 008/18-22, or its like in a 006."""
    if kind != "g" and not (kind and _SOUND_FORM.match(block)):
        return ()
    return tuple(
        _code(element, block[place], position, tag) for element, (place, types) in _ELEMENTS.items() if kind in types
    )


def _code(element: str, value: str, position: int, tag: str) -> Code:
    description = f"The {tag} codes the {_MEANINGS[element]} as “{value}”"
    return Code(element, value, position, f"{element} {value}", description)
