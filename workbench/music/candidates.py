"""The records and fields that facets are derived from (section 2)."""

import unicodedata
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from itertools import chain
from operator import itemgetter
from typing import NamedTuple

from pymarc import Field, Indicators, Record, Subfield

from workbench.fieldline import to_line
from workbench.music.facet import Facet, as_facet, materials
from workbench.music.naco import naco

RECORD_TYPES = {
    "c": "notated music",
    "d": "manuscript notated music",
    "g": "projected medium",
    "j": "musical sound recording",
}
SUBJECT_TAGS = frozenset({"600", "610", "611", "630", "650", "651"})
LONGEST_HEADING = 1000  # characters. Anything longer is damage, and would be slow to take apart.
# The item is about the music, so nothing at all is derived from the heading (5.2.1, 6.2).
_ABOUT_MUSIC = ("analysis", "history and criticism", "bibliography", "discography")
# LC's mark on a heading that was copied from its old card catalog.
_OLD_CATALOG = "[from old catalog]"
_NO_FACETS: Mapping[int, Facet] = {}
_VALUE = itemgetter(1)


class Heading(NamedTuple):
    """What one LCSH field says."""

    tag: str
    term: str  # $a, composed (NFC), without closing punctuation
    subdivisions: tuple[str, ...]  # each $v and $x in order (1.2 reads them alike), trimmed like `term`
    forms: tuple[str, ...]  # the comparison form of each subdivision
    periods: tuple[str, ...]  # each $y, trimmed
    places: tuple[str, ...]  # one $z, or two adjacent ones, trimmed; any others name no one place (section 4)
    materials: str  # $3 as it stands, or ""


class Candidate:
    """A record as the rules look at it. A field is known by its position, an index into `fields`."""

    def __init__(self, record: Record) -> None:
        self.fields = record.fields
        self._lines: dict[int, str] = {}
        self._facets: dict[str, dict[int, Facet]] = {}
        by_tag: defaultdict[str, list[tuple[int, Field]]] = defaultdict(list)
        for placed in enumerate(record.fields):
            by_tag[placed[1].tag].append(placed)
        # The fields with a tag, each with its position. No method stands between: the rules ask this most of all.
        self.tagged: Callable[[str], Sequence[tuple[int, Field]]] = by_tag.__getitem__
        self._tags = frozenset(by_tag)
        self.kind = str(record.leader)[6:7]
        # Leader/06 and each 006/00 count alike (1.2).
        self.types = self.kind if self.kind in RECORD_TYPES else ""
        for _, field in self.tagged("006"):
            if field.data and field.data[0] in RECORD_TYPES:
                self.types += field.data[0]
        # As against a film, or a book with a disc, whose headings may be only topics.
        self.is_mainly_music = self.kind in ("c", "d", "j")
        self.is_notated = "c" in self.types or "d" in self.types

    def among(self, tags: frozenset[str]) -> list[tuple[int, Field]]:
        """In the record's order."""
        return sorted(chain.from_iterable(map(self.tagged, self._tags & tags)))

    def facets(self, tag: str) -> Mapping[int, Facet]:
        if tag not in self._tags:
            return _NO_FACETS
        if tag not in self._facets:
            self._facets[tag] = {position: as_facet(field) for position, field in self.tagged(tag)}
        return self._facets[tag]

    def headings(self) -> dict[int, Heading]:
        return {
            position: heading
            for position, field in self.among(SUBJECT_TAGS)
            if field.indicator2 == "0" and (heading := _heading(field.tag, tuple(field.subfields)))
        }

    def text(self, *tags: str) -> str:
        """All that the fields say, in lower case, to look for words in."""
        subfields = chain.from_iterable([field.subfields for tag in tags for _, field in self.tagged(tag)])
        return "|".join(map(_VALUE, subfields)).lower()

    def line(self, position: int) -> str:
        if position not in self._lines:
            field = self.fields[position]
            is_heading = field.tag in SUBJECT_TAGS
            line = _heading_line(field.tag, field.indicators, tuple(field.subfields)) if is_heading else to_line(field)
            self._lines[position] = line
        return self._lines[position]


def is_about_music(subdivision: str) -> bool:
    return naco(subdivision).startswith(_ABOUT_MUSIC)


def trimmed(text: str) -> str:
    return unicodedata.normalize("NFC", " ".join(text.replace(_OLD_CATALOG, "").split())).rstrip(" .,;:")


# A catalog repeats a few thousand headings.
@lru_cache(maxsize=8192)
def _heading_line(tag: str, indicators: Indicators, subfields: tuple[Subfield, ...]) -> str:
    return to_line(Field(tag, indicators, list(subfields)))


@lru_cache(maxsize=8192)
def _heading(tag: str, subfields: tuple[Subfield, ...]) -> Heading | None:
    if sum(len(value) + 1 for _, value in subfields) > LONGEST_HEADING:
        return None
    field = Field(tag, subfields=list(subfields))
    subdivisions = tuple(map(trimmed, field.get_subfields("v", "x")))
    forms = tuple(map(naco, subdivisions))
    if any(map(is_about_music, subdivisions)):
        return None
    periods = tuple(map(trimmed, field.get_subfields("y")))
    places = tuple(map(trimmed, field.get_subfields("z")))
    if len(places) > 1 and not (len(places) == 2 and all(places) and "zz" in "".join(code for code, _ in subfields)):
        places = ()
    term = trimmed(field.get("a") or "")
    return Heading(tag, term, subdivisions, forms, periods, places, materials(field))
