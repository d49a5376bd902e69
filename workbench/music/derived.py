"""A derived field, the grounds for it, and the proposal that would add it."""

from typing import NamedTuple

from workbench.music.candidates import Candidate
from workbench.music.facet import Facet
from workbench.proposal import Action, Job, Level, Proposal

_JOB, _ADD = Job.MUSIC, Action.ADD_FIELD


class Grounds(NamedTuple):
    """Why a field is derived, and how sure that is."""

    rule: str
    level: Level
    reason: str
    derived_from: tuple[str, ...] = ()

    def doubted(self, doubt: str) -> "Grounds":
        """`doubt` is a sentence on why the field deserves a look, or empty."""
        return Grounds(self.rule, Level.CHECK, f"{self.reason} {doubt}", self.derived_from) if doubt else self


class Derived(NamedTuple):
    field: Facet
    grounds: Grounds
    position: int  # the index of the source field


def addition(
    record: Candidate, field: Facet, grounds: Grounds, position: int, alternatives: tuple[str, ...] = ()
) -> Proposal:
    rule, level, reason, keys = grounds
    before = record.line(position)
    # By position, which is markedly faster than by name. The blanks are the subfield, its code, partial and notes.
    return Proposal(
        _JOB, rule, level, reason, _ADD, position, None, field.tag, "", before, field.line, None, alternatives, (), keys
    )


def replacement(record: Candidate, field: Facet, grounds: Grounds, position: int) -> Proposal:
    """`position` is that of the field replaced."""
    return addition(record, field, grounds, position)._replace(action=Action.REPLACE_FIELD)
