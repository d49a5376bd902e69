"""T1 to T4: headings for places in Taiwan are not converted (4.3.1.8)."""

import re

from workbench.pinyin.heading_keys import key, spellings
from workbench.pinyin.heading_match import Match, heading_span
from workbench.pinyin.place_tables import Jurisdictions
from workbench.pinyin.qualifiers import place_statements
from workbench.tables import Dictionaries

_TAIWAN = ("taiwan", "formosa")
_GENERIC = re.compile(r" (?:shih|hsien|chen|hsiang|ts'un|ch'ü|city|county|island|region|metropolitan area)$")
_STAYS = "Places in Taiwan keep their spelling in headings and qualifiers."


class Taiwan:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._mainland = dictionaries.built(Jurisdictions)
        self._names = {name for row in dictionaries.rows("pinyin/taiwan") for name in spellings(row.cells["names"])}

    def heading(self, text: str, within: str) -> list[Match]:
        """T1, T3 and T4: the whole subfield stays."""
        start, end = heading_span(text)
        if key(within).rstrip(".") in _TAIWAN or self.straight(text, within):
            found = start < end
        else:
            # A mainland county may bear the same name: T'ao-yüan hsien is in Hunan too.
            found = self._is_listed(key(text[start:end])) and not self._mainland.is_in_china(key(within))
        return [Match(start, end, None, _STAYS)] if found else []

    def straight(self, text: str, within: str) -> list[Match]:
        """T2: the places in the qualifier stay."""
        return [
            Match(places[0].start, places[-1].end, None, _STAYS)
            for places in place_statements(text)
            if self._is_listed(places[-1].key) or any(place.key in _TAIWAN for place in places)
        ]

    def _is_listed(self, name: str) -> bool:
        return name in _TAIWAN or name in self._names or _GENERIC.sub("", name) in self._names
