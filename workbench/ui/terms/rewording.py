"""What the text typed for a term, or for a whole field, makes of the derived fields."""

from functools import partial
from pathlib import Path

from workbench.errors import WorkbenchError
from workbench.fieldline import from_line
from workbench.music import MusicRules
from workbench.music.house_rules.table import term_and_source
from workbench.music.naco import naco
from workbench.music.terms import VOCABULARIES
from workbench.options import Options
from workbench.proposal import Action, Job, Level, Proposal
from workbench.review.browse.term_decisions import Reword
from workbench.review.browse.terms import Gathering
from workbench.review.corrections import LEADER_TAG
from workbench.review.editing.checks import Checker
from workbench.review.editing.vocabularies import KnownTerms
from workbench.tables import Dictionaries
from workbench.ui.pane.overrides import saved_value

_VOCABULARIES = VOCABULARIES | {"382": "lcmpt"}


class FieldRewording:
    """Every field of the gathering becomes the one that is typed."""

    def __init__(self, gathering: Gathering, dictionaries: Dictionaries, home: Path | None) -> None:
        self.start = min(gathering.lines)
        self._saved = _saving(self.start, dictionaries, home)
        self._checker = Checker.of(dictionaries, home)

    def to(self, text: str) -> Reword:
        """Raises WorkbenchError for text that makes no field."""
        line = self._saved(text)
        return lambda _: line

    def doubt(self, text: str, line: str) -> tuple[str, list[str]]:
        """A warning about the field that the text makes, and the terms that may have been meant."""
        leader = f"{LEADER_TAG} {' ' * 24}"
        slips = self._checker.slips([leader, self.start], [leader, line])
        return " ".join(slip.text for slip in slips), []


class TermRewording:
    """Each field is made as a house rule would make it, so that this batch and the next agree."""

    def __init__(self, gathering: Gathering, dictionaries: Dictionaries, home: Path | None) -> None:
        self._line, self.start = min(gathering.lines), gathering.text
        self._saved = _saving(self._line, dictionaries, home)
        self._vocabulary, self._known = _VOCABULARIES.get(gathering.tag, ""), KnownTerms(dictionaries, home)
        self._known.is_whole(self._vocabulary)  # reads it here, in the worker thread
        self._rules = MusicRules(dictionaries, Options(home=home)).house_rules

    def to(self, text: str) -> Reword:
        term, source = term_and_source(text)
        if not naco(term) or "$" in term + source or " " in source:
            raise WorkbenchError("Type a term, alone or with its source: Fiddle music $2 local")
        reword = partial(self._rules.with_term, term=self.start, instead=text.strip())
        self._saved(reword(self._line))
        return reword

    def doubt(self, text: str, line: str) -> tuple[str, list[str]]:
        field = from_line(line)
        if field.get("2") or (field.tag, field.indicator2) == ("655", "0"):
            return "", []
        if self._known.has(self._vocabulary, text.strip()):
            return "Another term of this field is not in the vocabulary, so it has no $2.", []
        return "The term is not in our lists, so the field has no $2.", self._known.nearest(self._vocabulary, text)


Rewording = FieldRewording | TermRewording


def _saving(line: str, dictionaries: Dictionaries, home: Path | None) -> Reword:
    """The checks that a field meets when it is edited in one record."""
    addition = Proposal(Job.MUSIC, "", Level.CERTAIN, "", Action.ADD_FIELD, tag=line[:3], after=line)
    return partial(saved_value, addition, dictionaries=dictionaries, home=home)
