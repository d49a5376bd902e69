"""What the readers share."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from workbench.music.vocabulary import PLACE_SOURCES, ImportedTerm

_NUMBER = re.compile(r"(mp|gf|dg|sh|n[a-z]?)\d+")
_PREFIXES = {"mp": "lcmpt", "gf": "lcgft", "dg": "lcdgt", "sh": "lcsh"}


class UnreadableRecord(NamedTuple):
    """A record that cannot be read."""

    place: str  # "record 12", "line 340"
    cause: str


# One for each record, so that progress shows through a long run of records that are not wanted (None).
TermRead = ImportedTerm | UnreadableRecord | None


def vocabulary_of(number: str) -> str | None:
    """The $2 code that an LC control number belongs to. Collections and subdivision forms have no such number."""
    found = _NUMBER.fullmatch(number)
    return _PREFIXES.get(found[1], "naf") if found else None


def make_term(
    vocabulary: str, number: str, heading: str, variants: Iterable[str], broader: Iterable[str]
) -> ImportedTerm:
    # Nothing uses the hierarchy of places, and there are a great many of them.
    above = () if vocabulary in PLACE_SOURCES else tuple(map(_tidy, broader))
    return ImportedTerm(
        vocabulary, number, _tidy(heading), tuple(dict.fromkeys(filter(None, map(_tidy, variants)))), above
    )


def _tidy(text: str) -> str:
    # A JSON escape can give half a surrogate pair, which cannot be stored.
    return unicodedata.normalize("NFC", " ".join(text.split())).encode(errors="replace").decode()
