"""A pytest plugin that keeps the tests that meet the system: files, locks, processes and the window.

They are known by what they ask for and not by where they are, so a new or moved test needs no entry here.
"""

import inspect
import re
from functools import cache
from pathlib import Path

import pytest
from pytestqt.qtbot import QtBot

_FIXTURES = {"tmp_path", "tmp_path_factory", "home", "qtbot", "qapp"}
_MODULES = re.compile(r"^\s*(?:from|import) (?:subprocess|multiprocessing|tempfile|filelock)\b", re.MULTILINE)


def pytest_configure() -> None:
    """Under Wine, a wait that pytest-qt allows five seconds can take far longer."""
    for wait in (QtBot.waitUntil, QtBot.waitSignal):
        assert wait.__kwdefaults__
        wait.__kwdefaults__["timeout"] = 60_000


def pytest_collection_modifyitems(config: pytest.Config, items: list[pytest.Item]) -> None:
    config.hook.pytest_deselected(items=[item for item in items if not _meets_system(item)])
    items[:] = filter(_meets_system, items)


def _meets_system(item: pytest.Item) -> bool:
    if not isinstance(item, pytest.Function):
        return False
    # `fixturenames` would not do: every test gets a data folder, unasked.
    asked = set(inspect.signature(item.function).parameters)
    asked.update(name for mark in item.iter_markers("usefixtures") for name in mark.args)
    definitions = item._fixtureinfo.name2fixturedefs
    while more := {name for each in asked & definitions.keys() for name in definitions[each][-1].argnames} - asked:
        asked |= more
    return bool(asked & _FIXTURES) or _imports_system(item.path)


@cache
def _imports_system(path: Path) -> bool:
    return bool(_MODULES.search(path.read_text(encoding="utf-8")))
