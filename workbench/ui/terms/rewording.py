"""A rewording turns the text that is typed for a term, or for a whole field, into new derived fields."""

from functools import partial
from pathlib import Path

from workbench.errors import WorkbenchError
from workbench.fieldline import from_line
from workbench.music.editing import line_to_check
from workbench.music.house_rules.table import split_term_and_source
from workbench.music.job import MusicRules
from workbench.music.naco import naco
from workbench.music.terms import VOCABULARIES
from workbench.options import Options
from workbench.proposal import Action, Job, Level, Proposal
from workbench.review.browse.term_decisions import Reword
from workbench.review.browse.terms import TermRow
from workbench.review.corrections import LEADER_TAG
from workbench.review.editing.checks import Checker
from workbench.review.editing.vocabularies import KnownTerms
from workbench.tables import Dictionaries
from workbench.ui.pane.overrides import saved_value

_VOCABULARIES = VOCABULARIES | {"382": "lcmpt"}


class FieldRewording:
    """This rewording replaces every field of the row with the one that is typed."""

    def __init__(self, term_row: TermRow, dictionaries: Dictionaries, home: Path | None) -> None:
        self.initial_text = min(term_row.lines)
        self._validate = _make_validator(self.initial_text, dictionaries, home)
        self._checker = Checker.of(dictionaries, home)

    def make_reword(self, text: str) -> Reword:
        """Return a function from an old field line to the new one. Raise WorkbenchError if `text` is no field."""
        line = self._validate(text)
        return lambda _: line

    def check(self, text: str, line: str) -> tuple[str, dict[str, str]]:
        """Return a warning about the new field line, and each term that may be meant, with the text that has it."""
        leader = f"{LEADER_TAG} {' ' * 24}"
        problems = self._checker.problems([leader, self.initial_text], [leader, line_to_check(text, line)])
        repairs = next((problem.repairs for problem in problems if problem.repairs), ())
        return " ".join(problem.text for problem in problems), dict(repairs)


class TermRewording:
    """This rewording changes each field as a house rule would, so that this batch and the next agree."""

    def __init__(self, term_row: TermRow, dictionaries: Dictionaries, home: Path | None, uris: bool) -> None:
        self._line, self.initial_text = min(term_row.lines), term_row.text
        self._validate = _make_validator(self._line, dictionaries, home)
        self._vocabulary, self._known = _VOCABULARIES.get(term_row.tag, ""), KnownTerms(dictionaries, home)
        self._known.is_complete(self._vocabulary)  # loads the vocabulary now, in the worker thread
        self._rules = MusicRules(dictionaries, Options(home=home, uris=uris))

    def make_reword(self, text: str) -> Reword:
        """Return a function from an old field line to the new one. Raise WorkbenchError if `text` is no term."""
        term, source = split_term_and_source(text)
        if not naco(term) or "$" in term + source or " " in source:
            raise WorkbenchError("Type a term, alone or with its source: Fiddle music $2 local")
        reword = partial(self._rules.with_term, term=self.initial_text, instead=text.strip())
        self._validate(reword(self._line))
        return reword

    def check(self, text: str, line: str) -> tuple[str, dict[str, str]]:
        field = from_line(line)
        # A number or a key is from no vocabulary.
        if field.get("2") or (field.tag, field.indicator2) == ("655", "0") or field.tag in ("383", "384"):
            return "", {}
        if self._known.has(self._vocabulary, text.strip()):
            return "Another term of this field is not in the vocabulary, so it has no $2.", {}
        nearest = self._known.nearest(self._vocabulary, text)
        return "The term is not in our lists, so the field has no $2.", {term: term for term in nearest}


Rewording = FieldRewording | TermRewording


def _make_validator(line: str, dictionaries: Dictionaries, home: Path | None) -> Reword:
    """Return a function that checks and tidies a typed field, just as if it were edited in one record."""
    addition = Proposal(Job.MUSIC, "", Level.CERTAIN, reason="", action=Action.ADD_FIELD, tag=line[:3], after=line)
    return partial(saved_value, addition, dictionaries=dictionaries, home=home)
