import sys

import pytest

from tests import samples
from tests.shared_tables import shared_tables  # noqa: F401
from tests.support import write_records
from tests.ui.reviewer import Reviewer
from workbench.ui.application import ErrorDialogs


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
