"""Only some of our places and demographic terms were checked against a published list. A reason tells of the rest."""

from workbench.music.naco import naco
from workbench.tables import Dictionaries


def checked_terms(dictionaries: Dictionaries) -> frozenset[str]:
    """Return the comparison forms of those of our places and demographic terms that were checked against a list."""
    return frozenset(naco(row.cells["term"]) for row in dictionaries.rows("music/checked"))


def unchecked_remark(term: str, source: str) -> str:
    return f"“{term}” is from our model-compiled list, and was not checked against {source}. An import can verify it."
