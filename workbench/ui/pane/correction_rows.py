"""The rows of a field that a reviewer has corrected, added or deleted."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from workbench.errors import WorkbenchError
from workbench.fieldline import from_line
from workbench.proposal import Item
from workbench.review.corrections import LEADER_TAG
from workbench.ui.pane.cells import Cell, FieldRow, Run, Tone, field_cell, marked_against, selectable_of, verdict_of


def corrected_rows(
    rows: list[FieldRow], was: str, corrections: list[Item], is_proposed: bool = False
) -> list[FieldRow]:
    """A corrected field's rows, set against the field as it came. If the rules change it further, that follows."""
    source = _line_cell(was, Run("", "")) if was else Cell()
    now = tuple(run._replace(tinted=False, against=None, state=None) for row in rows for run in row.original.runs)
    whole, verdicts = tuple(_joined_passages(now)), tuple(map(verdict_of, corrections))
    original = source._replace(runs=marked_against(source.runs, whole))
    if is_proposed:
        note = Cell("", (*verdicts, verdicts[0]._replace(text="The rules work from the line below.")))
        return [FieldRow(original, note, rows[0].field), *(row._replace(joined=True) for row in rows)]
    proposed = Cell(rows[0].original.head, (*(marked_against(whole, source.runs) if was else whole), *verdicts))
    return [FieldRow(original, proposed, rows[0].field, added=not was)]


def deleted_row(item: Item) -> FieldRow:
    before, model = item.proposal.before, Run("", "", place=selectable_of(item.proposal))
    struck = _line_cell(before, model._replace(tone=Tone.STRUCK))
    return FieldRow(_line_cell(before, model), struck._replace(runs=(*struck.runs, verdict_of(item))))


def _line_cell(line: str, model: Run) -> Cell:
    if line.startswith(LEADER_TAG):
        return Cell(LEADER_TAG, (model._replace(text=line[4:]),))
    try:
        return field_cell(from_line(line), model)
    except WorkbenchError:  # a source field may be too odd to be read back from its line
        return Cell(line[:3], (model._replace(text=line[4:]),))


def _joined_passages(runs: Sequence[Run]) -> Iterator[Run]:
    starts = [number for number, run in enumerate(runs) if not run.start]
    for start, end in pairwise([*starts, len(runs)]):
        yield runs[start]._replace(text="".join(run.text for run in runs[start:end]), tone=Tone.PLAIN)
