"""This module finds a table by its name, among ours and a library's own, and keeps what is built from it."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import zip_longest
from pathlib import Path
from typing import Any, TypeVar, cast

from workbench.folders import is_file, shipped_folder
from workbench.local_data import LocalData, LocalTables
from workbench.tables.local_files import append_row, read_rows
from workbench.tables.rows import DictionaryError, Row

# Excel saves tab-separated text as .txt, and Notepad adds .txt to the name that it is given.
_LOCAL_ENDINGS = (".tsv", ".tsv.txt", ".txt", ".csv")
_TABLE_ENDINGS = (*_LOCAL_ENDINGS, ".xls", ".xlsx")

Built = TypeVar("Built")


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
        """Append a row to the library's own table, and return the file that has it."""
        if self.local_folder is None:
            raise DictionaryError("There is no folder for local dictionaries.")
        # The row must override all earlier ones, so it goes into the file that is read last.
        path = [self.local_folder / f"{name}.tsv", *self._local_paths(name)][-1]
        append_row(path, _column_names(_shipped_path(name)), cells)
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
            return [row for path in self._local_paths(name) for row in read_rows(path, columns)]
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


def _read_shipped_rows(path: Path, columns: Sequence[str]) -> list[Row]:
    """Return the rows of one of our own tables. These need no checks here, since a test makes them."""
    lines = enumerate(path.read_text(encoding="utf-8").splitlines(), 1)
    _header, *rows = [(number, line) for number, line in lines if line and line[0] != "#"]
    return [
        Row(dict(zip_longest(columns, line.split("\t"), fillvalue="")), path, number, False) for number, line in rows
    ]
