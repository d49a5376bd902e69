"""Subdivisions that say the music was reduced or rearranged (5.3)."""

import re
from collections.abc import Sequence

from workbench.music.medium.instruments import Kind
from workbench.music.medium.parser import Parser
from workbench.music.medium.statement import REDUCTION, MediumReading, Statement

_KEYBOARD_SCORE = re.compile(
    r"(?:(\d)[ -])?(piano|organ|harpsichord) scores?\b ?(?:\((.+)\)|(.*?))(?:, arranged)?", re.IGNORECASE
)
_NEW_ACCOMPANIMENT = re.compile(r"(?:solos?|(?:chorus|vocal) scores?) with (.+)", re.IGNORECASE)
_VOCAL_SCORE = re.compile(r"(?:chorus|vocal) score", re.IGNORECASE)
_NO_ACCOMPANIMENT = re.compile(r"(?:chorus|vocal) scores? without accompaniment|cadenzas", re.IGNORECASE)


def reduced(reading: MediumReading | None, subdivisions: Sequence[str], parser: Parser) -> MediumReading | None:
    """The medium of the edition in hand. With no `reading`, as for a ballet, only a keyboard score gives one."""
    for text in subdivisions:
        # The vocal score of a symphony is for singers whom the heading does not name, and not for its orchestra.
        if reading and _VOCAL_SCORE.match(text) and _has_only_ensembles(reading.statement):
            return None
        if statement := _changed(reading.statement if reading else None, text, parser):
            reason = f"“{text}” says what this edition is for (5.3)."
            reading = MediumReading(statement, REDUCTION, reason, is_reduction=True)
    return reading


def _has_only_ensembles(statement: Statement) -> bool:
    return all(part.instrument.kind is Kind.ENSEMBLE for part in statement.parts)


def _changed(statement: Statement | None, text: str, parser: Parser) -> Statement | None:
    if score := _KEYBOARD_SCORE.fullmatch(text):
        number, keyboard, qualifier, more = score.groups()
        if more and statement:
            parts = parser.parts(more.removeprefix("with "))
            return statement.accompanied(parts) if parts else None
        medium = f"{keyboard}s ({number})" if number else keyboard
        if qualifier:
            medium = f"{medium}, {qualifier}" if qualifier[0].isdigit() and "hand" in qualifier else qualifier
        return parser.statement(medium)
    if statement is None:
        return None
    if (named := _NEW_ACCOMPANIMENT.fullmatch(text)) and (parts := parser.parts(named[1])):
        return statement.accompanied(parts)
    return statement._replace(accompaniment=()) if statement.accompaniment and _NO_ACCOMPANIMENT.match(text) else None
