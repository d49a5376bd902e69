"""The medium in $m of a preferred title, for records whose subject headings give none (5.4)."""

import re
from functools import lru_cache

from workbench.music.candidates import LONGEST_HEADING, trimmed
from workbench.music.medium.headings import HeadingReader
from workbench.music.medium.instruments import GROUPS, SUNG
from workbench.music.medium.parser import Parser
from workbench.music.medium.statement import TITLED, MediumReading, Statement
from workbench.music.medium.tables import FormKind, MusicalForm
from workbench.music.naco import naco
from workbench.music.preferred_titles import PreferredTitle
from workbench.tables import Dictionaries

_TOO_VAGUE = re.compile(r"brasses|\bacc\b|accompani|percussion|ensemble|(plucked|keyboard) instruments", re.IGNORECASE)
_FAMILIES = re.compile(r"\b(strings|winds|woodwinds)\b", re.IGNORECASE)
_CLOSING_PARENTHESES = re.compile(r" ?\(([^()]*)\)$")
_NUMBER_OR_HANDS = re.compile(r"\d{1,2}(-\d{1,2})?( hands?)?")


class TitleReader:
    def __init__(self, dictionaries: Dictionaries, parser: Parser, headings: HeadingReader) -> None:
        self._parser, self._headings = parser, headings
        self._reading = lru_cache(maxsize=1024)(self._read_text)
        self._combinations: dict[tuple[str, str], Statement] = {}
        for row in dictionaries.rows("music/medium-titles"):
            statement = parser.statement(row.cells["combination"])
            if statement is None or not statement.recognized:
                raise row.error(f"“{row.cells['combination']}” is not a medium of recognized names")
            self._combinations[naco(row.cells["words"]), naco(row.cells["title"]).removesuffix("s")] = statement

    def read(self, preferred: PreferredTitle) -> MediumReading | None:
        # An arrangement is not for the medium in $m.
        if "m" not in preferred.codes or "o" in preferred.codes:
            return None
        text, title = ", ".join(map(trimmed, preferred.field.get_subfields("m"))), preferred.title
        return self._reading(text, title) if len(text + title) <= LONGEST_HEADING else None

    def _read_text(self, text: str, title: str) -> MediumReading | None:
        if _TOO_VAGUE.search(text):
            return None
        statement = self._statement(text, title)
        reason = f"No subject heading gives a medium, so it is taken from $m “{text}” (5.4)."
        return statement and MediumReading(statement, TITLED, reason, doubt="A title may name only part of the medium.")

    def _statement(self, text: str, title: str) -> Statement | None:
        closing = _CLOSING_PARENTHESES.search(text)
        if closing is None and "hands" in text:
            return None
        if closing and not _NUMBER_OR_HANDS.fullmatch(closing[1]):
            text = text[: closing.start()]
        if _FAMILIES.search(text):
            return self._combinations.get((naco(text), naco(title).removesuffix("s")))
        form = self._headings.form_of(title)
        statement = self._parser.statement(text, form and form.kind in (FormKind.SONG, FormKind.CHORAL))
        if statement and form and _counts_voice_parts(statement, form):
            voices = self._parser.parts(f"vocal ensemble, {statement.parts[0].number} parts")
            statement = Statement(voices + statement.parts[1:])
        if statement and all(part.instrument.kind in SUNG for part in statement.parts):
            return statement._replace(partial=True)  # a title leaves out the accompaniment of voices
        return statement and statement.with_soloists()


def _counts_voice_parts(statement: Statement, form: MusicalForm) -> bool:
    """A mass for `voices (4)` is in four parts, however many sing each."""
    is_choral = form.kind is FormKind.CHORAL or any(part.instrument.kind in GROUPS for part in form.alone)
    first = statement.parts[0]
    return is_choral and first.instrument.term == "singer" and (first.number or 0) > 2
