"""From one subject heading to its medium (5.2, 5.3)."""

import re

from workbench.music.medium.forms import read_form, split_form
from workbench.music.medium.instruments import SUNG
from workbench.music.medium.parser import Parser
from workbench.music.medium.phrases import read_instruction, read_phrase
from workbench.music.medium.statement import IMPLIED, INSTRUCTION, MediumReading, Statement
from workbench.music.medium.subdivisions import reduced
from workbench.music.medium.tables import FormKind, MusicalForm, load_forms, load_styles
from workbench.music.naco import naco
from workbench.tables import Dictionaries

# 5.2.1: the item is not for the medium of the heading.
_OTHER_MEDIUM = ("excerpts", "instrumental settings")
_ENDING = re.compile(r", ?(?:arranged|juvenile|unaccompanied)\b.*", re.IGNORECASE)
_SACRED = re.compile(r", ?(?:sacred|secular)\b", re.IGNORECASE)
_UNACCOMPANIED = re.compile(r"unaccompanied|without accompaniment|barbershop")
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
            readings.append(self._read_main_term(term, subdivisions, keys))
        if "hymns" in keys and "instrumental settings" not in keys:
            singers = self._parser.parts("vocal ensemble")[0]._replace(number=None)
            readings.append(
                MediumReading(Statement((singers,), partial=True), IMPLIED, "Hymns are sung by a group (5.3).")
            )
        return tuple(filter(None, readings))

    def is_medium(self, text: str) -> bool:
        text = self._without_style(_without_endings(text))
        reading = read_phrase(text, self._parser)
        statement = reading.statement if reading else self._parser.statement(text)
        return statement is not None and statement.recognized

    def form_of(self, title: str) -> MusicalForm | None:
        return self._forms.get(naco(title)) or self._forms.get(naco(title) + "s")

    def _read_main_term(self, term: str, subdivisions: tuple[str, ...], keys: list[str]) -> MediumReading | None:
        plain = _without_endings(term)
        unstyled = self._without_style(plain)
        reading = self._read_term(unstyled, subdivisions, keys)
        # An arrangement is for something other than what its form implies.
        if reading is None or (reading.rule == IMPLIED and "arranged" in naco(term).split()):
            return None
        statement = reading.statement
        if unstyled != plain:
            why = "With a style, it names one player among others."
        elif _may_be_accompanied(statement, " ".join([naco(term), *keys])) and reading.rule != INSTRUCTION:
            why = "It does not say that the voices are unaccompanied."
        else:
            return reading
        return reading._replace(statement=statement._replace(partial=True), reason=f"{reading.reason} {why}")

    def _read_term(self, term: str, subdivisions: tuple[str, ...], keys: list[str]) -> MediumReading | None:
        if heading := split_form(term, self._forms):
            reading = read_form(heading, keys, self._parser)
            if heading.form.kind is FormKind.STAGE:
                return reduced(reading, subdivisions, self._parser)
        else:
            reading = read_phrase(term, self._parser) or read_instruction(term, keys, self._parser)
        edition = reading and reduced(reading, subdivisions, self._parser)
        # The vocal score of a cantata has its chorus and a piano, and may have soloists too.
        if reading and edition and reading.rule == IMPLIED and edition.statement.accompaniment:
            return edition._replace(statement=edition.statement._replace(partial=True))
        return edition

    def _without_style(self, term: str) -> str:
        """5.2.1. Big band is a style after `Trumpet music`, but the medium after `Concertos`."""

        def without_style(found: re.Match[str]) -> str:
            key, form = naco(found[1]), naco(term[: found.start()])
            is_medium = form in self._forms and self._parser.instruments.authorized(key)
            return "" if key in self._styles and not is_medium else found[0]

        return _PARENTHESIS.sub(without_style, term)


def _without_endings(term: str) -> str:
    """5.2.1."""
    return _SACRED.sub("", _ENDING.sub("", term))


def _may_be_accompanied(statement: Statement, words: str) -> bool:
    """LCSH says `Unaccompanied` of voices that are. Without it, a heading covers those with instruments too."""
    return all(part.instrument.kind in SUNG for part in statement.parts) and not _UNACCOMPANIED.search(words)
