"""A subject heading may name or imply a medium (5.2), which its subdivisions may change (5.3)."""

import re
from collections.abc import Sequence
from functools import lru_cache

from workbench.music.medium.forms import medium_of_form, split_form
from workbench.music.medium.instruments import Kind
from workbench.music.medium.parser import Parser
from workbench.music.medium.phrases import medium_of_instruction, medium_of_phrase
from workbench.music.medium.statement import IMPLIED, INSTRUCTION, REDUCTION, Medium, Statement
from workbench.music.medium.tables import FormKind, load_forms
from workbench.music.naco import naco
from workbench.music.record import Heading
from workbench.tables import Dictionaries

# These subdivisions say that the item is not for the medium of the heading (5.2.1).
_OTHER_MEDIUM = ("excerpts", "instrumental settings")
_ENDING = re.compile(r", ?(?:arranged|juvenile|unaccompanied)\b.*", re.IGNORECASE)
_SACRED = re.compile(r", ?(?:sacred|secular)\b", re.IGNORECASE)
_UNACCOMPANIED = re.compile(r"unaccompanied|without accompaniment|barbershop")
_PARENTHESIS = re.compile(r" ?\(([^()]+)\)")
_KEYBOARD_SCORE = re.compile(
    r"(?:(\d)[ -])?(piano|organ|harpsichord) scores?\b ?(?:\((.+)\)|(.*?))(?:, arranged)?", re.IGNORECASE
)
_NEW_ACCOMPANIMENT = re.compile(r"(?:solos?|(?:chorus|vocal) scores?) with (.+)", re.IGNORECASE)
_VOCAL_SCORE = re.compile(r"(?:chorus|vocal) score", re.IGNORECASE)
_NO_ACCOMPANIMENT = re.compile(r"(?:chorus|vocal) scores? without accompaniment|cadenzas", re.IGNORECASE)


class HeadingReader:
    def __init__(self, dictionaries: Dictionaries, parser: Parser) -> None:
        self._parser = parser
        self.forms = load_forms(dictionaries, parser.instruments)
        self._styles = frozenset(naco(row.cells["style"]) for row in dictionaries.rows("music/styles"))
        self.read = lru_cache(maxsize=8192)(self._read)

    def is_medium(self, text: str) -> bool:
        """Tell whether a phrase is only a medium: `Violin and piano`, `Piano music`, `Accordion with orchestra`."""
        text = self._without_style(_without_endings(text))
        medium = medium_of_phrase(text, self._parser)
        statement = medium.statement if medium else self._parser.statement(text)
        return statement is not None and statement.recognized

    def _read(self, heading: Heading) -> list[Medium]:
        keys, media = heading.subdivision_keys, []
        if heading.tag == "650" and not any(key.startswith(_OTHER_MEDIUM) for key in keys):
            media.append(self._read_main_term(heading))
        if "hymns" in keys and "instrumental settings" not in keys:
            singers = self._parser.parts("vocal ensemble")[0]._replace(number=None)
            media.append(Medium(Statement((singers,), partial=True), IMPLIED, "Hymns are sung by a group (5.3)."))
        return [medium for medium in media if medium]

    def _read_main_term(self, heading: Heading) -> Medium | None:
        with_style = _without_endings(heading.term)
        term = self._without_style(with_style)
        medium = self._medium_of_edition(term, heading)
        is_arranged = "arranged" in naco(heading.term).split()
        # An arrangement is for something other than what its form implies.
        if medium is None or (medium.origin == IMPLIED and is_arranged):
            return None
        if is_arranged:
            medium = medium._replace(is_arranged=True)
        if term != with_style:
            return medium.as_featured("With a style, it may name one player among others.")
        # LCSH says `Unaccompanied` of voices that are. Without it, a heading covers those with instruments too.
        is_unaccompanied = _UNACCOMPANIED.search(" ".join([naco(heading.term), *heading.subdivision_keys]))
        if medium.statement.is_only_sung and not is_unaccompanied and medium.origin != INSTRUCTION:
            return medium.as_partial("It does not say that the voices are unaccompanied.")
        return medium

    def _medium_of_edition(self, term: str, heading: Heading) -> Medium | None:
        """Find the medium of the work, and change it as the subdivisions say."""
        keys, parser = heading.subdivision_keys, self._parser
        if form_heading := split_form(term, self.forms):
            work = medium_of_form(form_heading, keys, parser)
            if form_heading.form.kind is FormKind.STAGE:
                return _apply_subdivisions(work, heading.subdivisions, parser)
        else:
            work = medium_of_phrase(term, parser) or medium_of_instruction(term, keys, parser)
        edition = work and _apply_subdivisions(work, heading.subdivisions, parser)
        # The vocal score of a cantata has its chorus and a piano, and may have soloists too.
        if work and edition and work.origin == IMPLIED and edition.statement.accompaniment:
            return edition.as_partial()
        return edition

    def _without_style(self, term: str) -> str:
        """Remove a style in parentheses (5.2.1). Big band is one after `Trumpet music`, but not after `Concertos`."""

        def remove_style(match: re.Match[str]) -> str:
            key, form = naco(match[1]), naco(term[: match.start()])
            is_medium = form in self.forms and self._parser.instruments.authorized(key)
            return "" if key in self._styles and not is_medium else match[0]

        return _PARENTHESIS.sub(remove_style, term)


def _without_endings(term: str) -> str:
    """Remove the words after a comma that say nothing of the medium (5.2.1)."""
    return _SACRED.sub("", _ENDING.sub("", term))


def _apply_subdivisions(medium: Medium | None, subdivisions: Sequence[str], parser: Parser) -> Medium | None:
    """Return the edition's medium. If the work has none, as a ballet does not, only a keyboard score gives one."""
    for text in subdivisions:
        # The vocal score of a symphony is for singers whom the heading does not name, and not for its orchestra.
        kinds = {part.instrument.kind for part in medium.statement.parts} if medium else set()
        if kinds == {Kind.ENSEMBLE} and _VOCAL_SCORE.match(text):
            return None
        if statement := _reduce(medium.statement if medium else None, text, parser):
            reason = f"“{text}” says what this edition is for (5.3)."
            medium = Medium(statement, REDUCTION, reason, is_reduction=True)
    return medium


def _reduce(statement: Statement | None, text: str, parser: Parser) -> Statement | None:
    """Return the statement as one subdivision changes it, or None if it does not."""
    if score := _KEYBOARD_SCORE.fullmatch(text):
        number, keyboard, qualifier, accompaniment = score.groups()
        if accompaniment and statement:
            parts = parser.parts(accompaniment.removeprefix("with "))
            return statement.with_accompaniment(parts) if parts else None
        medium = f"{keyboard}s ({number})" if number else keyboard
        if qualifier:
            medium = f"{medium}, {qualifier}" if qualifier[0].isdigit() and "hand" in qualifier else qualifier
        return parser.statement(medium)
    if statement is None:
        return None
    if (named := _NEW_ACCOMPANIMENT.fullmatch(text)) and (parts := parser.parts(named[1])):
        return statement.with_accompaniment(parts)
    return statement._replace(accompaniment=()) if statement.accompaniment and _NO_ACCOMPANIMENT.match(text) else None
