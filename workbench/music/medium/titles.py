"""The medium in $m of a preferred title, for records whose subject headings give none (5.4)."""

import re

from pymarc import Field

from workbench.music.candidates import trimmed
from workbench.music.medium.headings import HeadingReader
from workbench.music.medium.instruments import GROUPS
from workbench.music.medium.parser import Parser
from workbench.music.medium.statement import MediumReading, Statement
from workbench.music.naco import naco
from workbench.tables import Dictionaries

TITLE_TAGS = frozenset({"130", "240", "700", "710", "711"})
_TOO_VAGUE = re.compile(r"brasses|acc\.|accompani|percussion|ensemble|(plucked|keyboard) instruments", re.IGNORECASE)
_FAMILIES = re.compile(r"\b(strings|winds|woodwinds)\b", re.IGNORECASE)
_CLOSING_PARENTHESES = re.compile(r" ?\(([^()]*)\)$")
_NUMBER_OR_HANDS = re.compile(r"\d{1,2}(-\d{1,2})?( hands?)?")
_CONTAINED = ("container of", "contains")


class TitleReader:
    def __init__(self, dictionaries: Dictionaries, parser: Parser, headings: HeadingReader) -> None:
        self._parser, self._headings = parser, headings
        self._combinations: dict[tuple[str, str], Statement] = {}
        for row in dictionaries.rows("music/medium-titles"):
            statement = parser.statement(row.cells["combination"])
            if statement is None or not statement.recognized:
                raise row.error(f"“{row.cells['combination']}” is not a medium of recognized names")
            self._combinations[naco(row.cells["words"]), naco(row.cells["title"]).removesuffix("s")] = statement

    def read(self, field: Field) -> MediumReading | None:
        media = field.get_subfields("m")
        # An arrangement is not for the medium in $m, and a related work is not in the item.
        if not media or "o" in field or not naco(field.get("i") or _CONTAINED[0]).startswith(_CONTAINED):
            return None
        if _TOO_VAGUE.search(" ".join(media)):
            return None
        title = field.get("a" if field.tag in ("130", "240") else "t") or ""
        text = ", ".join(map(trimmed, media))
        statement = self._statement(text, title)
        reason = f"No subject heading gives a medium, so it is taken from $m “{text}” (5.4)."
        return statement and MediumReading(
            statement, "382 from $m", reason, doubt="A title may name only part of the medium."
        )

    def _statement(self, text: str, title: str) -> Statement | None:
        closing = _CLOSING_PARENTHESES.search(text)
        if closing is None and "hands" in text:
            return None
        if closing and not _NUMBER_OR_HANDS.fullmatch(closing[1]):
            text = text[: closing.start()]
        if _FAMILIES.search(text):
            return self._combinations.get((naco(text), naco(title).removesuffix("s")))
        statement = self._parser.statement(text, self._headings.is_sung(title))
        if statement is None or statement.accompaniment:
            return statement
        # `violin, orchestra`: whoever comes before a closing ensemble is a soloist.
        *soloists, last = statement.featured
        return Statement(tuple(soloists), (last,)) if soloists and last.instrument.kind in GROUPS else statement
