"""A derived field with the proposal that would add it."""

from collections.abc import Iterable
from typing import NamedTuple

from pymarc import Field, Indicators, Record, Subfield

from workbench.fieldline import to_line
from workbench.proposal import Action, Job, Level, Proposal


class Grounds(NamedTuple):
    """Where a field comes from, and how sure that is."""

    rule: str
    level: Level
    reason: str
    position: int  # the index of the source field
    materials: str = ""  # its $3, which the derived field bears too (1.2)
    derived_from: tuple[str, ...] = ()


class Derived(NamedTuple):
    field: Field
    proposal: Proposal


def derive(
    record: Record, grounds: Grounds, tag: str, subfields: Iterable[tuple[str, str]], indicators: str = "  "
) -> Derived:
    """Subfields with no text are left out."""
    filled = [Subfield(code, value) for code, value in [("3", grounds.materials), *subfields] if value]
    field = Field(tag, Indicators(*indicators), filled)
    proposal = Proposal(
        Job.MUSIC,
        grounds.rule,
        grounds.level,
        grounds.reason,
        Action.ADD_FIELD,
        field=grounds.position,
        tag=tag,
        before=to_line(record.fields[grounds.position]),
        after=to_line(field),
        derived_from=grounds.derived_from,
    )
    return Derived(field, proposal)
