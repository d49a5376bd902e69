"""The window's thread waits for work in another thread."""

import threading

import pytest
from PySide6.QtCore import QTimer

from workbench.ui.refresher import Refresher
from workbench.ui.tasks import wait_quietly


def test_a_quiet_wait_keeps_the_window_alive_and_holds_back_refreshed_results(qtbot):
    delivered, may_end = [], threading.Event()
    refresher = Refresher(delivered.append)
    refresher.request(lambda: "a newer queue")
    QTimer.singleShot(80, may_end.set)
    assert wait_quietly(lambda: may_end.wait(30))
    assert delivered == []
    qtbot.waitUntil(lambda: delivered == ["a newer queue"])


def test_a_quiet_wait_raises_the_error_of_its_work(qtbot):
    with pytest.raises(ZeroDivisionError):
        wait_quietly(lambda: 1 / 0)
