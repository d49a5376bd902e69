"""A reference file's index holds its books, its headings, and how often it has each phrase."""

import json
import sqlite3
from collections import Counter
from enum import StrEnum

from workbench import marc
from workbench.errors import WorkbenchError
from workbench.pinyin.file_index import DELETED, IndexFormat, Source
from workbench.pinyin.reference.contents import MAX_TITLES, NOT_CHINESE, Contents, ContentsReader
from workbench.pinyin.reference.keys import Keys
from workbench.pinyin.reference.lost_marks import LostMarks
from workbench.pinyin.selection import could_preselect
from workbench.tables import Dictionaries

FORMAT_VERSION = 1  # raise it when the tables or the making of keys change

_MAX_BOOKS = 20  # with one key. Only a title as common as "Poems" has more in one year
_PHRASES_IN_MEMORY = 200_000
_TABLES = """
    CREATE TABLE books (id INTEGER PRIMARY KEY, fields TEXT);
    CREATE TABLE book_keys (key TEXT, book INTEGER, PRIMARY KEY (key, book)) WITHOUT ROWID;
    CREATE TABLE headings (
        key TEXT, text TEXT, dates TEXT, characters TEXT, titles TEXT, notes TEXT, number TEXT, records INTEGER,
        PRIMARY KEY (key, text, dates)
    ) WITHOUT ROWID;
    CREATE TABLE phrases (key TEXT, sounds TEXT, times INTEGER, PRIMARY KEY (key, sounds)) WITHOUT ROWID;
"""
_ADD_HEADING = f"""
    INSERT INTO headings VALUES (?, ?, ?, ?, ?, ?, ?, 1) ON CONFLICT (key, text, dates) DO UPDATE SET
        records = records + 1,
        titles = CASE WHEN records < {MAX_TITLES} THEN titles || char(10) || excluded.titles ELSE titles END,
        characters = coalesce(nullif(characters, ''), excluded.characters),
        notes = coalesce(nullif(notes, ''), excluded.notes),
        number = coalesce(nullif(number, ''), excluded.number)
"""
_ADD_PHRASE = """
    INSERT INTO phrases VALUES (?, ?, ?) ON CONFLICT (key, sounds) DO UPDATE SET times = times + excluded.times
"""


class Table(StrEnum):
    """These are what can be looked up by a key. Projects store the values, with the rows that `QUERIES` give."""

    BOOKS = "books"
    HEADINGS = "headings"
    PHRASES = "phrases"


_TABLE_NAMES = ("book_keys", *Table)
QUERIES = {
    Table.BOOKS: f"SELECT fields FROM book_keys JOIN books ON id = book WHERE key = ? ORDER BY book LIMIT {_MAX_BOOKS}",
    Table.HEADINGS: "SELECT text, dates, characters, titles, notes, number, records FROM headings WHERE key = ?",
    Table.PHRASES: "SELECT sounds, times FROM phrases WHERE key = ?",
}


def _fill(database: sqlite3.Connection, source: Source) -> None:
    # Only the dictionaries that we ship are used, so that a library's own rows do not outdate the index.
    dictionaries = Dictionaries()
    reader, keys = dictionaries.cached(ContentsReader), dictionaries.cached(Keys)
    lost_marks = LostMarks(dictionaries)
    database.executescript(_TABLES)
    phrases: Counter[str] = Counter()
    read = used = 0
    for record in source:
        read += 1
        contents = _contents(record.data, reader, lost_marks)
        if contents.left_out_as:
            source.left_out[contents.left_out_as] += 1
            continue
        used += 1
        database.executemany(_ADD_HEADING, contents.headings)
        if contents.book_keys:
            fields = json.dumps(contents.book, ensure_ascii=False, separators=(",", ":"))
            database.execute("INSERT INTO books VALUES (?, ?)", (used, fields))
            database.executemany("INSERT INTO book_keys VALUES (?, ?)", [(key, used) for key in contents.book_keys])
        phrases.update(contents.phrases)
        if len(phrases) > _PHRASES_IN_MEMORY:
            _move_phrases(phrases, database, keys)
    _move_phrases(phrases, database, keys)
    if not read:
        raise WorkbenchError(f"{source.path} holds no MARC records that can be read.")
    if mark := lost_marks.in_file():
        database.executescript("".join(f"DELETE FROM {table};" for table in _TABLE_NAMES))
        cause = f"its pinyin seems to have been converted from Wade-Giles that had lost its {mark}"
        source.warnings.append(f"{source.path} is not used as a reference: {cause}.")
    elif not used:
        source.warnings.append(f"{source.path} has no record in pinyin, so it is of no use as a reference.")


def _contents(data: bytes, reader: ContentsReader, lost_marks: LostMarks) -> Contents:
    raw = marc.RawRecord(data)
    if chr(raw.leader[5]) in DELETED:
        return Contents(left_out_as="deleted")
    if raw.leader[6:7] == b"z":
        return reader.of_authority(marc.parse(data))
    # Most of a general catalog is passed over without being parsed.
    is_chinese = could_preselect(raw) or (raw.has("987") and chr(raw.leader[6]) not in marc.NOT_BIBLIOGRAPHIC)
    return reader.of_book(marc.parse(data), lost_marks) if is_chinese else Contents(left_out_as=NOT_CHINESE)


def _move_phrases(phrases: Counter[str], database: sqlite3.Connection, keys: Keys) -> None:
    """Add the counts to the index, in its own order since that is quickest, and forget them."""
    rows = sorted((keys.of_sounds(sounds.split()), sounds, times) for sounds, times in phrases.items())
    database.executemany(_ADD_PHRASE, rows)
    phrases.clear()


REFERENCE_INDEX = IndexFormat("reference file", "reference", FORMAT_VERSION, _TABLE_NAMES, _fill)
