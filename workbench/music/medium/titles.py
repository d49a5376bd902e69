"""A preferred title may state a medium in its $m (5.4)."""

import re
from functools import lru_cache

from workbench.music.facet import materials
from workbench.music.medium.headings import HeadingReader
from workbench.music.medium.instruments import GROUPS
from workbench.music.medium.parser import Parser
from workbench.music.medium.statement import TITLED, Medium, Statement
from workbench.music.medium.tables import FormKind, MusicalForm
from workbench.music.naco import naco
from workbench.music.record import PreferredTitle, trim_subfield
from workbench.music.thresholds import MAX_HEADING_LENGTH, MAX_SOLO_VOICES
from workbench.tables import Dictionaries

_TOO_VAGUE = re.compile(r"brasses|\bacc\b|accompani|percussion|ensemble|(plucked|keyboard) instruments", re.IGNORECASE)
_FAMILIES = re.compile(r"\b(strings|winds|woodwinds)\b", re.IGNORECASE)
_CLOSING_PARENTHESES = re.compile(r" ?\(([^()]*)\)$")
_NUMBER_OR_HANDS = re.compile(r"\d{1,2}(-\d{1,2})?( hands?)?")


class TitleReader:
    def __init__(self, dictionaries: Dictionaries, parser: Parser, headings: HeadingReader) -> None:
        self._parser, self._forms = parser, headings.forms
        self._statement = lru_cache(maxsize=1024)(self._parse)
        self._combinations: dict[tuple[str, str], Statement] = {}
        for row in dictionaries.rows("music/medium-titles"):
            statement = parser.statement(row.cells["combination"])
            if statement is None or not statement.recognized:
                raise row.error(f"“{row.cells['combination']}” is not a medium of recognized names")
            self._combinations[naco(row.cells["words"]), naco(row.cells["title"]).removesuffix("s")] = statement

    def read(self, titles: list[PreferredTitle]) -> list[Medium]:
        media = []
        for title in titles:
            # An arrangement is not for the medium in $m.
            if "m" in title.later_codes and "o" not in title.later_codes and (medium := self._medium(title)):
                media.append(medium)
        return media

    def _medium(self, title: PreferredTitle) -> Medium | None:
        text = ", ".join(map(trim_subfield, title.field.get_subfields("m")))
        if len(text + title.text) > MAX_HEADING_LENGTH or not (statement := self._statement(text, title.text)):
            return None
        return Medium(
            statement,
            TITLED,
            f"The {title.field.tag} names this medium in $m: “{text}” (5.4).",
            materials=materials(title.field),
            field_indexes=(title.field_index,),
            is_in_item=title.is_in_item,
            is_of_one_work=title.field.tag not in ("130", "240"),
            may_omit_performers=True,
            is_standard_combination=bool(_FAMILIES.search(text)) or self._parser.is_combination(text),
        )

    def _parse(self, text: str, title: str) -> Statement | None:
        closing = _CLOSING_PARENTHESES.search(text)
        if _TOO_VAGUE.search(text) or (closing is None and "hands" in text):
            return None
        if closing and not _NUMBER_OR_HANDS.fullmatch(closing[1]):
            text = text[: closing.start()]
        if _FAMILIES.search(text):
            return self._combinations.get((naco(text), naco(title).removesuffix("s")))
        form = self._forms.get(naco(title)) or self._forms.get(naco(title) + "s")
        statement = self._parser.statement(text, sung=form and form.kind in (FormKind.SONG, FormKind.CHORAL))
        if statement and form and _counts_voice_parts(statement, form):
            voices = self._parser.parts(f"vocal ensemble, {statement.parts[0].number} parts")
            statement = Statement(voices + statement.parts[1:])
        if statement and statement.is_only_sung:
            return statement._replace(partial=True)  # A title leaves out the accompaniment of voices.
        if statement and form and form.kind is FormKind.CONCERTO and statement.is_solo:
            return statement._replace(partial=True)  # An older title leaves out the orchestra of a concerto.
        return statement and statement.with_soloists()


def _counts_voice_parts(statement: Statement, form: MusicalForm) -> bool:
    """A mass for `voices (4)` is in four parts, however many sing each."""
    is_choral = form.kind is FormKind.CHORAL or any(part.instrument.kind in GROUPS for part in form.alone)
    first = statement.parts[0]
    return is_choral and first.instrument.term == "singer" and (first.number or 0) > MAX_SOLO_VOICES
