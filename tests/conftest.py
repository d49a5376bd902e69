import os

import pytest
from hypothesis import settings

from workbench.folders import HOME_VARIABLE

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=100)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """Each test has its own user data folder."""
    folder = tmp_path / "home"
    monkeypatch.setenv(HOME_VARIABLE, str(folder))
    return folder


def pytest_make_parametrize_id(val, argname):
    """Bytes may hold the time, as gzip's do, and the processes of a parallel run must agree on each test's name."""
    return argname if isinstance(val, bytes) else None
