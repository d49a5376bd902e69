"""An authority file's index holds its names and titles."""

import json
import sqlite3
from collections.abc import Iterable

from pymarc import Field, Record

from workbench import marc
from workbench.cjk.scripts import control_data
from workbench.errors import WorkbenchError
from workbench.pinyin.file_index import DELETED, IndexFormat, Source
from workbench.pinyin.names.keys import Name
from workbench.pinyin.names.name_or_title import heading_and_references, index_keys, letters

FORMAT_VERSION = 3  # an index of an earlier version is built again from its file

_NOT_ESTABLISHED = frozenset("bcdeg")  # 008/09: reference, subdivision and node label records
_KEPT_TAGS = ("001", "005", "008", "010", "1", "4")  # how the tags of the fields that a match rests on begin
_HEADING_TAGS = ("100", "110", "111", "130")
_TABLES = """
    CREATE TABLE records (
        id INTEGER PRIMARY KEY, identity TEXT, revised TEXT, number TEXT, heading TEXT, undifferentiated INTEGER,
        data BLOB
    );
    CREATE TABLE forms (exact TEXT, by_spelling TEXT, by_year TEXT, record INTEGER);
    CREATE TABLE bodies_and_titles (key TEXT, record INTEGER);
"""
_INDEXES = """
    CREATE INDEX records_identity ON records (identity);
    CREATE INDEX forms_exact ON forms (exact);
    CREATE INDEX forms_by_spelling ON forms (by_spelling);
    CREATE INDEX forms_by_year ON forms (by_year);
    CREATE INDEX bodies_and_titles_key ON bodies_and_titles (key);
"""


def index_in_memory(records: Iterable[bytes]) -> sqlite3.Connection:
    """Return an open index of authority records in the stored form, such as those that a project keeps."""
    database = sqlite3.connect(":memory:", check_same_thread=False)
    database.executescript(_TABLES)
    for position, data in enumerate(records, 1):
        _add(database, position, marc.parse(data), deleted=False)
    database.executescript(_INDEXES)
    return database


def _fill(database: sqlite3.Connection, source: Source) -> None:
    database.executescript(_TABLES)
    has_authorities = False
    for record in source:
        raw = marc.RawRecord(record.data)
        if raw.leader[6:7] != b"z":
            source.left_out["not authority records"] += 1
            continue
        has_authorities, deleted = True, chr(raw.leader[5]) in DELETED
        source.left_out["deleted"] += deleted
        if deleted or any(map(raw.has, _HEADING_TAGS)):
            _add(database, record.position, marc.parse(record.data), deleted)
    if not has_authorities:
        raise WorkbenchError(f"{source.path} holds no authority records (Leader/06 z) that can be read.")
    database.executescript(_INDEXES)


def _add(database: sqlite3.Connection, position: int, record: Record, deleted: bool) -> None:
    """Add an established record. A deleted record is kept without its names, so that it withdraws an older copy."""
    heading, coded = record.get("100"), control_data(record, "008")
    is_person = heading is not None and _is_name_alone(heading)
    body_or_title = heading_and_references(record)
    if not deleted and (not (is_person or body_or_title) or coded[9:10] in _NOT_ESTABLISHED):
        return
    name = Name.of(heading) if heading else Name(())
    lccn = next((number.strip() for field in record.get_fields("010") for number in field.get_subfields("a")), "")
    number = lccn or control_data(record, "001").strip()
    # Two systems' files may use the same 001 for different headings.
    own_form = letters(body_or_title[0].value()) if body_or_title else name.exact
    identity = lccn.replace(" ", "") or f"{number.replace(' ', '')} {own_form}"
    row = (position, identity, control_data(record, "005"), number, json.dumps(name.subfields), coded[32:33] == "b")
    database.execute("INSERT INTO records VALUES (?, ?, ?, ?, ?, ?, ?)", (*row, _without_notes(record)))
    if not deleted and body_or_title:
        keys = sorted(index_keys([body_or_title[0], *body_or_title[1]]))
        database.executemany("INSERT INTO bodies_and_titles VALUES (?, ?)", [(key, position) for key in keys])
    elif not deleted and name.letters:
        references = [Name.of(field) for field in record.get_fields("400") if _is_name_alone(field)]
        forms = [(form.exact, form.by_spelling, form.by_year, position) for form in (name, *references)]
        database.executemany("INSERT INTO forms VALUES (?, ?, ?, ?)", forms)


def _without_notes(record: Record) -> bytes:
    """Return the stored form of a record with only its numbers, codes, heading and references."""
    short = Record(fields=[field for field in record.fields if field.tag.startswith(_KEPT_TAGS)])
    short.leader = record.leader
    return marc.from_record(short)


def _is_name_alone(field: Field) -> bool:
    """Return whether the field stands for a person. With a title or a subdivision, it stands for a work or topic."""
    return not field.get_subfields(*"tkvxyz")


AUTHORITY_INDEX = IndexFormat("authority file", "authorities", FORMAT_VERSION, ("records", "forms"), _fill)
index_authorities = AUTHORITY_INDEX.index_of
