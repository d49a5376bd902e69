"""What the Terms view's lists say."""

from collections import Counter

from workbench.fieldline import for_reading
from workbench.review.browse.terms import Fate, Gathering, Source


def term_cells(own: Gathering) -> tuple[str, ...]:
    return own.tag, own.text, f"{own.fates.total():,}", _standing(own.fates, own.became)


def source_cells(source: Source) -> tuple[str, ...]:
    return source_name(source.heading), f"{source.fates.total():,}", _standing(source.fates, Counter())


def source_name(heading: str) -> str:
    """A control field is given by its tag alone."""
    if len(heading) == 3:
        return f"a code in the {heading}"
    return for_reading(heading)


def _standing(fates: Counter[Fate], became: Counter[str]) -> str:
    """`70 applied, 7 changed to Jazz`"""
    names = {fate: str(fate) for fate in Fate if fates[fate]}
    if became:
        names[Fate.CHANGED] = f"changed to {', '.join(term for term, _ in became.most_common(2))}"
    return ", ".join(name if len(names) == 1 else f"{fates[fate]:,} {name}" for fate, name in names.items())
