"""The places that a heading names in its qualifier: `(1st : 1985 : Nanking, Kiangsu Province, China)`."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from workbench.pinyin.heading_keys import key

_PARENTHESIZED = re.compile(r"\(([^()]*)")
_STATEMENT = re.compile(r"[^:;]+")
_DIVIDER = re.compile(r",| and ")


class Element(NamedTuple):
    start: int
    end: int
    key: str


def place_statements(text: str) -> Iterator[list[Element]]:
    """Each run of places in a qualifier, smallest first. A meeting's $c is one although its `(` came earlier."""
    if "(" in text:
        spans = [found.span(1) for found in _PARENTHESIZED.finditer(text)]
    elif ")" in text:
        spans = [(0, text.index(")"))]
    else:
        spans = [(0, len(text))] if ", China" in text or ", Taiwan" in text else []
    for span in spans:
        for statement in _STATEMENT.finditer(text, *span):
            if elements := list(_elements(text, *statement.span())):
                yield elements


def _elements(text: str, start: int, end: int) -> Iterator[Element]:
    for stop, following in [*(divider.span() for divider in _DIVIDER.finditer(text, start, end)), (end, end)]:
        piece = text[start:stop].rstrip(" .")
        if name := piece.lstrip():
            yield Element(start + len(piece) - len(name), start + len(piece), key(name))
        start = following
