"""These functions read the kinds of cell that several music tables have."""

from enum import StrEnum
from typing import TypeVar

from workbench.tables import Row

Key = TypeVar("Key")
Value = TypeVar("Value")
Member = TypeVar("Member", bound=StrEnum)


def cell_items(cell: str) -> tuple[str, ...]:
    return tuple(filter(None, map(str.strip, cell.split("|")))) if cell else ()


def is_yes(row: Row, column: str) -> bool:
    answer = row.cells[column].lower()
    if answer not in ("yes", "no", ""):
        raise row.error(f"the {column} column is yes, no or empty")
    return answer == "yes"


def enum_cell(row: Row, column: str, default: Member) -> Member:
    try:
        return type(default)(row.cells[column].lower() or default)
    except ValueError:
        raise row.error(f"the {column} must be one of: {', '.join(type(default))}") from None


def put_local_first(table: dict[Key, Value], key: Key, value: Value, row: Row) -> None:
    """Add a row to a table that is tried in order. A library's new row goes first, since ours may fit anything."""
    if row.local and key not in table:
        later = dict(table)
        table.clear()
        table.update({key: value} | later)
    table[key] = value
