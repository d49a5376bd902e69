"""370, from the geographic subdivisions of a heading (section 4)."""

import re
from typing import NamedTuple

from pymarc import Record

from workbench.music.candidates import Heading, trimmed
from workbench.music.derived import Derived, Grounds, derive
from workbench.music.naco import naco
from workbench.music.vocabulary import Vocabulary
from workbench.proposal import Level
from workbench.tables import Dictionaries

_QUALIFIED = re.compile(r"(.+?) \((.+)\)")
_FREE_FLOATING = re.compile(r" (?:Region|Metropolitan Area|Suburban Area)(?= \(|$)")
_KIND_OF_PLACE = re.compile(
    r"Canton|County|Department|District|Duchy|Island|Kingdom|Prefecture|Province|Region|Republic|State|Town|Township"
)


class Place(NamedTuple):
    name: str
    source: str  # its $2 code
    qualifier: str


def _load(dictionaries: Dictionaries) -> dict[str, Place]:
    places = {}
    for row in dictionaries.rows("music/places"):
        name, source = row.cells["place"], row.cells["source"]
        if source not in ("naf", "lcsh", ""):
            raise row.error(f"the source is naf, lcsh or empty, not “{source}”")
        places[naco(name)] = Place(name, source, row.cells["qualifier"] or name)
    return places


class PlaceRules:
    def __init__(self, dictionaries: Dictionaries, vocabulary: Vocabulary) -> None:
        self._places = dictionaries.built(_load)
        self._vocabulary = vocabulary

    def derive(self, record: Record, heading: Heading, names_music: bool) -> list[Derived]:
        name = self._name(heading)
        if not name:
            return []
        if established := self._established(name):
            name, source = established
            level = Level.CERTAIN if names_music else Level.CHECK
            rule, reason = "370 place", f"The heading is subdivided by {name}, an established place name."
        elif self._established(core := _FREE_FLOATING.sub("", name)):
            level, source = Level.CHECK, ""
            rule, reason = (
                "370 place",
                f"{core} is established, but not with the free-floating phrase, so it has no $2.",
            )
        else:
            level, source = Level.REVIEW, ""
            rule = "370 unverified place"
            reason = f"“{name}” is not in our list of places or in the imported authority records, so it has no $2."
        grounds = Grounds(rule, level, reason, heading.position, heading.materials)
        return [derive(record, grounds, "370", [("g", name), ("2", source)])]

    def _name(self, heading: Heading) -> str:
        """The place of one $z, or of two adjacent ones, in the form of a heading."""
        names = [_without_stop(value) for value in heading.field.get_subfields("z")]
        if len(names) == 1:
            return names[0]
        if len(names) != 2 or not all(names) or "zz" not in "".join(code for code, _ in heading.field.subfields):
            return ""
        larger, smaller = names
        qualifier = place.qualifier if (place := self._places.get(naco(larger))) else larger
        if not (own := _QUALIFIED.fullmatch(smaller)):
            return f"{smaller} ({qualifier})"
        if _KIND_OF_PLACE.fullmatch(own[2]):
            return f"{own[1]} ({qualifier} : {own[2]})"
        within, colon, kind = own[2].partition(" : ")
        if within.endswith(qualifier):
            return smaller
        return f"{own[1]} ({within}, {qualifier}{colon}{kind})"

    def _established(self, name: str) -> tuple[str, str] | None:
        """An import knows the current form of a name, so it is asked first."""
        place = self._places.get(naco(name))
        return self._vocabulary.place(name) or (place and (place.name, place.source))


def _without_stop(text: str) -> str:
    name = trimmed(text)
    return name + "." if re.search(r"\.[A-Z]$", name) else name  # the last stop of "D.C." belongs to it
