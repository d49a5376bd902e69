"""The review page shows the queue beside the current record, and keeps the reviewer's position in the queue."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QSplitter, QWidget

from workbench.errors import WorkbenchError
from workbench.pinyin.verdict import RuleName
from workbench.proposal import Item, Job
from workbench.review.browse.bookmark import Bookmark, read_bookmark, write_bookmark
from workbench.review.browse.bulk import count_alike
from workbench.review.browse.displayed_record import DisplayedRecord, displayed_record
from workbench.review.browse.filters import Filter, View
from workbench.review.browse.overview import Counts, Snapshot, counts_of, take_snapshot
from workbench.review.browse.queue import Queue, QueuePosition
from workbench.review.browse.spot_check import count_unseen, spot_check_of
from workbench.review.project.records import entry_of
from workbench.review.project.rules import ProjectRules
from workbench.review.project.store import Project
from workbench.ui.pane import RecordPane
from workbench.ui.queue.filter_bar import FilterBar
from workbench.ui.queue.list_view import QueueList
from workbench.ui.queue.wording import empty_queue_text, progress_text, queue_summary
from workbench.ui.refresher import Refresher
from workbench.ui.shortcuts import key_text, make_action
from workbench.ui.tasks import wait_for, wait_quietly
from workbench.ui.user import User
from workbench.ui.widgets.layouts import Stretch, vbox
from workbench.ui.widgets.messages import plain_label

if TYPE_CHECKING:
    from workbench.pinyin.choosing.drafts import Drafts

VIEW_OPTIONS = ("fold_unchanged", "tint_proposal")  # each is a command of the pane, and a setting
_RETRY_MILLISECONDS = 100


class ReviewPage(QSplitter):
    recounted = Signal(object)  # the new Counts
    moved = Signal()  # another item is selected, or the record has been shown again

    def __init__(self, user: User) -> None:
        super().__init__(childrenCollapsible=False)
        self._user = user
        self.project: Project | None = None
        self.position: QueuePosition | None = None
        self.shown: DisplayedRecord | None = None
        self._snapshot: Snapshot | None = None
        self._is_view_automatic = False  # a new batch shows its most useful view until the reviewer does anything
        self._queue_refresher, self._counts_refresher = Refresher(self._show_snapshot), Refresher(self._show_counts)
        self.progress, self.summary = plain_label(role="title"), plain_label(role="muted")
        self.filters, self.list = FilterBar(), QueueList()
        self.pane = RecordPane(user.dictionaries, user.home)
        self._lay_out()
        for name in VIEW_OPTIONS:
            action = self.pane.action(name)
            if action.isChecked() != getattr(user.settings, name):
                action.trigger()
            action.toggled.connect(partial(setattr, user.settings, name))
        self.filters.changed.connect(self._apply_filters)
        self.filters.finished.connect(self.pane.setFocus)
        self.list.chosen.connect(self._choose_row)
        self.pane.item_chosen.connect(self._choose_item)
        commands: dict[str, Callable[[], object]] = {
            "next_open": self._go_to_next_open,
            "next_item": partial(self._step_item, 1),
            "previous_item": partial(self._step_item, -1),
            "next_record": partial(self._step_record, 1),
            "previous_record": partial(self._step_record, -1),
            "search": self._focus_search,
            "search_all": lambda: self.show_filter(Filter(text=self.filters.filter.text)),
            "choose_view": self.filters.view.showPopup,
            "group": self.filters.grouped.click,
            "order": self.filters.choose_next_order,
            "clear_filters": lambda: self.show_filter(Filter(View.TO_REVIEW)),
        }
        self.commands = {name: make_action(name, self, slot) for name, slot in commands.items()}

    @property
    def queue(self) -> Queue | None:
        return self._snapshot.queue if self._snapshot else None

    @property
    def item(self) -> Item | None:
        return self.shown.item(self.position.key) if self.shown and self.position else None

    @property
    def is_current(self) -> bool:
        """Return whether the queue and the counts have caught up with the project."""
        return self._queue_refresher.is_idle and self._counts_refresher.is_idle

    def set_project(self, project: Project | None) -> None:
        """Show a project, or none, at the position where the reviewer last stopped."""
        self._queue_refresher.stop()
        self._counts_refresher.stop()
        self.project, self._snapshot, self.position, self.shown = project, None, None, None
        self.list.lines.set_queue(None)
        self.filters.clear_rules()
        self.progress.clear()
        self.summary.clear()
        self.pane.discard_edit()
        self.pane.show_message("Reading…")
        bookmark = project and read_bookmark(project)
        self._is_view_automatic = not bookmark
        self.position, queue_filter, grouped = bookmark or Bookmark(None, Filter(View.TO_REVIEW), grouped=False)
        self.filters.show_filter(queue_filter, grouped)
        self.refresh()

    @contextmanager
    def replacing_records(self) -> Iterator[None]:
        """Show no record while the block runs, since it may take away any of them, and then show the project afresh."""
        project = self.project
        self.set_project(None)
        try:
            yield
        finally:
            self.set_project(project)

    def refresh(self) -> None:
        """Rebuild the queue in the background, leaving the reviewer where they are."""
        if self.project:
            queue_filter = None if self._is_view_automatic else self.filters.filter
            work = partial(self._take_snapshot, self.project, queue_filter, self.filters.grouped.isChecked())
            self._queue_refresher.request(work, urgent=self.shown is None)

    def refresh_now(self) -> None:
        """Rebuild the queue and wait for it. If the current record no longer passes the filter, go to the next."""
        if self.project:
            self._queue_refresher.discard()
            self._is_view_automatic = False
            work = partial(self._take_snapshot, self.project, self.filters.filter, self.filters.grouped.isChecked())
            self._show_snapshot(wait_for(self, "Updating the queue…", lambda _: work()), may_move=True)

    def show_filter(self, queue_filter: Filter) -> None:
        if self.pane.can_leave_item():
            self.filters.show_filter(queue_filter, grouped=False)
            self._apply_filters()

    def go_to(self, record: int, key: str | None) -> None:
        """Show an item of a record. If the filter leaves the record out, add it to the queue for now."""
        if self.queue is None:
            return
        if not self.isVisible() and self.queue.row_of(record, key) is None:
            self.reload_record()  # an undo on another page must not move the reviewer on this one
            return
        if self.queue.grouped and self._position_of(record, key) is None:
            self.filters.grouped.setChecked(False)
            self.refresh_now()
        position = self._position_of(record, key)
        self.queue.mark_reopened(record)
        self._go_to_position(position)

    def advance(self) -> None:
        """Go to the next waiting item after a decision, but stay if the queue would not have led to the decided one."""
        project, queue, position = self.project, self.queue, self.position
        if not (project and queue and position):
            return
        was_put_aside = entry_of(project, position.record).aside and queue.filter.view is not View.ASIDE
        if was_put_aside or (queue.is_on_route(position) and not queue.is_waiting(position)):
            self._go_to_next_open()
        else:
            self._go_to_position(position)

    def recount(self) -> None:
        """Update the queue's rows and the counts after a decision."""
        self.list.reload_rows()
        if self.project:
            self._counts_refresher.request(partial(counts_of, self.project))

    def reload_record(self, scroll: bool = False) -> None:
        """Read the current record from the project again, and show it."""
        project, position, snapshot = self.project, self.position, self._snapshot
        if project is None or snapshot is None:
            return
        self.list.show_row(position.row if position else -1, scroll)
        if position:
            self.shown = self.show_in(self.pane, position.record, position.key)
            self._show_offers()
        else:
            self.shown = None
            self.pane.show_message(empty_queue_text(snapshot))
        self.moved.emit()

    def show_in(self, pane: RecordPane, number: int, key: str | None) -> DisplayedRecord | None:
        """Show an item of a record in this page's pane or another's, and return the record."""
        project, snapshot, user = self.project, self._snapshot, self._user
        if project is None or snapshot is None:
            return None

        def read_record() -> "tuple[DisplayedRecord, Drafts | None]":
            shown = displayed_record(project, number, snapshot.explainer, user.settings.stamp(), user.dictionaries)
            return shown, self._drafts(project, shown)

        shown, drafts = wait_quietly(read_record)  # this runs rules, which load their tables on first use
        if (record := shown.record) is None:
            note = "An export puts it in the rejects file, exactly as it came."
            pane.show_message(f"{shown.heading} could not be read.\n\n{shown.entry.cause}\n\n{note}")
        else:
            pane.show_record(record, shown.items, key, shown.heading, shown.remarks, shown.marker, drafts)
        return shown

    def _take_snapshot(self, project: Project, wanted: Filter | None, grouped: bool) -> Snapshot:
        """Take a snapshot in a thread, and load the pinyin rules there if the project has items of theirs."""
        snapshot = take_snapshot(project, wanted, grouped)
        if not set(RuleName).isdisjoint(snapshot.rules):
            with suppress(WorkbenchError):
                ProjectRules(project, self._user.dictionaries, self._user.home).prepare_drafts()
        return snapshot

    def _drafts(self, project: Project, shown: DisplayedRecord) -> "Drafts | None":
        """Return the means to choose by syllable. A project whose rules cannot be loaded can still be reviewed."""
        with suppress(WorkbenchError):
            if shown.record and any(item.proposal.job is Job.PINYIN for item in shown.items):
                drafts = ProjectRules(project, self._user.dictionaries, self._user.home).drafts(shown.record)
                if drafts:
                    drafts.decided_words = shown.decided_words
                return drafts
        return None

    def _lay_out(self) -> None:
        side = QWidget()
        side.setMinimumWidth(260)
        side.setLayout(vbox(self.progress, self.filters, self.summary, Stretch(self.list), margins=(10, 8, 10, 10)))
        self.addWidget(side)
        self.addWidget(self.pane)
        self.setStretchFactor(1, 1)
        self.setSizes([self._user.settings.queue_width, 1])
        self.setFocusProxy(self.pane)

    def _go_to_position(self, position: QueuePosition | None) -> None:
        self.position, self._is_view_automatic = position, False
        self._show_summary()
        self.reload_record(scroll=True)
        self._save_bookmark()

    def _save_bookmark(self) -> None:
        if self.project and self.project.is_being_written:
            QTimer.singleShot(_RETRY_MILLISECONDS, self, self._save_bookmark)
        elif self.project and self.queue:
            # A full disk is reported when a decision cannot be saved; it need not stop the reviewer from looking.
            with suppress(WorkbenchError):
                write_bookmark(self.project, Bookmark(self.position, self.queue.filter, self.queue.grouped))

    def _go_to_next_open(self) -> None:
        if self.queue and self.pane.can_leave_item():
            position = self.queue.next_waiting(self.position)
            self._go_to_position(position or self.position)
            if position is None:
                self.summary.setText(self._nothing_waiting_text())

    def _nothing_waiting_text(self) -> str:
        if self.project and self.filters.filter == Filter(View.SAMPLED) and (check := spot_check_of(self.project)):
            return f"{check.finding} {key_text('show_spot_check')} shows it by rule."
        return f"Nothing here waits for a decision. {key_text('export')} exports; {key_text('choose_view')} shows more."

    def _position_of(self, record: int, key: str | None) -> QueuePosition | None:
        """Return an item's position, adding its record to the queue if needed. Return None if it is in no group."""
        if (queue := self.queue) is None:
            return None
        row, current = queue.row_of(record, key), self.position
        if row is None and queue.grouped and current and current.record == record and current.row >= 0:
            row = current.row  # it is another item of the record that stands for the current group
        elif row is None:
            row = queue.ensure_row(record, key)
            self.list.lines.set_queue(queue)
        return None if row is None else QueuePosition(row, record, key)

    def _apply_filters(self) -> None:
        if not self.pane.has_unsaved_edit:
            self.position = None
        self.refresh_now()
        self._save_bookmark()

    def _show_snapshot(self, snapshot: Snapshot, may_move: bool = False) -> None:
        """Show a rebuilt queue. With `may_move`, go on to the next item if the current one is no longer in it."""
        is_first = self._snapshot is None
        self._snapshot, queue = snapshot, snapshot.queue
        self.list.lines.set_queue(queue)
        self.filters.add_rules(snapshot.rules)
        self.filters.grouped.setChecked(queue.grouped)
        if self._is_view_automatic:
            self.filters.view.setCurrentIndex(self.filters.view.findData(str(queue.filter.view)))
        previous, self.position = self.position, None
        if previous and (previous.key or not self._is_view_automatic or self.pane.has_unsaved_edit):
            # A background refresh never swaps the visible item, because the reviewer may be about to press a key.
            must_stay = self.pane.has_unsaved_edit or not (may_move or is_first)
            if must_stay or queue.row_of(previous.record, previous.key) is not None:
                self.position = self._position_of(previous.record, previous.key)
        must_move = self.position is None
        if must_move:
            start = previous._replace(row=-1, key=None) if previous and may_move else None
            self.position = queue.next_waiting(start) or (queue.enter(0) if queue.rows else None)
        self._show_summary()
        self._show_counts(snapshot.counts)
        self.reload_record(scroll=is_first or must_move)

    def _show_summary(self) -> None:
        if self.project and (snapshot := self._snapshot):
            unseen = count_unseen(self.project) if snapshot.queue.filter.view is View.SAMPLED else 0
            self.summary.setText(queue_summary(snapshot, unseen))

    def _show_counts(self, counts: Counts) -> None:
        self.progress.setText(progress_text(counts))
        self.recounted.emit(counts)

    def _show_offers(self) -> None:
        if self.project and self.position and (item := self.item):
            remembered = self._user.remembered_offers(item.proposal)
            self.pane.set_offers(count_alike(self.project, self.position.record, item), remembered)

    def _choose_item(self, key: str) -> None:
        if self.position:
            self.position, self._is_view_automatic = self._position_of(self.position.record, key), False
            self.list.show_row(self.position.row if self.position else -1)
            self._show_offers()
            self._save_bookmark()
            self.moved.emit()

    def _choose_row(self, row: int) -> None:
        if self.queue and self.pane.can_leave_item():
            self._go_to_position(self.queue.enter(row))
        elif self.position:
            self.list.show_row(self.position.row)

    def _step_item(self, direction: int) -> None:
        if self.queue and self.position and self.pane.can_leave_item():
            self._go_to_position(self.queue.step(self.position, direction) or self.position)

    def _step_record(self, direction: int) -> None:
        if self.queue and self.position and (row := self.queue.neighbour(self.position, direction)) is not None:
            self._choose_row(row)

    def _focus_search(self) -> None:
        self.filters.search.setFocus()
        self.filters.search.selectAll()
