"""Suggestions are the ways in which one field can be romanized. Each language has its own suggester."""

from collections.abc import Iterable
from typing import NamedTuple, Protocol

from pymarc import Field

from workbench.cjk.scripts import text_of

MAX_DOUBTS = 4  # that a reason names, and that get an alternative
_MAX_LENGTH_WITH_ALTERNATIVES = 500  # characters; each alternative repeats the whole field


class Suggestions(NamedTuple):
    fields: list[Field]  # the best first, and without $6
    remarks: list[str]  # sentences on what is in doubt


class Suggester(Protocol):
    """A suggester serves one record."""

    def suggest(self, script: Field) -> Suggestions: ...


def has_room_for_alternatives(script: Field) -> bool:
    return len(text_of(script)) <= _MAX_LENGTH_WITH_ALTERNATIVES


def unread_remark(characters: Iterable[str]) -> str:
    """Return a sentence that names the characters with no known reading, or an empty string if there are none."""
    named = " ".join(dict.fromkeys(characters))
    return named and f"No reading is known for {named}: type it in."
