"""A music record gives the rules its fields, subject headings and preferred titles (section 2)."""

import re
import unicodedata
from collections import defaultdict
from typing import NamedTuple

from pymarc import Field, Record, Subfield

from workbench.fieldline import to_line
from workbench.music.facet import Facet, as_facet, materials
from workbench.music.naco import naco
from workbench.music.thresholds import MAX_HEADING_LENGTH

RECORD_TYPES = {
    "c": "notated music",
    "d": "manuscript notated music",
    "g": "projected medium",
    "j": "musical sound recording",
}
SUBJECT_TAGS = frozenset({"600", "610", "611", "630", "650", "651"})
_DASH = re.compile(r" ?(?:--|—) ?| – ")
_PERIOD = re.compile(r"(?:To )?\d{3,4}\b|\d\d?(?:st|nd|rd|th)\b")
_BEFORE_ENDING = re.compile(r"(?=, ?(?:Arranged|Juvenile|Unaccompanied)$)|$", re.IGNORECASE)


class Heading(NamedTuple):
    """A heading is one LCSH field, with each subfield but $3 trimmed of its closing punctuation."""

    tag: str
    term: str  # $a
    subdivisions: tuple[str, ...]  # each $v and $x in order, since 1.2 treats them alike
    subdivision_keys: tuple[str, ...]  # their comparison forms
    periods: tuple[str, ...]  # each $y
    places: tuple[str, ...]  # one $z or two adjacent ones, since any others name no single place (section 4)
    materials: str  # $3
    is_run_together: bool = False  # Its subdivisions stood in $a, and so any of them may be a place.


class PreferredTitle(NamedTuple):
    field_index: int
    field: Field
    text: str
    later_codes: str  # the codes of the subfields that follow the title
    is_analytic: bool  # The record says that the work is in the item. Older records leave that unsaid in a 7XX.
    is_in_item: bool  # On a recording every work is. In a score, one that is not analytic may be only its source.

    @property
    def has_medium_number_or_key(self) -> bool:
        return not set("mnr").isdisjoint(self.later_codes)


class MusicRecord:
    """This is a record with its fields indexed by tag. Rules refer to a field by its index in `fields`."""

    def __init__(self, record: Record) -> None:
        self.fields = record.fields
        self._by_tag: dict[str, list[tuple[int, Field]]] = defaultdict(list)
        for entry in enumerate(record.fields):
            self._by_tag[entry[1].tag].append(entry)
        self._facets: dict[str, dict[int, Facet]] = {}
        self._lines: dict[int, str] = {}
        self.main_type = str(record.leader)[6:7]
        # Leader/06 and each 006/00 count alike (1.2).
        self.types = self.main_type if self.main_type in RECORD_TYPES else ""
        for _, field in self.fields_with("006"):
            if (code := (field.data or "")[:1]) in RECORD_TYPES:
                self.types += code
        # The headings of a film, or of a book with a disc, may be only its topics.
        self.is_mainly_music = self.main_type in ("c", "d", "j")
        self.is_recording = self.main_type == "j"
        self.is_notated = "c" in self.types or "d" in self.types

    def fields_with(self, *tags: str) -> list[tuple[int, Field]]:
        """Return the index and field of each field with one of these tags, in the record's order."""
        if len(tags) == 1:
            return self._by_tag.get(tags[0], [])
        entries = []
        for tag in tags:
            if tag in self._by_tag:
                entries += self._by_tag[tag]
        entries.sort()
        return entries

    def facets(self, tag: str) -> dict[int, Facet]:
        if tag not in self._by_tag:
            return {}
        if tag not in self._facets:
            self._facets[tag] = {index: as_facet(field) for index, field in self._by_tag[tag]}
        return self._facets[tag]

    def line(self, index: int) -> str:
        if index not in self._lines:
            self._lines[index] = to_line(self.fields[index])
        return self._lines[index]

    def text(self, *tags: str) -> str:
        """Return every subfield of the fields with these tags as one lower-case string, to search for words."""
        return "|".join([value for _, field in self.fields_with(*tags) for _, value in field.subfields]).lower()

    def preferred_titles(self) -> list[PreferredTitle]:
        """Return the preferred (uniform) titles, except those of works that are only related to the item."""
        titles = []
        for index, field in self.fields_with("130", "240", "700", "710", "711"):
            is_main_entry = field.tag in ("130", "240")
            title_code = "a" if is_main_entry else "t"
            if not (text := field.get(title_code)):
                continue
            relationship = field.get("i")
            if relationship is None or naco(relationship).startswith(("container of", "contains")):
                later_codes = "".join([subfield.code for subfield in field.subfields]).partition(title_code)[2]
                is_analytic = is_main_entry or bool(relationship) or field.indicator2 == "2"
                is_in_item = is_analytic or self.is_recording
                titles.append(PreferredTitle(index, field, text, later_codes, is_analytic, is_in_item))
        return titles


def titles_in(field: Field) -> list[str]:
    """Return each work's title in a 245, with its subtitles and parallel titles."""
    text = ""
    for code, value in field.subfields:
        if code in "abp":
            text += f" : {value}" if text and not text.endswith((":", ";", "=")) else f" {value}"
        elif code == "h":  # The punctuation that belongs before $b follows the general material designation.
            text += value.rpartition("]")[2] if "]" in value else ""
    return text.strip().split(" ; ")


def is_about_music(subdivision: str) -> bool:
    """Tell whether the subdivision makes the music a topic, so that its heading gives nothing (5.2.1, 6.2)."""
    return naco(subdivision).startswith(("analysis", "history and criticism", "bibliography", "discography"))


def trim_subfield(text: str) -> str:
    """Return the text composed (NFC), without closing punctuation or LC's mark on a heading from its card catalog."""
    return unicodedata.normalize("NFC", " ".join(text.replace("[from old catalog]", "").split())).rstrip(" .,;:")


def parse_heading(tag: str, subfields: tuple[Subfield, ...]) -> Heading | None:
    """Return the heading of an LCSH field, or None if nothing may be derived from it."""
    if sum(len(value) + 1 for _, value in subfields) > MAX_HEADING_LENGTH:
        return None
    given, subfields = subfields, _with_subdivisions_apart(subfields)
    field = Field(tag, subfields=list(subfields))
    subdivisions = tuple(map(trim_subfield, field.get_subfields("v", "x")))
    if any(map(is_about_music, subdivisions)):
        return None
    places = tuple(map(trim_subfield, field.get_subfields("z")))
    is_adjacent_pair = len(places) == 2 and all(places) and "zz" in "".join(code for code, _ in subfields)
    return Heading(
        tag=tag,
        term=_with_closed_parenthesis(trim_subfield(field.get("a") or "")),
        subdivisions=subdivisions,
        subdivision_keys=tuple(map(naco, subdivisions)),
        periods=tuple(map(trim_subfield, field.get_subfields("y"))),
        places=places if len(places) == 1 or is_adjacent_pair else (),
        materials=materials(field),
        is_run_together=subfields != given,
    )


def _with_subdivisions_apart(subfields: tuple[Subfield, ...]) -> tuple[Subfield, ...]:
    """Divide a heading that was copied from a display into one subfield: `Sonatas (Piano)--20th century--Scores`."""
    divided = []
    for code, value in subfields:
        first, *rest = _DASH.split(value) if code in "avx" else (value,)
        divided += [
            Subfield(code, first),
            *(Subfield("y" if _PERIOD.match(text) else "x", text) for text in rest if text),
        ]
    return tuple(divided)


def _with_closed_parenthesis(term: str) -> str:
    """After a count, the medium's own parenthesis is easily lost: `Trios (Flutes (3), Arranged`."""
    return _BEFORE_ENDING.sub(")", term, count=1) if term.count("(") == term.count(")") + 1 else term
