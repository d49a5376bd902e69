"""The geographic subdivisions of a heading give 370 fields (section 4)."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from workbench.music.checked_terms import checked_terms, unchecked_remark
from workbench.music.facet import Facet, new_facet
from workbench.music.genres.subjects import Subject
from workbench.music.naco import naco
from workbench.music.verdict import Candidate
from workbench.music.vocabulary import Vocabulary
from workbench.music.witnesses import Witnesses
from workbench.tables import Dictionaries

_QUALIFIED = re.compile(r"(.+?) \((.+)\)")
_FREE_FLOATING = re.compile(r" (?:Region|Metropolitan Area|Suburban Area)(?= \(|$)")
_KIND_OF_PLACE = re.compile(
    r"Canton|County|Department|District|Duchy|Island|Kingdom|Prefecture|Province|Region|Republic|State|Town|Township"
)


class EstablishedName(NamedTuple):
    text: str
    source: str  # its $2 code
    is_checked: bool


class PlaceTable:
    def __init__(self, dictionaries: Dictionaries, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self._names: dict[str, EstablishedName] = {}
        self._qualifiers: dict[str, str] = {}  # how each place is written in parentheses after a smaller one
        checked = dictionaries.cached(checked_terms)
        for row in dictionaries.rows("music/places"):
            name, source = row.cells["place"], row.cells["source"]
            if source not in ("naf", "lcsh", ""):
                raise row.error(f"the source is naf, lcsh or empty, not “{source}”")
            self._names[naco(name)] = EstablishedName(name, source, is_checked=row.local or naco(name) in checked)
            self._qualifiers[naco(name)] = row.cells["qualifier"] or name

    def established(self, name: str) -> EstablishedName | None:
        """Look up a name. An import knows its current form, and so comes before our list."""
        imported = self._vocabulary.place(name)
        return EstablishedName(*imported, is_checked=True) if imported else self._names.get(naco(name))

    def is_established(self, name: str) -> bool:
        return self.established(name) is not None

    def field(self, name: str, materials: str, source: str = "") -> Facet:
        if not source and (established := self.established(name)):
            source = established.source
        return new_facet("370", materials, (("g", name), ("2", source)))

    def joined_name(self, larger: str, smaller: str = "") -> str:
        """Return the place that one $z names, or two, in the form of a heading."""
        if not smaller:
            return larger
        qualifier = self._qualifiers.get(naco(larger), larger)
        if not (qualified := _QUALIFIED.fullmatch(smaller)):
            return f"{smaller} ({qualifier})"
        name, own_qualifier = qualified.groups()
        if _KIND_OF_PLACE.fullmatch(own_qualifier):
            return f"{name} ({qualifier} : {own_qualifier})"
        within, colon, kind = own_qualifier.partition(" : ")
        return smaller if within.endswith(qualifier) else f"{name} ({within}, {qualifier}{colon}{kind})"


class Place(Candidate):
    def __init__(self, subject: Subject, index: int, table: PlaceTable) -> None:
        # Trimming took the last full stop from a name such as "D.C.".
        name = table.joined_name(*(re.sub(r"(\.[A-Z])$", r"\1.", text) for text in subject.heading.places))
        self.subject, self.established = subject, table.established(name)
        self.name = self.established.text if self.established else name
        self.base_name = _FREE_FLOATING.sub("", name)
        self.has_established_base = bool(self.established or table.established(self.base_name))
        stored_name = "370 place" if self.has_established_base else "370 unverified place"
        super().__init__(table.field(self.name, subject.heading.materials), stored_name, reason="", field_index=index)

    def unrelated_to_music(self) -> bool:
        return not self.subject.bears_on_music

    def not_established(self) -> str | bool:
        remark = f"“{self.name}” is not in our list of places or in the imported authority records, so it has no $2."
        return not self.has_established_base and remark

    def free_floating_phrase(self) -> str | bool:
        remark = f"{self.base_name} is established, but not with the free-floating phrase, so it has no $2."
        return not self.established and remark

    def unchecked_name(self) -> str | bool:
        remark = f"The heading is subdivided by this place. {unchecked_remark(self.name, 'LC’s authority records')}"
        return self.established is not None and not self.established.is_checked and remark

    def of_the_music(self) -> str | bool:
        return self.subject.names_music and self.of_a_topic()

    def of_a_topic(self) -> str:
        return f"The heading is subdivided by {self.name}, an established place name."


def places(witnesses: Witnesses, table: PlaceTable) -> Iterator[Place]:
    for index, subject in witnesses.subjects.items():
        if any(subject.heading.places):
            yield Place(subject, index, table)
