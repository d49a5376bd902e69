"""Notes and titles write the names of a medium in their own ways: `two B♭ clarinets`, `tenor sax`, `Klavier`."""

import re
from collections.abc import Sequence
from functools import lru_cache

from workbench.music.cells import cell_items
from workbench.music.medium.instruments import SUNG, Kind
from workbench.music.medium.parser import Parser
from workbench.music.medium.statement import MediumPart, MediumParts
from workbench.music.naco import naco
from workbench.music.terms import FOLK, JAZZ, POPULAR
from workbench.tables import Dictionaries

_DROPPED = "-"  # The table gives this as the name for words that say nothing of the medium.
_CARDINALS = (
    *("one ein eine un une uno una", "two zwei deux due dos", "three drei trois tre", "four vier quatre quattro"),
    *("five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve"),
)
_NUMBERS = {word: str(number) for number, words in enumerate(_CARDINALS, start=1) for word in words.split()}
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
        all_names = (*self._names, *parser.instruments.names())
        singulars = {name.rpartition(" ")[2].removesuffix("s") for name in all_names}
        self.last_words = singulars | {word + ending for word in singulars for ending in ("s", "es")}
        self.designation = lru_cache(maxsize=8192)(self._designation)

    def _designation(self, text: str, tradition: str) -> str:
        """Return one name with its number, as a heading would have it, or an empty string if no word is a name."""
        words = _KEY_OR_PARTS.sub("", text.strip(" .")).split()
        number = _NUMBERS.get(words[0].lower(), words[0]) if len(words) > 1 else ""
        prefix, words = (f"{number} ", words[1:]) if number.isdecimal() else ("", words)
        # Try the words as they are, then without those that say nothing, and then with only the last one translated.
        if (name := self._look_up(words, tradition)) is None:
            words = [word for word in words if self._look_up([word], tradition) != _DROPPED]
            name = self._look_up(words, tradition)
        if name is None and words:
            name = " ".join([*words[:-1], self._look_up(words[-1:], tradition) or words[-1]])
        return prefix + name if name and name != _DROPPED else ""

    def may_end_name(self, word: str) -> bool:
        """Tell whether some instrument's name ends in this word, as few surnames do."""
        return naco(word) in self.last_words

    def _look_up(self, words: Sequence[str], tradition: str) -> str | None:
        text = " ".join(words)
        if names := self._names.get(naco(text)):
            return names.get(tradition, names[""]) or text
        return text if self.parser.instruments.match(text).choices else None


def settle_ambiguous_names(parts: MediumParts, tradition: str) -> MediumParts:
    """Make each bass and baritone a voice or an instrument, by the other performers and the kind of music."""
    if not any(part.meanings for part in parts):
        return parts
    others = " ".join(part.instrument.term for part in parts if part.recognized)
    has_voices = any(part.instrument.kind in SUNG and part.instrument.term != "singer" for part in parts)
    is_played = tradition or _STRINGS.search(others) or "singer" in others
    is_sung = not _BAND.search(others) and (has_voices or not is_played)
    return tuple(_settle_name(part, is_sung) for part in parts)


def _settle_name(part: MediumPart, is_sung: bool) -> MediumPart:
    fitting = [meaning for meaning in part.meanings if (meaning.kind is Kind.VOICE) == is_sung]
    return MediumPart(fitting[0], part.number) if len(fitting) == 1 else part
