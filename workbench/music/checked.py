"""A $2 is a claim: which of our places and demographic terms were checked against a list."""

from workbench.music.naco import naco
from workbench.tables import Dictionaries


def checked_terms(dictionaries: Dictionaries) -> frozenset[str]:
    """Comparison forms."""
    return frozenset(naco(row.cells["term"]) for row in dictionaries.rows("music/checked"))


def unchecked(term: str, vocabulary: str) -> str:
    return (
        f"“{term}” is from our model-compiled list, and was not checked against {vocabulary}. An import can verify it."
    )
