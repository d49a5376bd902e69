"""These functions make the rows of a field that the reviewer has corrected, added or deleted."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from workbench.errors import WorkbenchError
from workbench.fieldline import from_line
from workbench.proposal import Item
from workbench.review.corrections import LEADER_TAG
from workbench.ui.pane.cells import Cell, FieldRow, Run, Tone, field_cell, selectable_of, state_run, with_differences


def corrected_rows(
    rows: list[FieldRow], source_line: str, corrections: list[Item], has_proposals: bool = False
) -> list[FieldRow]:
    """Return the rows of a corrected field, compared with `source_line`, the field as it was read.

    If the rules propose further changes to the corrected field, its own `rows` follow underneath.
    """
    source = _line_cell(source_line, Run("", "")) if source_line else Cell()
    runs = tuple(run._replace(tinted=False, against=None, state=None) for row in rows for run in row.original.runs)
    whole, states = tuple(_join_segments(runs)), tuple(map(state_run, corrections))
    original = source._replace(runs=with_differences(source.runs, whole))
    if has_proposals:
        note = Cell("", (*states, states[0]._replace(text="The changes below start from your correction.")))
        return [FieldRow(original, note, rows[0].field), *(row._replace(joined=True) for row in rows)]
    proposed = Cell(rows[0].original.head, (*(with_differences(whole, source.runs) if source_line else whole), *states))
    return [FieldRow(original, proposed, rows[0].field, added=not source_line)]


def deleted_row(item: Item) -> FieldRow:
    before, template = item.proposal.before, Run("", "", selectable=selectable_of(item.proposal))
    dropped = _line_cell(before, template._replace(tone=Tone.DROPPED))
    return FieldRow(_line_cell(before, template), dropped._replace(runs=(*dropped.runs, state_run(item))))


def _line_cell(line: str, template: Run) -> Cell:
    if line.startswith(LEADER_TAG):
        return Cell(LEADER_TAG, (template._replace(text=line[4:]),))
    try:
        return field_cell(from_line(line), template)
    except WorkbenchError:  # a malformed source field may not parse from its line
        return Cell(line[:3], (template._replace(text=line[4:]),))


def _join_segments(runs: Sequence[Run]) -> Iterator[Run]:
    """Yield one run for each subfield, joining the segments into which a long one was cut."""
    starts = [index for index, run in enumerate(runs) if not run.start]
    for start, end in pairwise([*starts, len(runs)]):
        yield runs[start]._replace(text="".join(run.text for run in runs[start:end]), tone=Tone.PLAIN)
