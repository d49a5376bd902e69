"""The side-by-side view is made of rows. A row has two cells, original and proposed, and a cell has runs of text."""

from enum import Enum, auto
from typing import NamedTuple

from pymarc import Field

from workbench.pinyin.text.edits import Extent
from workbench.proposal import Item, Proposal
from workbench.review.editing.editable_record import subfields_of
from workbench.ui.pane.wording import SIGNS, State, state_name, state_of


class Selectable(NamedTuple):
    """A selectable is what the reviewer can select: an item, or a subfield that has none and so no `key`."""

    key: str | None
    field: int | None
    subfield: int | None


class Tone(Enum):
    PLAIN = auto()
    QUIET = auto()  # unchanged, or meant only for machines, as $6 is
    DROPPED = auto()  # not in the export
    NOTE = auto()  # the program's own words, which are no part of the record


class Run(NamedTuple):
    """A run is the text of a subfield, or of one segment of a long subfield, with how it is to be drawn."""

    code: str
    text: str
    tone: Tone = Tone.PLAIN
    selectable: Selectable | None = None
    start: int = 0  # the offset of this segment in the original subfield
    tinted: bool = False  # whether it is converted, so that the original's syllables are tinted by category
    against: str | None = None  # the other side's text, if the differences from it are to be marked
    state: State | None = None
    doubts: tuple[Extent, ...] = ()  # the parts of the text that are in doubt


class Cell(NamedTuple):
    head: str = ""  # tag and indicators
    runs: tuple[Run, ...] = ()


class FieldRow(NamedTuple):
    original: Cell
    proposed: Cell
    field: int | None = None  # the source field that it shows
    joined: bool = False  # whether it continues the row above, with no line between them
    added: bool = False
    is_unchanged: bool = False  # whether it may be folded away
    is_fold: bool = False  # whether it stands for several unchanged rows, of which `field` is the last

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


def field_cell(field: Field, template: Run) -> Cell:
    """Return a field as a cell. Each run is a copy of `template`, with a subfield's code and text."""
    return Cell(head_of(field), tuple(template._replace(code=code, text=text) for code, text in subfields_of(field)))


def state_run(item: Item) -> Run:
    """Return a note of an item's state in a sign and in words, because a row has only one sign for all its items."""
    state = state_of(item)
    text = f"({SIGNS[state]}\u00a0{state_name(item).lower()})"
    return Run("", text, Tone.NOTE, selectable_of(item.proposal), state=state)


def with_differences(runs: tuple[Run, ...], other_runs: tuple[Run, ...]) -> tuple[Run, ...]:
    """Return `runs`, with each that the other side lacks set against the other side's subfield of the same code."""
    here, there = ([(run.code, run.text) for run in side] for side in (runs, other_runs))
    only_there = {code: text for code, text in there if (code, text) not in here}
    return tuple(
        run if (run.code, run.text) in there else run._replace(against=only_there.get(run.code, "")) for run in runs
    )
