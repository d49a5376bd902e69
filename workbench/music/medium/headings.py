"""From one subject heading to its medium (5.2, 5.3)."""

import re

from workbench.music.medium.forms import read_form, split_form
from workbench.music.medium.parser import Parser
from workbench.music.medium.phrases import read_instruction, read_phrase
from workbench.music.medium.statement import IMPLIED, MediumReading, Statement
from workbench.music.medium.subdivisions import reduced
from workbench.music.medium.tables import FormKind, load_forms, load_styles
from workbench.music.naco import naco
from workbench.tables import Dictionaries

# 5.2.1: the item is not for the medium of the heading.
_OTHER_MEDIUM = ("excerpts", "instrumental settings")
_ENDING = re.compile(r", ?(?:arranged|juvenile|unaccompanied)\b.*", re.IGNORECASE)
_SACRED = re.compile(r", ?(?:sacred|secular)\b", re.IGNORECASE)
_PARENTHESIS = re.compile(r" ?\(([^()]+)\)")


class HeadingReader:
    def __init__(self, dictionaries: Dictionaries, parser: Parser) -> None:
        self._parser = parser
        self._forms = load_forms(dictionaries, parser.instruments)
        self._styles = load_styles(dictionaries)

    def read(self, tag: str, term: str, subdivisions: tuple[str, ...]) -> tuple[MediumReading, ...]:
        keys = [naco(text) for text in subdivisions]
        readings = []
        if tag == "650" and not any(key.startswith(_OTHER_MEDIUM) for key in keys):
            readings.append(self._read_term(self._adjusted(term), subdivisions, keys))
        if "hymns" in keys and "instrumental settings" not in keys:
            singers = self._parser.parts("vocal ensemble")[0]._replace(number=None)
            readings.append(MediumReading(Statement((singers,)), IMPLIED, "Hymns are sung by a group (5.3)."))
        return tuple(filter(None, readings))

    def is_medium(self, text: str) -> bool:
        text = self._adjusted(text)
        reading = read_phrase(text, self._parser)
        statement = reading.statement if reading else self._parser.statement(text)
        return statement is not None and statement.recognized

    def is_sung(self, title: str) -> bool | None:
        """Whether a title that is the name of a form is of vocal music; None for any other title."""
        form = self._forms.get(naco(title)) or self._forms.get(naco(title) + "s")
        return None if form is None else form.kind in (FormKind.SONG, FormKind.CHORAL)

    def _read_term(self, term: str, subdivisions: tuple[str, ...], keys: list[str]) -> MediumReading | None:
        if heading := split_form(term, self._forms):
            reading = read_form(heading, keys, self._parser)
            if heading.form.kind is FormKind.STAGE:
                return reduced(reading, subdivisions, self._parser)
        else:
            reading = read_phrase(term, self._parser) or read_instruction(term, keys, self._parser)
        return reading and reduced(reading, subdivisions, self._parser)

    def _adjusted(self, term: str) -> str:
        """5.2.1. Big band is a style after `Trumpet music`, but the medium after `Concertos`."""
        term = _SACRED.sub("", _ENDING.sub("", term))

        def without_style(found: re.Match[str]) -> str:
            key, form = naco(found[1]), naco(term[: found.start()])
            is_medium = form in self._forms and self._parser.instruments.authorized(key)
            return "" if key in self._styles and not is_medium else found[0]

        return _PARENTHESIS.sub(without_style, term)
