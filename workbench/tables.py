"""The dictionaries are commented TSV tables that ship with the product, and to which a library can add rows."""

import codecs
import csv
import os
import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import zip_longest
from pathlib import Path
from typing import Any, NamedTuple, TypeVar, cast

from workbench.errors import WorkbenchError
from workbench.folders import is_file, shipped_folder
from workbench.local_data import LocalData, LocalTables
from workbench.safe_writing import safe_output

FORMAT_VERSION = 1
# Excel saves tab-separated text as .txt, and Notepad adds .txt to the name that it is given.
_LOCAL_ENDINGS = (".tsv", ".tsv.txt", ".txt", ".csv")
_TABLE_ENDINGS = (*_LOCAL_ENDINGS, ".xls", ".xlsx")
_FORMAT_LINE = re.compile(r"#\s*format:?\s*(\d+)", re.IGNORECASE)
# These bytes rule out Windows-1252: UTF-8's pairs, and the long runs that Chinese code pages make.
_NOT_WESTERN = re.compile(rb"[\xc2-\xcc][\x80-\x90\x98-\x9f\xa1-\xbf]|\xe2\x80[\x80-\xbf]|[\x80-\xff]{4}")
# People give these names to columns when they do not use ours.
_ALIASES = {"wade-giles", "wade giles", "old", "new", "from", "to", "original", "replacement", "notes", "comment"}
_OPENING_QUOTE = re.compile('(?:^|[\t;,])"')
_CONTROL = re.compile("[\0-\x08\x0e-\x1f]")

Built = TypeVar("Built")


class DictionaryError(WorkbenchError):
    """A dictionary has a mistake. The message names the file and the line."""


class Row(NamedTuple):
    cells: dict[str, str]  # by column name; trimmed, composed (NFC), empty where left out
    path: Path
    line: int
    local: bool  # the row is the library's own

    def error(self, cause: str) -> DictionaryError:
        return DictionaryError(f"{self.path}, line {self.line}: {cause}")


class Dictionaries:
    """This class finds tables by name, such as `pinyin/places`. A library's rows follow ours and override them."""

    def __init__(self, home: Path | None = None, local_data: LocalData | None = None) -> None:
        """Take the library's rows from the data folder `home`, unless `local_data` has a project's copy of them."""
        self.local_folder = home / "dictionaries" if home else None
        self.local_data = local_data
        self._cache: dict[Callable[..., Any], Any] = {}

    def rows(self, name: str) -> list[Row]:
        path = _shipped_path(name)
        columns = _column_names(path)
        return [*_read_shipped_rows(path, columns), *self._local_rows(name, columns)]

    def local_tables(self) -> LocalTables:
        """Return the library's own rows. A table that cannot be read is left out, and stops any rule that needs it."""
        tables = {}
        for name in _table_names():
            with suppress(DictionaryError):
                if rows := self._local_rows(name, _column_names(_shipped_path(name))):
                    tables[name] = [{column: cell for column, cell in row.cells.items() if cell} for row in rows]
        return tables

    def cached(self, build: Callable[["Dictionaries"], Built]) -> Built:
        """Return `build(self)`. The result is cached for each `build` function until `clear_cache` is called."""
        if build not in self._cache:
            self._cache[build] = build(self)
        return cast(Built, self._cache[build])

    def add_local(self, name: str, cells: dict[str, str]) -> Path:
        """Append a row to the library's own table, keeping that file's delimiter and order of columns.

        The file gains any column that the row needs.
        """
        if self.local_folder is None:
            raise DictionaryError("There is no folder for local dictionaries.")
        columns = _column_names(_shipped_path(name))
        # The row must override all earlier ones, so it goes into the file that is read last.
        if paths := self._local_paths(name):
            path, lines = paths[-1], _read_text(paths[-1]).splitlines()
        else:
            path, lines = self.local_folder / f"{name}.tsv", [f"# format: {FORMAT_VERSION}", "\t".join(columns)]
        delimiter, order, header = _find_header(lines, columns)
        if missing := [column for column, cell in cells.items() if cell and column not in order]:
            lines[header - 1] = delimiter.join([lines[header - 1], *missing])
        row = delimiter.join(_quote_cell(cells.get(column, ""), delimiter) for column in (*order, *missing))
        with suppress(OSError):  # safe_output below reports the problem
            path.parent.mkdir(parents=True, exist_ok=True)
        with safe_output(path) as file:
            # The byte-order mark makes Excel and Notepad read it as UTF-8.
            file.write(os.linesep.join([*lines, row, ""]).encode("utf-8-sig"))
        self.clear_cache()
        return path

    def clear_cache(self) -> None:
        """Clear the cache of everything that was built from the tables, because their files may have changed."""
        self._cache.clear()

    def unused_table_warnings(self) -> list[str]:
        """Return a warning for each of the library's tables that is not read, because of its name or folder."""
        if self.local_folder is None:
            return []
        used = {path for name in _table_names() for path in self._local_paths(name)}
        tables = (path for path in self.local_folder.rglob("*") if path.name.lower().endswith(_TABLE_ENDINGS))
        advice = "is not used: give it the folder and name of one of ours, such as pinyin/phrases.tsv."
        return [f"{path} {advice}" for path in sorted(tables) if path not in used]

    def _local_rows(self, name: str, columns: Sequence[str]) -> list[Row]:
        if self.local_data is None or self.local_data.tables is None:
            return [row for path in self._local_paths(name) for row in _read_local_rows(path, columns)]
        blank, path = dict.fromkeys(columns, ""), Path(f"The project's copy of {name}")
        rows = enumerate(self.local_data.tables.get(name, ()), 1)
        return [Row({**blank, **cells}, path, number, local=True) for number, cells in rows]

    def _local_paths(self, name: str) -> list[Path]:
        if self.local_folder is None:
            return []
        return [path for ending in _LOCAL_ENDINGS if is_file(path := self.local_folder / (name + ending))]


def _table_names() -> list[str]:
    root = shipped_folder("dictionaries")
    return sorted(path.relative_to(root).with_suffix("").as_posix() for path in root.rglob("*.tsv"))


def _shipped_path(name: str) -> Path:
    return shipped_folder("dictionaries") / f"{name}.tsv"


def _column_names(path: Path) -> list[str]:
    with path.open(encoding="utf-8") as table:
        return next(line for line in table if line.strip() and not line.startswith("#")).rstrip("\n").split("\t")


def _read_text(path: Path) -> str:
    """Return a table's text, composed, in whichever encoding Excel or Notepad saved it."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise DictionaryError(f"{path} cannot be read: {error.strerror}") from error
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif b"\0" in data[:2]:
        encodings = ["utf-16-be" if data[0] == 0 else "utf-16-le"]
    else:
        encodings = ["utf-8-sig"] if _NOT_WESTERN.search(data) else ["utf-8-sig", "cp1252"]
    for encoding in encodings:
        with suppress(UnicodeDecodeError):
            if "\0" not in (text := data.decode(encoding)):
                return unicodedata.normalize("NFC", text)
    raise DictionaryError(f"{path} is not text in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8.")


def _split_cells(line: str, delimiter: str) -> list[str]:
    line = line.replace("\xa0", " ")  # as pasted from a web page
    reader = csv.reader([line], delimiter=delimiter, skipinitialspace=True)
    return [cell.strip() for cell in (next(reader) if '"' in line else line.split(delimiter))]


def _quote_cell(cell: str, delimiter: str) -> str:
    return '"' + cell.replace('"', '""') + '"' if '"' in cell or delimiter in cell else cell


def _find_header(lines: Sequence[str], columns: Sequence[str]) -> tuple[str, Sequence[str], int]:
    """Return the delimiter, the order of the columns and the header's line number, which is 0 if there is none."""
    first = next((number for number, line in enumerate(lines, 1) if line.strip() and line[0] != "#"), 0)
    for number, line in enumerate(lines, 1):
        for delimiter in "\t;,":
            names = [cell.lower() for cell in _split_cells(line, delimiter)]
            named = set(names) - {""}
            # A misspelt name among them is still a header, and must not pass for a row.
            if columns[0] in named and (named <= set(columns) or (number == first and names[0] in columns)):
                return delimiter, names, number
    # Other names for the columns make a header too. Taken for a row, it would turn a note into a value.
    for number, line in enumerate(lines[first - 1 : first + 1], first) if first else ():
        for delimiter in "\t;,":
            names = [cell.lower() for cell in _split_cells(line, delimiter)]
            known = [name for name in names if name in columns or name in _ALIASES]
            if len(known) > 1 or (delimiter == "\t" and set(names[1:]) & set(columns)):
                return delimiter, names, number
        if "\t" in line.strip():
            break
    return "\t", columns, 0


def _check_lines(path: Path, lines: Sequence[str]) -> None:
    for number, line in enumerate(lines, 1):
        if len(line) > csv.field_size_limit():
            cause = "it is too long to be a row"
        elif _CONTROL.search(line):
            cause = "it holds a control character"
        elif line.count('"') % 2 and _OPENING_QUOTE.search(line) and not line.startswith("#"):
            cause = "a quoted cell is not closed; a cell holds one line"
        else:
            continue
        raise Row({}, path, number, local=True).error(cause)


def _read_shipped_rows(path: Path, columns: Sequence[str]) -> list[Row]:
    """Return the rows of one of our own tables. These need no checks here, since a test makes them."""
    lines = enumerate(path.read_text(encoding="utf-8").splitlines(), 1)
    _header, *rows = [(number, line) for number, line in lines if line and line[0] != "#"]
    return [
        Row(dict(zip_longest(columns, line.split("\t"), fillvalue="")), path, number, False) for number, line in rows
    ]


def _read_local_rows(path: Path, columns: Sequence[str]) -> Iterator[Row]:
    """Yield the rows of a library's table, less comments and the header. Raise DictionaryError at the first mistake."""
    lines = _read_text(path).splitlines()
    _check_lines(path, lines)
    delimiter, order, header = _find_header(lines, columns)
    unnamed = [index for index, name in enumerate(order) if not name]
    for number, line in enumerate(lines, 1):
        cells = _split_cells(line, delimiter)
        by_name = {name: cell for name, cell in zip(order, cells, strict=False) if name}
        row = Row(dict.fromkeys(columns, "") | by_name, path, number, local=True)
        if cells[0].startswith("#"):
            if (stated := _FORMAT_LINE.match(cells[0])) and int(stated[1]) > FORMAT_VERSION:
                raise row.error(f"format {stated[1]} is from a newer release of MARC Workbench")
        elif number < header and sum(map(bool, cells)) > 1:
            raise row.error("this row stands above the column names")
        elif number == header and (unknown := [name for name in order if name and name not in columns]):
            raise row.error(f'there is no column "{unknown[0]}"; the columns are {", ".join(columns)}')
        elif number > header and any(cells):
            if any(cells[len(order) :]) or any(cells[index] for index in unnamed if index < len(cells)):
                raise row.error(f"too many cells; the columns are {', '.join(columns)}")
            if not row.cells[columns[0]]:
                raise row.error(f"the {columns[0]} column is empty")
            yield row
