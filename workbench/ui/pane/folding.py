"""Runs of fields that nothing changes are folded into one line each, so that what does change is in view."""

from collections.abc import Collection, Sequence
from itertools import groupby

from workbench.ui.pane.cells import Cell, FieldRow, Run, Tone

_MAX_TAGS = 12


def folded(rows: Sequence[FieldRow], opened: Collection[int | None]) -> list[FieldRow]:
    """Return the rows with each run of unchanged ones as one, unless it has a field that the reviewer has opened."""
    shown: list[FieldRow] = []
    for is_unchanged, group in groupby(rows, lambda row: row.is_unchanged):
        run = list(group)
        is_folded = is_unchanged and len(run) > 1 and not any(row.field in opened for row in run)
        shown += [_fold(run)] if is_folded else run
    return shown


def _fold(rows: Sequence[FieldRow]) -> FieldRow:
    tags = list(dict.fromkeys(row.original.head[:3] for row in rows if row.original.head))
    listed = " ".join(tags[:_MAX_TAGS]) + (" …" if len(tags) > _MAX_TAGS else "")
    return FieldRow(Cell("▸", (Run("", f"Unchanged: {listed}", Tone.NOTE),)), Cell(), rows[-1].field, is_fold=True)
