"""What the text typed for a term, or for a whole field, makes of the derived fields."""

from functools import partial
from pathlib import Path

from workbench.errors import WorkbenchError
from workbench.fieldline import from_line
from workbench.music import MusicRules
from workbench.music.editing import medium_terms
from workbench.music.genres.lists import Lists
from workbench.music.house_rules.table import term_and_source
from workbench.music.naco import naco
from workbench.music.terms import VOCABULARIES
from workbench.music.vocabulary import Vocabulary
from workbench.options import Options
from workbench.proposal import Action, Job, Level, Proposal
from workbench.review.browse.term_decisions import Reword
from workbench.review.browse.terms import Gathering
from workbench.tables import Dictionaries
from workbench.ui.pane.overrides import nearest_terms, saved_value


class FieldRewording:
    """Every field of the gathering becomes the one that is typed."""

    def __init__(self, gathering: Gathering, dictionaries: Dictionaries, home: Path | None) -> None:
        self.start = min(gathering.lines)
        self._saved = _saving(self.start, dictionaries, home)

    def to(self, text: str) -> Reword:
        """Raises WorkbenchError for text that makes no field."""
        line = self._saved(text)
        return lambda _: line

    def doubt(self, text: str, line: str) -> tuple[str, list[str]]:
        """A warning about the field that the text makes, and the terms that may have been meant."""
        return "", []


class TermRewording:
    """Each field is made as a house rule would make it, so that this batch and the next agree."""

    def __init__(self, gathering: Gathering, dictionaries: Dictionaries, home: Path | None) -> None:
        self._line, self.start = min(gathering.lines), gathering.text
        self._saved = _saving(self._line, dictionaries, home)
        self._terms = _known_terms(gathering.tag, dictionaries, home)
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
        return "A term is not in the vocabulary, so the field has no $2.", nearest_terms(text, self._terms)


Rewording = FieldRewording | TermRewording


def _saving(line: str, dictionaries: Dictionaries, home: Path | None) -> Reword:
    """The checks that a field meets when it is edited in one record."""
    addition = Proposal(Job.MUSIC, "", Level.CERTAIN, "", Action.ADD_FIELD, tag=line[:3], after=line)
    return partial(saved_value, addition, dictionaries=dictionaries, home=home)


def _known_terms(tag: str, dictionaries: Dictionaries, home: Path | None) -> list[str]:
    if tag == "382":
        return medium_terms(dictionaries, home)
    if (vocabulary := VOCABULARIES.get(tag)) is None:
        return []
    ours = {term for (source, _), term in dictionaries.built(Lists).verified.items() if source == vocabulary}
    return sorted(ours | {term.heading for term in Vocabulary(home).terms(vocabulary) if term.heading})
