"""The sequences T1 to T4 keep headings for places in Taiwan from being converted (4.3.1.8)."""

import re

from workbench.pinyin.lookup.headings import TAIWAN, TableMatch, heading_span, place_statements
from workbench.pinyin.lookup.places import ConventionalNames
from workbench.pinyin.text.keys import key, keys_in_cell
from workbench.tables import Dictionaries

_NAME = f"(?:{'|'.join(TAIWAN)})"
_MENTION = re.compile(rf"\b{_NAME}\b", re.IGNORECASE)
_AFTER_A_BODY = re.compile(rf"{_NAME}\)\)|,[^,()]*, ?{_NAME}\b", re.IGNORECASE)
_GENERIC = re.compile(r" (?:shih|hsien|chen|hsiang|ts'?un|ch'?[üu]|city|county|island|region|metropolitan area)$")
_STAYS = "Places in Taiwan keep their spelling in headings and qualifiers."


def mentions_taiwan(text: str) -> bool:
    return _MENTION.search(text) is not None


def has_body_in_taiwan(text: str) -> bool:
    """Return whether a body may be named before the place, as two commas or nested qualifiers suggest."""
    return _AFTER_A_BODY.search(text) is not None


class Taiwan:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._mainland = dictionaries.cached(ConventionalNames)
        self._names = {name for row in dictionaries.rows("pinyin/taiwan") for name in keys_in_cell(row.cells["names"])}

    def heading(self, text: str, within: str) -> list[TableMatch]:
        """Match a whole subfield that names a place in Taiwan (T1, T3 and T4)."""
        start, end = heading_span(text)
        is_in_taiwan = key(within).rstrip(".") in TAIWAN or self.straight(text, within)
        # A mainland county may bear the same name: T'ao-yüan hsien is in Hunan too.
        is_listed = self._is_listed(key(text[start:end])) and not self._mainland.is_in_china(key(within))
        return [TableMatch(start, end, None, _STAYS)] if start < end and (is_in_taiwan or is_listed) else []

    def straight(self, text: str, within: str) -> list[TableMatch]:
        """Match the places in Taiwan that a qualifier names (T2)."""
        return [
            TableMatch(places[0].start, places[-1].end, None, _STAYS)
            for places in place_statements(text)
            if self._is_listed(places[-1].key) or any(place.key in TAIWAN for place in places)
        ]

    def _is_listed(self, name: str) -> bool:
        return name in TAIWAN or name in self._names or _GENERIC.sub("", name) in self._names
