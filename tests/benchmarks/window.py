"""How the window answers on a large project. A stall is the longest gap between ticks of a 2 ms timer.

Beside it is the most processor time that the window's thread used in one gap, which other programs do not lengthen.
"""

import random
import statistics
import time
from functools import partial
from multiprocessing import Process

import psutil
from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QApplication, QLineEdit, QMessageBox

from tests.benchmarks.catalog import GENERAL, write_catalog
from workbench import marc
from workbench.review.browse.filters import Filter, View
from workbench.ui.actions.refresh import refresh_from
from workbench.ui.application import start_window
from workbench.ui.tasks import ProgressDialog


def _as_it_is(dialog):
    """A dialog is accepted with its defaults."""


class Watch:
    def __init__(self):
        self.peak, self.stall, self.last = 0, 0.0, time.perf_counter()
        self.busy, self.used = 0.0, time.thread_time()
        self.fill = _as_it_is
        self.process = psutil.Process()
        self.timer = QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)
        self.timer.timeout.connect(self.tick)
        self.timer.start()

    def tick(self):
        now = time.perf_counter()
        self.stall, self.last = max(self.stall, now - self.last), now
        used = time.thread_time()
        self.busy, self.used = max(self.busy, used - self.used), used
        self.peak = max(self.peak, self.process.memory_info().rss)
        dialog = QApplication.activeModalWidget()
        # Answered later, since a timer does not fire again inside its own slot.
        if isinstance(dialog, QMessageBox):
            QTimer.singleShot(0, dialog, dialog.defaultButton().click)
        elif dialog and not isinstance(dialog, ProgressDialog) and not dialog.property("answered"):
            dialog.setProperty("answered", True)
            QTimer.singleShot(0, dialog, lambda: (self.fill(dialog), dialog.accept()))

    def run(self, name, action, until=lambda: True, fill=_as_it_is):
        """`fill` fills in any dialog that the action opens."""
        self.fill, self.peak = fill, 0
        self.stall, self.last = 0.0, time.perf_counter()
        self.busy, self.used = 0.0, time.thread_time()
        start = self.last
        action()
        while not until():
            QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
        QApplication.processEvents()
        self.tick()
        stalls = f"{1000 * self.stall:.0f} ms | {1000 * self.busy:.0f} ms"
        print(f"| {name} | {self.last - start:.2f} s | {stalls} | {self.peak / 1e6:.0f} MB |", flush=True)


def time_key(name, action, presses=100):
    """From the key to the repainted window."""
    times, used = [], []
    for _ in range(presses):
        start, before = time.perf_counter(), time.thread_time()
        action.trigger()
        QApplication.processEvents()
        times.append(1000 * (time.perf_counter() - start))
        used.append(1000 * (time.thread_time() - before))
    print(
        f"| {name} | median {statistics.median(times):.0f} ms | {max(times):.0f} ms | {max(used):.0f} ms |", flush=True
    )


def _write_catalogs(source, fresh, count):
    records = [frame.data for frame in marc.read_frames(write_catalog(source, count, GENERAL))]
    random.Random(1).shuffle(records)
    records[::10] = [record.replace(b"24 cm", b"25 cm") for record in records[::10]]
    fresh.write_bytes(b"".join(records))


def responsiveness(folder, scale):
    source, exported = folder / "window.mrc", folder / "exported.mrc"
    # Or its memory would count as the window's. A pool would start threads, of which there are none before the window.
    apart = Process(target=_write_catalogs, args=(source, folder / "fresh.mrc", round(200_000 * scale)))
    apart.start()
    apart.join()
    window = start_window()
    page, workspace, commands = window.review, window.workspace, window.decision_actions.commands
    window.showNormal()
    window.resize(1366, 768)
    QApplication.processEvents()
    watch = Watch()
    print("| action | time | longest stall | in processor time | memory |\n|---|---|---|---|---|")
    watch.run("open, to the first record shown", lambda: workspace.open([source]), lambda: page.shown)
    watch.run(
        "read a further 2,000 records",
        lambda: None,
        lambda: _loaded(window) > 2000 or not workspace.loading_bar.is_loading,
    )
    watch.run("show all records, while loading", lambda: page.show_filter(Filter()))
    time_key("next item, while loading", page.commands["next_item"])
    watch.run("read the rest", lambda: None, lambda: not workspace.loading_bar.is_loading and page.is_current)
    _headings(window, watch)
    _likelihood(window, watch)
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
    _filters(window, watch)
    _editing(window, watch)
    _terms(window, watch)
    _spot_check(window, watch)
    _teams(window, watch, folder / "parts")
    watch.run("the project's options", window.commands["project_options"].trigger)
    watch.run("key sheet", window.commands["shortcuts"].trigger)
    watch.run("guide", lambda: (window.commands["guide"].trigger(), window.guide.close()))
    _refreshing(window, watch, folder / "fresh.mrc", "refresh, in another order, with one record in ten edited")
    watch.run("export", window.commands["export"].trigger, fill=lambda dialog: dialog.file.setText(str(exported)))
    _refreshing(window, watch, exported, "refresh from that export, as after a load")
    watch.run("undo that", commands["undo"].trigger, lambda: page.is_current)
    watch.run("close", window.close)


def _filters(window, watch):
    page = window.review
    window.commands["show_review"].trigger()
    for view in (View.CHANGED, View.UNTOUCHED, View.WITHOUT_382, View.REJECTED):
        watch.run(f"filter: {view.lower()}", partial(page.show_filter, Filter(view)))
    watch.run("search, with hits that the filters hide", lambda: page.show_filter(Filter(View.TO_REVIEW, text="hsueh")))


def _editing(window, watch):
    page, deciding, commands = (
        window.review,
        window.decision_actions.commands,
        window.decision_actions.correction_actions.commands,
    )
    page.show_filter(Filter(job="music"))

    def add_note(editor):
        editor.box.insertPlainText("500 ## $a A note.")

    def replace(dialog):
        dialog.text.setText("Scores")
        dialog.new_text.setText("Partitions")
        dialog.tags.setText("650")
        dialog.accept()  # the first lists them

    for turn in ("first", "next"):
        watch.run(f"record editor: add a field, the {turn} time", commands["add_field"].trigger, fill=add_note)
        page.commands["next_record"].trigger()
    watch.run("edit the 008 by position", commands["edit_positions"].trigger)
    watch.run("find and replace in every 650", commands["replace"].trigger, fill=replace)
    watch.run(f"undo that ({_last_step(window):,} fields)", deciding["undo"].trigger)
    page.show_filter(Filter(job="music", level="certain"))
    watch.run("reject all that are filtered", deciding["keep_filtered"].trigger)
    watch.run(f"take those back ({_last_step(window):,} decisions)", deciding["reopen_filtered"].trigger)


def _last_step(window):
    return window.workspace.project.query("SELECT size FROM steps ORDER BY id DESC LIMIT 1")[0][0]


def _terms(window, watch):
    terms = window.terms

    def run(name, action, **how):
        watch.run(name, action, lambda: window.is_current, **how)

    run("terms: open", window.commands["show_terms"].trigger)
    time_key("terms: next term", terms.commands["next_item"], presses=10)
    for by in ("whole fields", "rules", "terms"):
        run(f"terms: list by {by}", terms.commands["group"].trigger)
    terms.search.setText("655")
    count = terms.selected_row.statuses.total()
    run(f"terms: reject the commonest 655 ({count:,} fields)", terms.commands["keep"].trigger)
    run("terms: change it", terms.commands["edit"].trigger, fill=lambda dialog: dialog.text.setText("Jazz"))
    run("terms: undo that", window.decision_actions.commands["undo"].trigger)
    run("terms: show its records", terms.commands["confirm"].trigger)


def _headings(window, watch):
    page = window.headings

    def run(name, action):
        watch.run(name, action, lambda: window.is_current)

    run("headings: open", window.commands["show_headings"].trigger)
    page.headings.selectRow(0)
    run(
        f"headings: accept the commonest ({page.selected_row.occurrences:,} subfields)",
        page.pane.action("accept").trigger,
    )
    run("headings: undo that", window.decision_actions.commands["undo"].trigger)
    run("headings: divide it", page.commands["divide"].trigger)
    run("headings: join it again", page.commands["join"].trigger)
    time_key("headings: next heading", page.commands["next_item"], presses=10)
    run("headings: sort by likelihood", page.commands["order"].trigger)
    run("headings: search", lambda: (page.search.setText("ch"), page.search.finished.emit()))
    run("headings: show its records", page.commands["show_records"].trigger)


def _likelihood(window, watch):
    page, commands = window.review, window.decision_actions.commands
    window.commands["show_review"].trigger()
    page.show_filter(Filter(View.TO_REVIEW))
    watch.run("sort by likelihood", page.commands["order"].trigger)
    time_key("accept the record and move on", commands["accept_in_sight"], presses=5)
    watch.run(
        "accept the likely offers", commands["accept_likely"].trigger, fill=lambda dialog: dialog.level.setValue(1)
    )
    watch.run(f"undo that ({_last_step(window):,} decisions)", commands["undo"].trigger)


def _spot_check(window, watch):
    check = window.spot_check
    window.commands["show_spot_check"].trigger()
    watch.run("spot check: draw 2,000", check.go_button.click, fill=lambda dialog: dialog.amount.setValue(2000))
    time_key("spot check: accept and move on", window.review.pane.action("accept"))
    watch.run("spot check: the error rate", window.commands["show_spot_check"].trigger, lambda: window.is_current)


def _teams(window, watch, folder):
    def name_parts(dialog):
        dialog.findChild(QLineEdit, "fileNameEdit").setText(" ".join(f'"{part}"' for part in folder.glob("*.marcproj")))

    window.commands["show_review"].trigger()
    window.review.show_filter(Filter(View.TO_REVIEW))
    name = f"split the {window.review.queue.matching:,} records to review in two"
    watch.run(name, window.commands["split"].trigger, fill=lambda dialog: dialog.folder_box.setText(str(folder)))
    watch.run("merge the parts", window.commands["merge"].trigger, fill=name_parts)


def _refreshing(window, watch, fresh, name):
    page = window.review
    watch.run(name, partial(refresh_from, page, window.workspace, window.user, [fresh]), lambda: page.is_current)


def _loaded(window):
    return window.workspace.project.query("SELECT max(id) FROM records")[0][0]
