"""Dictionaries: commented TSV tables, shipped with the product and added to by a library's own."""

import codecs
import csv
import os
import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple, TypeVar, cast

from workbench.errors import WorkbenchError
from workbench.folders import shipped
from workbench.safe_writing import safe_output

FORMAT_VERSION = 1
# Excel saves tab-separated text as .txt, and Notepad adds .txt to the name that it is given.
LOCAL_ENDINGS = (".tsv", ".tsv.txt", ".txt", ".csv")
_TABLE_ENDINGS = (*LOCAL_ENDINGS, ".xls", ".xlsx")
_FORMAT_LINE = re.compile(r"#\s*format:?\s*(\d+)", re.IGNORECASE)
# Western text has neither UTF-8's pairs of bytes, nor the long runs that Chinese code pages make.
_NOT_WESTERN = re.compile(rb"[\xc2-\xcc][\x80-\x90\x98-\x9f\xa1-\xbf]|\xe2\x80[\x80-\xbf]|[\x80-\xff]{4}")
# What people call columns when they do not use our names.
_HEADINGS = {"wade-giles", "wade giles", "old", "new", "from", "to", "original", "replacement", "notes", "comment"}
_OPENING_QUOTE = re.compile('(?:^|[\t;,])"')
_CONTROL = re.compile("[\0-\x08\x0e-\x1f]")

Built = TypeVar("Built")


class DictionaryError(WorkbenchError):
    """A mistake in a dictionary, named by file and line."""


class Row(NamedTuple):
    cells: dict[str, str]  # by column name; trimmed, composed (NFC), empty where left out
    path: Path
    line: int
    local: bool

    def error(self, cause: str) -> DictionaryError:
        return DictionaryError(f"{self.path}, line {self.line}: {cause}")


class Dictionaries:
    """Finds tables by name (`pinyin/places`). A library's rows follow ours, so that they override them."""

    def __init__(self, home: Path | None = None) -> None:
        self.local_folder = home / "dictionaries" if home else None
        self._built: dict[Callable[..., Any], Any] = {}

    def rows(self, name: str) -> list[Row]:
        path = _shipped_path(name)
        columns = _columns(path)
        rows = list(_read(path, columns, local=False))
        for local in self._local_paths(name):
            rows.extend(_read(local, columns, local=True))
        return rows

    def built(self, build: Callable[["Dictionaries"], Built]) -> Built:
        """What `build` makes of these tables, made once."""
        if build not in self._built:
            self._built[build] = build(self)
        return cast(Built, self._built[build])

    def add_local(self, name: str, cells: dict[str, str]) -> Path:
        """Append a row to the library's own table, in the form that file is saved in."""
        if self.local_folder is None:
            raise DictionaryError("There is no folder for local dictionaries.")
        columns = _columns(_shipped_path(name))
        path = self.local_folder / f"{name}.tsv"
        fresh = f"# format: {FORMAT_VERSION}\n" + "\t".join(columns) + "\n"
        text = _decode(path) if path.exists() else fresh
        delimiter, order, _ = _layout(text.splitlines(), columns)
        if lacking := [column for column, cell in cells.items() if cell and column not in (*order, "note")]:
            raise DictionaryError(f'{path} has no column "{lacking[0]}". Add it to the column names.')
        row = delimiter.join(_quoted(cells.get(column, ""), delimiter) for column in order)
        with suppress(OSError):  # safe_output says what is wrong
            path.parent.mkdir(parents=True, exist_ok=True)
        with safe_output(path) as file:
            # The byte-order mark makes Excel and Notepad read it as UTF-8.
            file.write(os.linesep.join([*text.splitlines(), row, ""]).encode("utf-8-sig"))
        self.forget()
        return path

    def forget(self) -> None:
        """The files may have changed."""
        self._built.clear()

    def strays(self) -> list[str]:
        """A warning for each of the library's tables that is not read, because of its name or folder."""
        if self.local_folder is None:
            return []
        ours = shipped("dictionaries")
        names = [path.relative_to(ours).with_suffix("").as_posix() for path in ours.rglob("*.tsv")]
        read = {path for name in names for path in self._local_paths(name)}
        tables = (path for path in self.local_folder.rglob("*") if path.name.lower().endswith(_TABLE_ENDINGS))
        advice = "is not used: give it the folder and name of one of ours, such as pinyin/phrases.tsv."
        return [f"{path} {advice}" for path in sorted(tables) if path not in read]

    def _local_paths(self, name: str) -> list[Path]:
        if self.local_folder is None:
            return []
        return [path for ending in LOCAL_ENDINGS if (path := self.local_folder / (name + ending)).is_file()]


def _shipped_path(name: str) -> Path:
    return shipped("dictionaries") / f"{name}.tsv"


def _columns(path: Path) -> list[str]:
    with path.open(encoding="utf-8") as table:
        return next(line for line in table if line.strip() and not line.startswith("#")).rstrip("\n").split("\t")


def _decode(path: Path) -> str:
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


def _cells(line: str, delimiter: str) -> list[str]:
    line = line.replace("\xa0", " ")  # as pasted from a web page
    parts = (
        next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)) if '"' in line else line.split(delimiter)
    )
    return [part.strip() for part in parts]


def _quoted(cell: str, delimiter: str) -> str:
    return '"' + cell.replace('"', '""') + '"' if '"' in cell or delimiter in cell else cell


def _layout(lines: Sequence[str], columns: Sequence[str]) -> tuple[str, Sequence[str], int]:
    """The delimiter, the order of the columns and the header's line number (0 when there is none)."""
    first = next((number for number, line in enumerate(lines, 1) if line.strip() and line[0] != "#"), 0)
    for number, line in enumerate(lines, 1):
        for delimiter in "\t;,":
            names = [cell.lower() for cell in _cells(line, delimiter)]
            named = set(names) - {""}
            # A misspelt name among them is still a header, and must not pass for a row.
            if columns[0] in named and (named <= set(columns) or (number == first and names[0] in columns)):
                return delimiter, names, number
    # Other names for the columns make a header too. Taken for a row, it would put a note in the place of a value.
    for number, line in enumerate(lines[first - 1 : first + 1], first) if first else ():
        for delimiter in "\t;,":
            names = [cell.lower() for cell in _cells(line, delimiter)]
            known = [name for name in names if name in columns or name in _HEADINGS]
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


def _read(path: Path, columns: Sequence[str], local: bool) -> Iterator[Row]:
    lines = _decode(path).splitlines()
    if local:
        _check_lines(path, lines)
    delimiter, order, header = _layout(lines, columns)
    blank, unnamed = dict.fromkeys(columns, ""), [place for place, name in enumerate(order) if not name]
    for number, line in enumerate(lines, 1):
        # Our own tables are never quoted, so a quotation mark in them is text.
        cells = _cells(line, delimiter) if local else [*map(str.strip, line.split("\t"))]
        row = Row(blank.copy(), path, number, local)
        row.cells.update(zip(order, cells, strict=False))
        row.cells.pop("", None)
        if cells[0].startswith("#"):
            if (stated := _FORMAT_LINE.match(cells[0])) and int(stated[1]) > FORMAT_VERSION:
                raise row.error(f"format {stated[1]} is from a newer release of MARC Workbench")
        elif number < header and sum(map(bool, cells)) > 1:
            raise row.error("this row stands above the column names")
        elif number == header and (unknown := [name for name in order if name and name not in columns]):
            raise row.error(f'there is no column "{unknown[0]}"; the columns are {", ".join(columns)}')
        elif number > header and any(cells):
            if any(cells[len(order) :]) or any(cells[place] for place in unnamed if place < len(cells)):
                raise row.error(f"too many cells; the columns are {', '.join(columns)}")
            if not row.cells[columns[0]]:
                raise row.error(f"the {columns[0]} column is empty")
            yield row
