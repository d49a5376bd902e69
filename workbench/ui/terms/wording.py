"""These functions word the cells of the Terms page."""

from collections import Counter

from workbench.fieldline import for_display
from workbench.review.browse.terms import Source, TermRow, TermStatus


def term_cells(term_row: TermRow) -> tuple[str, ...]:
    return (
        term_row.tag,
        term_row.text,
        f"{term_row.statuses.total():,}",
        _status_text(term_row.statuses, term_row.became),
    )


def source_cells(source: Source) -> tuple[str, ...]:
    return source_name(source.heading), f"{source.statuses.total():,}", _status_text(source.statuses, Counter())


def source_name(heading: str) -> str:
    """Return a source heading as the reviewer sees it. A control field is stored as its bare tag."""
    if len(heading) == 3:
        return f"a code in the {heading}"
    return for_display(heading)


def _status_text(statuses: Counter[TermStatus], replacements: Counter[str]) -> str:
    """Return how a term's uses stand, such as "70 applied, 7 changed to Jazz"."""
    names = {status: str(status) for status in TermStatus if statuses[status]}
    if replacements:
        names[TermStatus.CHANGED] = f"changed to {', '.join(term for term, _ in replacements.most_common(2))}"
    return ", ".join(name if len(names) == 1 else f"{statuses[status]:,} {name}" for status, name in names.items())
