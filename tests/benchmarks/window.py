"""How the window answers on a large project. A stall is the longest gap between ticks of a 2 ms timer."""

import statistics
import time

import psutil
from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QApplication, QMessageBox

from tests.benchmarks.catalog import GENERAL, write_catalog
from workbench.review.browse.filters import Filter, View
from workbench.ui.application import start_window
from workbench.ui.dialogs.export import ExportDialog


class Watch:
    def __init__(self):
        self.peak, self.stall, self.last = 0, 0.0, time.perf_counter()
        self.process = psutil.Process()
        self.timer = QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)
        self.timer.timeout.connect(self.tick)
        self.timer.start()

    def tick(self):
        now = time.perf_counter()
        self.stall, self.last = max(self.stall, now - self.last), now
        self.peak = max(self.peak, self.process.memory_info().rss)
        dialog = QApplication.activeModalWidget()
        # Answered later, since a timer does not fire again inside its own slot.
        if isinstance(dialog, QMessageBox):
            QTimer.singleShot(0, dialog, dialog.defaultButton().click)
        elif isinstance(dialog, ExportDialog):
            QTimer.singleShot(0, dialog, dialog.accept)

    def run(self, name, action, until=lambda: True):
        self.stall, self.last = 0.0, time.perf_counter()
        start = self.last
        action()
        while not until():
            QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
        QApplication.processEvents()
        self.tick()
        print(f"| {name} | {self.last - start:.2f} s | {1000 * self.stall:.0f} ms |", flush=True)


def time_key(name, action, presses=100):
    """From the key to the repainted window."""
    times = []
    for _ in range(presses):
        start = time.perf_counter()
        action.trigger()
        QApplication.processEvents()
        times.append(1000 * (time.perf_counter() - start))
    print(f"| {name} | median {statistics.median(times):.0f} ms | {max(times):.0f} ms |", flush=True)


def responsiveness(folder, scale):
    source = write_catalog(folder / "window.mrc", round(200_000 * scale), GENERAL)
    window = start_window()
    page, workspace, commands = window.review, window.workspace, window.deciding.commands
    window.showNormal()
    window.resize(1366, 768)
    QApplication.processEvents()
    watch = Watch()
    print("| action | time | longest stall |\n|---|---|---|")
    watch.run("open, to the first record shown", lambda: workspace.open([source]), lambda: page.shown)
    watch.run(
        "read a further 2,000 records", lambda: None, lambda: _loaded(window) > 2000 or not workspace.loading.is_loading
    )
    watch.run("show all records, while loading", lambda: page.show_filter(Filter()))
    time_key("next item, while loading", page.commands["next_item"])
    watch.run("read the rest", lambda: None, lambda: not workspace.loading.is_loading and page.is_current)
    watch.run("filter: to review", lambda: page.show_filter(Filter(View.TO_REVIEW)))
    time_key("next item", page.commands["next_item"])
    time_key("accept, save and move on", page.pane.action("accept"))
    watch.run("search the text of every record", lambda: page.show_filter(Filter(text="hsueh")))
    watch.run("filter: every item applied as certain", lambda: page.show_filter(Filter(level="certain")))
    watch.run("group identical items", page.commands["group"].trigger)
    time_key("next item, grouped", page.commands["next_item"])
    watch.run("accept all that are filtered", commands["accept_filtered"].trigger)
    decided = workspace.project.query("SELECT count(*) FROM decisions")[0][0]
    watch.run(f"undo that ({decided:,} decisions)", commands["undo"].trigger)
    watch.run("overview", window.commands["show_overview"].trigger, lambda: window.overview.is_current)
    watch.run("export", window.commands["export"].trigger)
    watch.run("close", window.close)
    print(f"\nThe window's process peaked at {watch.peak / 1e6:.0f} MB.")


def _loaded(window):
    return window.workspace.project.query("SELECT max(id) FROM records")[0][0]
