"""Building the rules' tables takes far longer than a test's few records, so tests that have the same rows share them.

A conftest.py imports the fixture to turn this on for its folder.
"""

import json
from functools import lru_cache

import pytest

from workbench.local_data import LocalData
from workbench.tables import Dictionaries


@pytest.fixture(autouse=True)
def shared_tables(monkeypatch):
    monkeypatch.setattr(Dictionaries, "cached", _shared_if_possible)


_cached = Dictionaries.cached


def _shared_if_possible(dictionaries, build):
    if build not in dictionaries._cache and (shared := _shared_equivalent(dictionaries)):
        built = _cached(shared, build)
        if built != {}:  # an empty dict is a cache, which its owner fills for one project or data folder
            dictionaries._cache[build] = built
    return _cached(dictionaries, build)


def _shared_equivalent(dictionaries):
    """Return shared dictionaries with the same rows, or None if some come from a data folder, where they may change."""
    if type(dictionaries) is not Dictionaries:
        return None
    if dictionaries.local_data and dictionaries.local_data.tables is not None:
        return _with_local_rows(json.dumps(dictionaries.local_data.tables))
    return None if dictionaries.local_folder and dictionaries.local_folder.exists() else _with_local_rows("{}")


@lru_cache(maxsize=3)
def _with_local_rows(tables):
    return _SharedDictionaries(None, LocalData(json.loads(tables)))


class _SharedDictionaries(Dictionaries):
    cached = _cached
