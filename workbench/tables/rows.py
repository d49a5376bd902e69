"""A row of a table knows where it came from, so that a mistake in it can be named."""

from pathlib import Path
from typing import NamedTuple

from workbench.errors import WorkbenchError


class DictionaryError(WorkbenchError):
    """A dictionary has a mistake. The message names the file and the line."""


class Row(NamedTuple):
    cells: dict[str, str]  # by column name; trimmed, composed (NFC), empty where left out
    path: Path
    line: int
    local: bool  # the row is the library's own

    def error(self, cause: str) -> DictionaryError:
        return DictionaryError(f"{self.path}, line {self.line}: {cause}")
