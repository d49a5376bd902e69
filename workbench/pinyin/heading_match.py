"""What a heading table found in a subfield."""

from typing import NamedTuple


class Match(NamedTuple):
    start: int  # offsets into the text as given
    end: int
    replacement: str | None  # composed (NFC); None blocks the span from conversion
    note: str  # the reason, for the reviewer


def heading_span(text: str) -> tuple[int, int]:
    """Where the heading lies, without the spaces around it and its end punctuation."""
    end = len(text.rstrip(" .,;:"))
    return min(end, len(text) - len(text.lstrip())), end
