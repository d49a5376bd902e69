"""Terms as the dictionaries of music facets write them."""

import re
from typing import NamedTuple, TypeVar

from workbench.tables import Row

GENRE, AUDIENCE, CREATOR = "655", "385", "386"
VOCABULARIES = {GENRE: "lcgft", AUDIENCE: "lcdgt", CREATOR: "lcdgt"}
_COLUMNS = {"genres": GENRE, "audience": AUDIENCE, "creators": CREATOR}
_TERM = re.compile(r"([^$]*?[^$\s.?])\.?(\?)?(?:\s*\$2\s*([\w/-]+))?")

Key = TypeVar("Key")
Value = TypeVar("Value")


class FacetTerm(NamedTuple):
    tag: str
    text: str
    source: str  # the vocabulary it is said to be in
    is_doubtful: bool = False  # marked ? in its row


def genre(text: str) -> FacetTerm:
    return FacetTerm(GENRE, text, VOCABULARIES[GENRE])


ART_MUSIC = genre("Art music")
ARRANGEMENTS = genre("Arrangements (Music)")
CHAMBER_MUSIC = genre("Chamber music")
NOTATED_MUSIC = genre("Notated music")
SACRED_MUSIC = genre("Sacred music")
CHILDREN = FacetTerm(AUDIENCE, "Children", VOCABULARIES[AUDIENCE])
# Stands for the age group of 008/22, or else for Children (A.7).
JUVENILE = CHILDREN._replace(text="[juvenile]")


def cell_items(cell: str) -> tuple[str, ...]:
    return tuple(item for item in map(str.strip, cell.split("|")) if item) if cell else ()


def is_yes(row: Row, column: str) -> bool:
    answer = row.cells[column].lower()
    if answer not in ("yes", "no", ""):
        raise row.error(f"the {column} column is yes, no or empty")
    return answer == "yes"


def put_row(table: dict[Key, Value], key: Key, value: Value, row: Row) -> None:
    """For a table that is tried in order: a library's new row comes before ours, which may fit almost anything."""
    if row.local and key not in table:
        later = dict(table)
        table.clear()
        table.update({key: value} | later)
    table[key] = value


def row_terms(row: Row, placeholders: tuple[str, ...] = ()) -> tuple[FacetTerm, ...]:
    """The terms in whichever of the columns genres, audience and creators the table has."""
    terms = []
    for column, tag in _COLUMNS.items():
        for item in cell_items(row.cells.get(column, "")):
            if not (parts := _TERM.fullmatch(item)):
                raise row.error(f"“{item}” should be a term, alone or with its source: Unitarians $2 lcsh")
            term = FacetTerm(tag, parts[1], parts[3] or VOCABULARIES[tag], bool(parts[2]))
            if item.startswith("[") and term != JUVENILE and item not in placeholders:
                raise row.error(f"{item} has no meaning in the {column} column of this row")
            terms.append(term)
    return tuple(terms)
