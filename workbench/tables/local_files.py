"""This module reads and adds to a library's own tables, in whatever form a spreadsheet or an editor saved them."""

import codecs
import csv
import os
import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from workbench.folders import is_file
from workbench.safe_writing import safe_output
from workbench.tables.rows import DictionaryError, Row

FORMAT_VERSION = 1
_FORMAT_LINE = re.compile(r"#\s*format:?\s*(\d+)", re.IGNORECASE)
# These bytes rule out Windows-1252: UTF-8's pairs, and the long runs that Chinese code pages make.
_NOT_WESTERN = re.compile(rb"[\xc2-\xcc][\x80-\x90\x98-\x9f\xa1-\xbf]|\xe2\x80[\x80-\xbf]|[\x80-\xff]{4}")
# People give these names to columns when they do not use ours.
_ALIASES = {"wade-giles", "wade giles", "old", "new", "from", "to", "original", "replacement", "notes", "comment"}
_OPENING_QUOTE = re.compile('(?:^|[\t;,])"')
_CONTROL = re.compile("[\0-\x08\x0e-\x1f]")


def read_rows(path: Path, columns: Sequence[str]) -> Iterator[Row]:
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


def append_row(path: Path, columns: Sequence[str], cells: dict[str, str]) -> None:
    """Add a row to a file, in its delimiter and order of columns. It gains any column that the row needs."""
    lines = _read_text(path).splitlines() if is_file(path) else [f"# format: {FORMAT_VERSION}", "\t".join(columns)]
    delimiter, order, header = _find_header(lines, columns)
    if missing := [column for column, cell in cells.items() if cell and column not in order]:
        lines[header - 1] = delimiter.join([lines[header - 1], *missing])
    row = delimiter.join(_quote_cell(cells.get(column, ""), delimiter) for column in (*order, *missing))
    with suppress(OSError):  # safe_output below reports the problem
        path.parent.mkdir(parents=True, exist_ok=True)
    with safe_output(path) as file:
        # The byte-order mark makes Excel and Notepad read it as UTF-8.
        file.write(os.linesep.join([*lines, row, ""]).encode("utf-8-sig"))


def _read_text(path: Path) -> str:
    """Return a table's text, composed, in whichever encoding Excel or Notepad saved it."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise DictionaryError(f"{path} cannot be read: {error.strerror}") from error
    # Format 1 allows each of these encodings, and a library's stored tables must open in every release.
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
