"""370, from the geographic subdivisions of a heading (section 4)."""

import re
from functools import lru_cache
from typing import NamedTuple

from workbench.music.candidates import Heading
from workbench.music.checked import checked_terms, unchecked
from workbench.music.derived import Derived, Grounds
from workbench.music.facet import Facet, new_facet
from workbench.music.naco import naco
from workbench.music.vocabulary import Vocabulary
from workbench.proposal import Level
from workbench.tables import Dictionaries

_QUALIFIED = re.compile(r"(.+?) \((.+)\)")
_FREE_FLOATING = re.compile(r" (?:Region|Metropolitan Area|Suburban Area)(?= \(|$)")
_KIND_OF_PLACE = re.compile(
    r"Canton|County|Department|District|Duchy|Island|Kingdom|Prefecture|Province|Region|Republic|State|Town|Township"
)


class PlaceName(NamedTuple):
    name: str
    source: str  # its $2 code
    qualifier: str
    is_checked: bool


def _load(dictionaries: Dictionaries) -> dict[str, PlaceName]:
    places, checked = {}, dictionaries.built(checked_terms)
    for row in dictionaries.rows("music/places"):
        name, source = row.cells["place"], row.cells["source"]
        if source not in ("naf", "lcsh", ""):
            raise row.error(f"the source is naf, lcsh or empty, not “{source}”")
        places[naco(name)] = PlaceName(name, source, row.cells["qualifier"] or name, row.local or naco(name) in checked)
    return places


class PlaceRules:
    def __init__(self, dictionaries: Dictionaries, vocabulary: Vocabulary) -> None:
        self._places = dictionaries.built(_load)
        self._vocabulary = vocabulary
        self._field = lru_cache(maxsize=1024)(self._make_field)

    def derive(self, heading: Heading, position: int, names_music: bool) -> Derived:
        return Derived(*self._field(heading.places, heading.materials, names_music), position)

    def source_of(self, name: str) -> str:
        return established[1] if (established := self._established(name)) else ""

    def _make_field(self, places: tuple[str, ...], materials: str, names_music: bool) -> tuple[Facet, Grounds]:
        name = self._name(*map(_with_own_stop, places))
        if established := self._established(name):
            name, source = established
            level = Level.CERTAIN if names_music else Level.CHECK
            rule, reason = "370 place", f"The heading is subdivided by {name}, an established place name."
            if not self._vocabulary.place(name) and not self._places[naco(name)].is_checked:
                level, reason = (
                    Level.CHECK,
                    f"The heading is subdivided by this place. {unchecked(name, 'LC’s authority records')}",
                )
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
        return new_facet("370", materials, (("g", name), ("2", source))), Grounds(rule, level, reason)

    def _name(self, larger: str, smaller: str = "") -> str:
        """The place of one $z, or of two, in the form of a heading."""
        if not smaller:
            return larger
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


def _with_own_stop(name: str) -> str:
    return name + "." if re.search(r"\.[A-Z]$", name) else name  # the last stop of "D.C." belongs to it
