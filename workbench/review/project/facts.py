"""A fact is a named JSON value in a project, under a checksum."""

import json
import sqlite3
from typing import Any

from workbench.review.project.serialization import CorruptDataError, checksum, loads


def read_fact(db: sqlite3.Connection, name: str) -> Any:
    row = db.execute("SELECT value, checksum FROM facts WHERE name = ?", [name]).fetchone()
    if row and checksum(name, row[0]) != row[1]:
        raise CorruptDataError(f"what it holds as its {name} is not as it was saved")
    return loads(row[0]) if row else None


def put_fact(db: sqlite3.Connection, name: str, value: object) -> None:
    text = json.dumps(value)
    db.execute("INSERT OR REPLACE INTO facts VALUES (?, ?, ?)", [name, text, checksum(name, text)])
