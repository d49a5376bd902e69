"""What the rows of the side-by-side view are made of."""

from enum import Enum, auto
from typing import NamedTuple

from pymarc import Field

from workbench.proposal import Item, Proposal
from workbench.review.editing.draft import subfields_of
from workbench.ui.pane.wording import SIGNS, State, state_name, state_of


class Selectable(NamedTuple):
    """What the reviewer can select: an item, or a subfield that has none."""

    key: str | None
    field: int | None
    subfield: int | None


class Tone(Enum):
    PLAIN = auto()
    QUIET = auto()  # unchanged, or only there for machines
    STRUCK = auto()  # not in the export
    NOTE = auto()  # our words, not the record's


class Run(NamedTuple):
    """A subfield, or one passage of a long one."""

    code: str
    text: str
    tone: Tone = Tone.PLAIN
    place: Selectable | None = None
    start: int = 0  # of this passage in the original subfield
    tinted: bool = False  # by MXTXT category
    against: str | None = None  # the other side's text, where differences are to be marked
    state: State | None = None


class Cell(NamedTuple):
    head: str = ""  # tag and indicators
    runs: tuple[Run, ...] = ()


class FieldRow(NamedTuple):
    original: Cell
    proposed: Cell
    field: int | None = None  # the source field that it shows
    joined: bool = False  # belongs with the row above
    added: bool = False

    @property
    def runs(self) -> tuple[Run, ...]:
        return self.original.runs + self.proposed.runs

    @property
    def state(self) -> State | None:
        return min((run.state for run in self.proposed.runs if run.state), default=None)


def selectable_of(proposal: Proposal) -> Selectable:
    return Selectable(proposal.key, proposal.field, proposal.subfield)


def head_of(field: Field) -> str:
    if field.is_control_field():
        return field.tag
    return f"{field.tag} " + f"{field.indicator1}{field.indicator2}".replace(" ", "#")


def field_cell(field: Field, model: Run) -> Cell:
    return Cell(head_of(field), tuple(model._replace(code=code, text=text) for code, text in subfields_of(field)))


def verdict_of(item: Item) -> Run:
    """In a sign and in words, since a row has one sign for all its subfields."""
    state = state_of(item)
    return Run(
        "", f"({SIGNS[state]}\u00a0{state_name(item).lower()})", Tone.NOTE, selectable_of(item.proposal), state=state
    )


def marked_against(runs: tuple[Run, ...], others: tuple[Run, ...]) -> tuple[Run, ...]:
    own, theirs = ([(run.code, run.text) for run in side] for side in (runs, others))
    displaced = {code: text for code, text in theirs if (code, text) not in own}
    return tuple(
        run if (run.code, run.text) in theirs else run._replace(against=displaced.get(run.code, "")) for run in runs
    )
