"""A catalog system knows a record again by its match field. The table `marc/systems` says which field that is."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from workbench import marc
from workbench.errors import WorkbenchError
from workbench.tables import Dictionaries, Row

DEFAULT_SYSTEM = "Other"  # the row for any system that matches on the 001

_TABLE = "marc/systems"
_PLACE = re.compile(r"(00[0-9])|([0-9A-Za-z]{3}) *([0-9a-z#]{2})? *\$([0-9a-z])")


class MatchField(NamedTuple):
    """A match field is one place in which a system may put its number for a record."""

    tag: str
    indicators: str = ""  # empty if any will do
    code: str = ""  # empty for a control field

    def __str__(self) -> str:
        return " ".join(filter(None, [self.tag, self.indicators, self.code and f"${self.code}"]))

    def texts_in(self, raw: marc.RawRecord) -> Iterator[str]:
        for field in raw.texts(self.tag):
            head, *subfields = field.split("\x1f")
            if not self.code:
                yield head.strip()
            elif self.indicators in ("", head.replace(" ", "#")):
                yield from (subfield[1:].strip() for subfield in subfields if subfield[:1] == self.code)


class CatalogSystem(NamedTuple):
    name: str
    match_fields: tuple[MatchField, ...]
    pattern: re.Pattern[str]
    item_tags: tuple[str, ...]
    checks_005: bool

    @property
    def match_name(self) -> str:
        """Return the match field as a cataloger says it, such as `999 $c`."""
        return " or ".join(map(str, self.match_fields))

    @property
    def description(self) -> str:
        return f"{self.name}, which matches on {self.match_name}"

    def match_values(self, raw: marc.RawRecord) -> list[str]:
        """Return the different numbers in a record's match field. A sound record has exactly one."""
        for field in self.match_fields:
            matches = filter(None, map(self.pattern.fullmatch, field.texts_in(raw)))
            if numbers := list(dict.fromkeys(filter(None, (match[min(match.re.groups, 1)] for match in matches)))):
                return numbers
        return []

    def match_value(self, data: bytes) -> str:
        """Return the number by which the system knows a stored record. It is empty if there is none, or several."""
        numbers = self.match_values(marc.RawRecord(data)) if data else []
        return numbers[0] if len(numbers) == 1 else ""


def catalog_systems(dictionaries: Dictionaries) -> list[CatalogSystem]:
    return list({row.cells["name"].casefold(): _system_from(row) for row in dictionaries.rows(_TABLE)}.values())


def catalog_system(name: str, dictionaries: Dictionaries) -> CatalogSystem:
    """Return the system of this name, in any case. An empty name gives the default, which matches on the 001."""
    systems = catalog_systems(dictionaries)
    for system in systems:
        if system.name.casefold() == (name.strip() or DEFAULT_SYSTEM).casefold():
            return system
    names = ", ".join(system.name for system in systems)
    raise WorkbenchError(f"There is no catalog system “{name}” in the table {_TABLE}. It has {names}.")


def _system_from(row: Row) -> CatalogSystem:
    cells = row.cells
    try:
        pattern = re.compile(cells["pattern"] or ".+")
    except re.error as error:
        raise row.error(f"the pattern is not a regular expression ({error})") from error
    if (checks_005 := cells["checks_005"].lower()) not in ("", "yes", "no"):
        raise row.error("checks_005 must be yes or no")
    item_tags = tuple(cells["items"].replace(",", " ").split())
    if any(len(tag) != 3 for tag in item_tags):
        raise row.error("items must be tags, such as 945 949")
    match_fields = tuple(_match_field(text.strip(), row) for text in cells["match"].split("|"))
    return CatalogSystem(cells["name"], match_fields, pattern, item_tags, checks_005 == "yes")


def _match_field(text: str, row: Row) -> MatchField:
    if not (place := _PLACE.fullmatch(text)):
        raise row.error(f'"{text}" is not a match field, such as 001, 907 $a or 999 ff $i')
    control_tag, tag, indicators, code = place.groups("")
    return MatchField(control_tag or tag, indicators, code)
