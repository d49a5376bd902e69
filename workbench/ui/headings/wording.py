"""These functions word the cells and labels of the Headings page."""

from collections.abc import Sequence
from typing import Any

from workbench.review.browse.headings import HeadingList, HeadingRow, Occurrence
from workbench.review.headings import Kind
from workbench.review.status import ItemState
from workbench.ui.pane.wording import percent
from workbench.ui.widgets.messages import format_count

KIND_NAMES = {
    "": "All kinds",
    Kind.PERSON: "Persons",
    Kind.BODY: "Bodies, publishers",
    Kind.SERIES: "Series",
    Kind.WORK: "Uniform titles",
}


def heading_cells(columns: Sequence[Any]) -> tuple[str, ...]:
    row = HeadingRow(*columns)
    is_imprint = {row.first_tag, row.last_tag} <= {"260", "264", "533"}
    kind = "publisher" if is_imprint and row.heading.kind is Kind.BODY else row.heading.kind
    if row.waiting:
        status = "open" if row.waiting == row.occurrences else f"{row.waiting:,} open"
    else:
        status = row.decision or ("decided" if row.decided else "put aside")
    likelihood = "" if row.likelihood is None else percent(row.likelihood)
    return row.name, kind, f"{row.occurrences:,}", likelihood, status


def occurrence_cells(occurrence: Occurrence) -> tuple[str, ...]:
    state = "to check" if occurrence.state == ItemState.TO_CHECK else occurrence.state
    status = "put aside" if occurrence.is_aside else occurrence.typed or state
    return occurrence.title or "(no title)", occurrence.tag, status


def list_title(listed: HeadingList, is_narrowed: bool) -> str:
    if not listed.rows:
        return "No heading matches" if is_narrowed else "No heading is in doubt in this batch"
    return f"{listed.waiting:,} of {format_count(len(listed.rows), 'heading')} still open"


def amount_text(occurrences: Sequence[Occurrence]) -> str:
    records = len({occurrence.record for occurrence in occurrences})
    return f"{format_count(len(occurrences), 'subfield')} in {format_count(records, 'record')}"
