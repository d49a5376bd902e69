"""The tables SUBJ-1 and CHRON give the current form of topics and periods that were in Wade-Giles."""

import re

from workbench.chinese.readings import capitalize
from workbench.pinyin.lookup.headings import TableMatch, heading_span
from workbench.pinyin.text.keys import key, keys_in_cell, unmarked
from workbench.tables import Dictionaries, Row

_MUSIC_HEADING = re.compile(
    r" (?:music|players|makers)(?: \(.*\))?$| with .*(?:orchestra|ensemble|band)|\(Musical instrument\)$"
    r"|^(?:Concertos|Sonatas|Suites|Variations|Rondos|Trios|Quartets|Quintets|Sextets|Septets|Octets|Nonets) \("
    r"|^(?:Sacred )?songs .*with ",
    re.IGNORECASE,
)
_BETWEEN_INSTRUMENTS = re.compile(r"(, | and | with | ?[()]| (?:music|players|makers|ensemble)\b)", re.IGNORECASE)
_PERIOD = re.compile(r"([^,\d]+?)\s*(?:,\s*(.*))?")


def _required(row: Row, column: str) -> str:
    if not row.cells[column]:
        raise row.error(f"the {column} column is empty")
    return row.cells[column]


class Topics:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._headings: dict[str, str] = {}
        for row in dictionaries.rows("pinyin/subjects"):
            heading = _required(row, "heading")
            self._headings |= dict.fromkeys([*keys_in_cell(row.cells["former"]), key(heading)], heading)
        self._instruments = {
            former: _required(row, "current")
            for row in dictionaries.rows("pinyin/instruments")
            for former in keys_in_cell(row.cells["former"])
        }

    def scan(self, text: str, within: str) -> list[TableMatch]:
        start, end = heading_span(text)
        old = text[start:end]
        if heading := self._headings.get(key(old)):
            if key(heading) == key(old):
                return [TableMatch(start, end, None, f"{heading} is the current subject heading.")]
            return [TableMatch(start, end, heading, f"The subject heading {old} is now {heading}.")]
        # Alone, a one-syllable name may be anything: Chin, Ti.
        if _MUSIC_HEADING.search(old) or (" " in old and key(old) in self._instruments):
            return self._match_instruments(old, start)
        return []

    def _match_instruments(self, heading: str, start: int) -> list[TableMatch]:
        matches = []
        for part in _BETWEEN_INSTRUMENTS.split(heading):
            if current := self._instruments.get(key(part)):
                if part[0].isupper():
                    current = capitalize(current)
                reason = f"The instrument {part} is now {current}."
                matches.append(TableMatch(start, start + len(part), current, reason))
            start += len(part)
        return matches


class Periods:
    """A period is matched with its dates, which tell Chin (Jin) from Ch'in (Qin) even if the mark was lost."""

    def __init__(self, dictionaries: Dictionaries) -> None:
        self._dated: dict[tuple[str, str], str] = {}
        self._named: dict[str, str] = {}
        for row in dictionaries.rows("pinyin/periods"):
            current, dates = _required(row, "current"), _years(row.cells["dates"])
            for name in [*keys_in_cell(row.cells["former"]), key(current)]:
                self._named[name] = current
                if dates:
                    self._dated[unmarked(name), dates] = current
        # Without its dates, Chin may be a Ch'in that lost its mark.
        for name, current in list(self._named.items()):
            if "'" in name and self._named.get(name.replace("'", ""), current) != current:
                del self._named[name.replace("'", "")]

    def scan(self, text: str, within: str) -> list[TableMatch]:
        if not (parts := _PERIOD.fullmatch(text, *heading_span(text))):
            return []
        name = parts[1]
        current = self._dated.get((unmarked(name), _years(parts[2] or ""))) or self._named.get(key(name))
        if current is None:
            return []
        if key(current) == key(name):
            return [TableMatch(*parts.span(), None, f"{current} is the current form of this period.")]
        return [TableMatch(*parts.span(1), current, f"The period {name} is now {current}.")]


def _years(dates: str) -> str:
    return "-".join(re.findall(r"\d+", dates))
