import gc
import os

import pytest
from hypothesis import settings

from tests.sru.mock_server import MockServer
from tests.sru.zebra import Zebra
from workbench.folders import HOME_VARIABLE
from workbench.sru import client

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ["no_proxy"] = "*"  # the tests talk only to their own servers

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=100)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """Each test has its own user data folder."""
    folder = tmp_path / "home"
    monkeypatch.setenv(HOME_VARIABLE, str(folder))
    return folder


@pytest.fixture
def zebra(tmp_path):
    with Zebra(tmp_path / "zebra") as server:
        yield server


@pytest.fixture
def mock_server(monkeypatch):
    monkeypatch.setattr(client, "RETRY_SECONDS", (0, 0, 0, 0))
    with MockServer() as server:
        yield server


def pytest_sessionfinish():
    """Spare pytest's last collections the walk through every cache, which takes so long that a worker is killed."""
    gc.freeze()


def pytest_make_parametrize_id(val, argname):
    """Bytes may hold the time, as gzip's do, and the processes of a parallel run must agree on each test's name."""
    return argname if isinstance(val, bytes) else None
