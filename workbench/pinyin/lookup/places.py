"""The tables C1 to C3 and SUBJ-2 to SUBJ-4 give the current headings of places in China."""

import re
from typing import NamedTuple

from workbench.pinyin.lookup.headings import HeadingPart, TableMatch, heading_span, place_statements
from workbench.pinyin.text.keys import key, keys_in_cell
from workbench.tables import Dictionaries, Row

_CHINA = "china"
_QUALIFIED = re.compile(r"([^()]+?)\s*(?:\(([^()]+)\))?")
# Before AACR2, headings had the forms "Canton, China" and "Kwangtung, China (Province)".
_OLDER_STYLE = re.compile(r"([^(),]+), China(?: \((?:(Province)|City)\))?")
_EXTENT = re.compile(r"(.+?)((?: (?:Valley|Watershed|Delta|Estuary))?(?: (?:Region|Metropolitan Area|Suburban Area))?)")


class PlaceHeading(NamedTuple):
    name: str  # "Nanjing"
    qualifier: str  # "Jiangsu Sheng, China"

    @property
    def larger(self) -> str:
        """Return the qualifier in brief form, without the country."""
        return self.qualifier.removesuffix("China").removesuffix(", ")

    def heading(self, extent: str = "", brief: bool = False) -> str:
        qualifier = self.larger if brief else self.qualifier
        return f"{self.name}{extent} ({qualifier})" if qualifier else self.name + extent

    @property
    def is_shared(self) -> bool:
        """Return whether the place lies in several countries, so that a subdivision gives it in heading form."""
        return "China" in self.qualifier and not f", {self.qualifier}".endswith(", China")


def _place(row: Row) -> PlaceHeading:
    parts = _QUALIFIED.fullmatch(row.cells["heading"])
    if not parts:
        raise row.error("give the heading as a name and its qualifier: Beijing (China)")
    return PlaceHeading(parts[1], parts[2] or "")


def _match(span: tuple[int, int], text: str, current: str, kind: str) -> TableMatch:
    """Return a match that replaces the span with the current form, or keeps it if it has that form already."""
    old = text[span[0] : span[1]]
    if key(old) == key(current):
        return TableMatch(*span, None, f"{current} is the current form of this {kind}.")
    return TableMatch(*span, current, f"The {kind} {old} is now {current}.")


class ConventionalNames:
    """This table holds the conventional names of provinces, regions and cities."""

    def __init__(self, dictionaries: Dictionaries) -> None:
        self._places: dict[str, PlaceHeading] = {}
        self._elsewhere: set[str] = set()  # names that places outside China bear too
        for row in dictionaries.rows("pinyin/places"):
            place = _place(row)
            names = keys_in_cell(row.cells["names"])
            self._places |= dict.fromkeys(names, place)
            self._places.setdefault(key(place.name), place)
            self._elsewhere.difference_update(names)
            self._elsewhere.update(keys_in_cell(row.cells["elsewhere"]))

    def straight(self, text: str, within: str = "") -> list[TableMatch]:
        """Match the places in qualifiers (C2): `Nanking, China` becomes `Nanjing, Jiangsu Sheng, China`."""
        return [match for statement in place_statements(text) for match in self._match_statement(text, statement)]

    def with_heading(self, name: str) -> PlaceHeading | None:
        """Return the place whose current heading has exactly this name."""
        place = self._places.get(key(name))
        return place if place and place.name == name else None

    def is_in_china(self, name: str) -> bool:
        return name == _CHINA or (name in self._places and name not in self._elsewhere)

    def current_qualifier(self, qualifier: str) -> str:
        """Return the key of a qualifier once its conventional names are replaced."""
        text = f"({qualifier})"
        for match in reversed(self.straight(text)):
            if match.replacement:
                text = text[: match.start] + match.replacement + text[match.end :]
        return key(text[1:-1])

    def whole(self, text: str, within: str, brief: bool = False) -> list[TableMatch]:
        """Match a whole heading (C1), or a subdivision in brief form (C3): `Nanking` is `Nanjing (Jiangsu Sheng)`."""
        span = heading_span(text)
        heading = text[span[0] : span[1]]
        if older := _OLDER_STYLE.fullmatch(heading):
            heading = f"{older[1]} {older[2] or ''} (China)"
        if not (parts := _QUALIFIED.fullmatch(heading)):
            return []
        written, extent = (parts[1], "") if key(parts[1]) in self._places else _without_extent(parts[1])
        name, qualifier = key(written), parts[2] or ""
        if not (place := self._places.get(name)):
            return []
        if qualifier:
            if self.current_qualifier(qualifier) not in (_CHINA, key(place.qualifier), key(place.larger)):
                return []
        elif not self.is_in_china(key(within) or name):
            return []
        if name == key(place.name) and not older and key(qualifier) in ("", _CHINA):
            # Several places may bear the pinyin name, so nothing is added to it.
            return [TableMatch(*span, None, f"{place.name} is the current form of this place name.")]
        in_brief = brief and not qualifier.endswith("China")
        return [_match(span, text, place.heading(extent, in_brief), "place name")]

    def _match_statement(self, text: str, elements: list[HeadingPart]) -> list[TableMatch]:
        if not self.is_in_china(elements[-1].key):
            return []
        matches = []
        for index, (start, end, name) in enumerate(elements):
            if name == _CHINA:
                matches.append(TableMatch(start, end, None, "China stays as it is."))
            elif (place := self._places.get(name)) and self._lies_in(place, text, elements[index:]):
                before_china = [larger.key for larger in elements[index + 1 :]] == [_CHINA]
                if before_china and place.larger and not place.is_shared and name != key(place.name):
                    matches.append(_match((start, end), text, f"{place.name}, {place.larger}", "place name"))
                else:
                    matches.append(_match((start, end), text, place.name, "place name"))
        return matches

    def _lies_in(self, place: PlaceHeading, text: str, elements: list[HeadingPart]) -> bool:
        """Return False for a namesake in another province than the one in the place's heading."""
        if len(elements) < 2 or not place.larger or "," not in text[elements[0].end : elements[1].start]:
            return True
        larger = self._places.get(elements[1].key)
        return larger is None or larger.name in place.qualifier


class Features:
    """This table holds the mountains, rivers, sites and buildings of the subject file."""

    def __init__(self, dictionaries: Dictionaries) -> None:
        self._conventional_names = dictionaries.cached(ConventionalNames)
        self._places: dict[str, dict[str, PlaceHeading]] = {}  # by name, then by qualifier
        rows = [(row, _place(row)) for row in dictionaries.rows("pinyin/features")]
        for row, place in rows:
            if not row.local:
                self._add(row, place)
        # A current heading may look like another's Wade-Giles: Tai Lake is not Dai Lake.
        for _, place in rows:
            self._places.setdefault(key(place.name), {})[key(place.qualifier)] = place
        for row, place in rows:
            if row.local:
                self._add(row, place)

    def _add(self, row: Row, place: PlaceHeading) -> None:
        for form in keys_in_cell(row.cells["names"]):
            if not (parts := _QUALIFIED.fullmatch(form)):
                raise row.error("give each name alone, or with one qualifier in parentheses")
            places = self._places.setdefault(parts[1], {})
            places[parts[2] or key(place.qualifier)] = place
            if place.is_shared:  # once qualified by China alone, or not at all
                places[""] = places[_CHINA] = place

    def whole(self, text: str, within: str, brief: bool = False) -> list[TableMatch]:
        """Match a whole heading (SUBJ-2 and SUBJ-3), or a subdivision in brief form (SUBJ-4)."""
        span = heading_span(text)
        if not (parts := _QUALIFIED.fullmatch(text, *span)):
            return []
        name, extent = (parts[1], "") if key(parts[1]) in self._places else _without_extent(parts[1])
        if not (places := self._places.get(key(name))):
            return []
        qualifier = self._conventional_names.current_qualifier(parts[2] or "")
        if place := places.get(qualifier):
            return [_match(span, text, place.heading(extent), "subject heading")]
        if brief and key(within) in ("", _CHINA):
            place = places.get(f"{qualifier}, {_CHINA}".removeprefix(", "))
        if place is None:
            return []
        return [_match(span, text, place.heading(extent, not place.is_shared), "subject heading")]


def _without_extent(name: str) -> tuple[str, str]:
    """Split a name from its extent, so that `Huai River Valley` gives `Huai River` and ` Valley`."""
    parts = _EXTENT.fullmatch(name)
    return (parts[1], parts[2]) if parts else (name, "")
