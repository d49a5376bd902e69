import sys

import pytest

from tests import samples
from tests.support import write_records
from tests.ui.reviewer import Reviewer
from workbench.tables import Dictionaries
from workbench.ui.application import ErrorDialogs

_SHIPPED = Dictionaries()


@pytest.fixture(autouse=True)
def shipped_tables_built_once(monkeypatch):
    """Each window would build the same tables three times. Where a library has added no rows, the tests share them."""
    cached = Dictionaries.cached

    def shared(dictionaries, build):
        # What `review` caches belongs to one project or one data folder.
        is_wanted = build not in dictionaries._cache and not build.__module__.startswith("workbench.review")
        if is_wanted and _has_only_shipped_rows(dictionaries):
            dictionaries._cache[build] = cached(_SHIPPED, build)
        return cached(dictionaries, build)

    monkeypatch.setattr(Dictionaries, "cached", shared)


def _has_only_shipped_rows(dictionaries):
    folder, copy = dictionaries.local_folder, dictionaries.local_data
    return type(dictionaries) is Dictionaries and not (copy and copy.tables) and not (folder and folder.exists())


@pytest.fixture
def reviewer(qtbot, home, monkeypatch):
    someone = Reviewer(qtbot, home)
    monkeypatch.setattr(sys, "excepthook", lambda *fault: ErrorDialogs(someone.window)(*fault))
    yield someone
    someone.leave()


@pytest.fixture
def batch(tmp_path):
    """m0, m1 and m2 have the same open item, and `other` another."""
    other = samples.mixed("other", 'Reprinted from the "Ssu kʻu chʻüan shu".')
    first, *rest = (samples.mixed(f"m{n}") for n in range(3))
    return write_records(
        tmp_path / "batch.mrc", samples.pure(), other, first, samples.english(), *rest, samples.sonata()
    )
