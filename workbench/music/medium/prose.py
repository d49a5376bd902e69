"""Reading the names of a medium as notes and titles write them: `two B♭ clarinets`, `tenor sax`, `Klavier`."""

import re
from collections.abc import Sequence
from functools import cached_property

from workbench.music.medium.instruments import SUNG, Kind
from workbench.music.medium.parser import Parser
from workbench.music.medium.statement import MediumPart, MediumParts
from workbench.music.naco import naco
from workbench.music.terms import cell_items
from workbench.music.traditions import FOLK, JAZZ, POPULAR
from workbench.tables import Dictionaries

_DROPPED = "-"
_NUMBERS = {
    word: str(number)
    for number, words in enumerate(
        (
            "one ein eine un une uno una",
            "two zwei deux due dos",
            "three drei trois tre",
            "four vier quatre quattro",
            *("five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve"),
        ),
        1,
    )
    for word in words.split()
}
# Neither the key of an instrument nor the voice parts of a group change the term.
_KEY_OR_PARTS = re.compile(r" in [A-G](?:♭|b|[ -]flat)?$| \((?:[SATB]{2,8}|[A-G]♭?)\)$| a cappella$")
# Beside these, a bass or a baritone is played and not sung.
_BAND = re.compile(r"guitar|drum|saxophone|trumpet|trombone|cornet|tuba|euphonium|banjo|fiddle|mandolin|vibraphone")
_STRINGS = re.compile(r"viol|cello")


class ProseReader:
    def __init__(self, dictionaries: Dictionaries, parser: Parser) -> None:
        self.parser = parser
        self._names: dict[str, dict[str, str]] = {}  # by words and then by tradition
        for row in dictionaries.rows("music/medium-words"):
            names = {key: row.cells[key] or row.cells["name"] for key in (JAZZ, POPULAR, FOLK)}
            for words in cell_items(row.cells["words"]):
                self._names[naco(words)] = names | {"": row.cells["name"]}

    def designation(self, text: str, tradition: str) -> str:
        """One name with its number, as a heading would have it. Empty if no word of it says anything."""
        words = _KEY_OR_PARTS.sub("", text.strip(" .")).split()
        number = [_NUMBERS.get(words[0].lower(), words[0])] if len(words) > 1 else []
        number = number if number and number[0].isdecimal() else []
        words = words[len(number) :]
        name = self._name(words, tradition)
        if name is None:
            words = [word for word in words if self._name([word], tradition) != _DROPPED]
            name = self._name(words, tradition)
        if name is None and words:
            name = " ".join([*words[:-1], self._name(words[-1:], tradition) or words[-1]])
        return " ".join([*number, name]) if name and name != _DROPPED else ""

    def may_end_name(self, word: str) -> bool:
        """Whether some instrument's name ends so. Most surnames are told by this alone."""
        return naco(word).removesuffix("s") in self._last_words

    @cached_property
    def _last_words(self) -> set[str]:
        return {name.rpartition(" ")[2].removesuffix("s") for name in (*self._names, *self.parser.instruments.names())}

    def _name(self, words: Sequence[str], tradition: str) -> str | None:
        text = " ".join(words)
        if names := self._names.get(naco(text)):
            return names.get(tradition, names[""]) or text
        return text if self.parser.instruments.match(text).choices else None


def settled(parts: MediumParts, tradition: str) -> MediumParts:
    """Each bass and baritone as a voice or an instrument, by the company that it keeps."""
    if all(part.recognized for part in parts):
        return parts
    others = " ".join(part.instrument.term for part in parts if part.recognized)
    has_voices = any(part.instrument.kind in SUNG and part.instrument.term != "singer" for part in parts)
    is_played = tradition or _STRINGS.search(others) or "singer" in others
    is_sung = not _BAND.search(others) and (has_voices or not is_played)
    return tuple(_meant(part, is_sung) for part in parts)


def _meant(part: MediumPart, is_sung: bool) -> MediumPart:
    fitting = [meaning for meaning in part.meanings if (meaning.kind is Kind.VOICE) == is_sung]
    return MediumPart(fitting[0], part.number) if len(fitting) == 1 else part
