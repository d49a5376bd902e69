"""The codes of the 008, of each 006 (1.2) and of the 047."""

import re
from typing import NamedTuple

from pymarc import Record

FORM, FORMAT, PARTS, AUDIENCE = "008/18-19", "008/20", "008/21", "008/22"
# Where each element stands within 008/18-34, and the types of record in which it means this (A.7 to A.9).
_ELEMENTS = {
    FORM: (slice(0, 2), "cdj"),
    FORMAT: (slice(2, 3), "cd"),
    PARTS: (slice(3, 4), "cd"),
    AUDIENCE: (slice(4, 5), "cdgj"),
}
# Anything else in 008/18-19 shows that the field has slipped, or was coded for a book.
_SOUND_FORM = re.compile(r"[a-z]{2}|[^a-z]{2}")
_MEANINGS = {FORM: "form of composition", FORMAT: "format of music", PARTS: "music parts", AUDIENCE: "target audience"}


class Code(NamedTuple):
    element: str
    value: str
    position: int  # the index of its field
    tag: str

    @property
    def key(self) -> str:
        """As the dictionaries write it: `008/20 a`."""
        return f"{self.element} {self.value}"

    @property
    def description(self) -> str:
        return f"The {self.tag} codes the {_MEANINGS[self.element]} as “{self.value}”"


def is_code_key(text: str) -> bool:
    element, _, value = text.partition(" ")
    return element in _ELEMENTS and len(value) == (2 if element == FORM else 1)


def record_codes(record: Record) -> list[Code]:
    codes: list[Code] = []
    for position, field in enumerate(record.fields):
        if field.tag in ("006", "008"):
            data = field.data or ""
            kind, block = (data[:1], data[1:]) if field.tag == "006" else (str(record.leader)[6:7], data[18:])
            if kind == "g" or (kind and _SOUND_FORM.match(block)):
                codes += [
                    Code(element, block[place], position, field.tag)
                    for element, (place, types) in _ELEMENTS.items()
                    if kind in types
                ]
        # A 047 with $2 may use another list, such as IAML's, where the same letters mean something else.
        elif field.tag == "047" and field.get("2", "marcmuscomp") == "marcmuscomp":
            codes += [Code(FORM, value.strip(" .").lower(), position, "047") for value in field.get_subfields("a")]
    return codes
