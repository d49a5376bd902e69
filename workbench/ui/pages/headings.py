"""The Headings page lists each heading in doubt with its titles, beside one record that has it."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtWidgets import QComboBox, QSplitter, QWidget

from workbench.proposal import Decision
from workbench.review.browse.displayed_record import DisplayedRecord
from workbench.review.browse.divisions import divide, heading_divided_in, join
from workbench.review.browse.filters import Order
from workbench.review.browse.headings import (
    HeadingList,
    HeadingRow,
    Occurrence,
    heading_list,
    heading_of,
    occurrences_of,
)
from workbench.review.project.history import Step, Target
from workbench.review.project.store import Project
from workbench.ui.actions.decisions import DecisionActions
from workbench.ui.actions.headings import decide_heading
from workbench.ui.headings.wording import KIND_NAMES, amount_text, heading_cells, list_title, occurrence_cells
from workbench.ui.pages.review import VIEW_OPTIONS, ReviewPage
from workbench.ui.pane import RecordPane
from workbench.ui.refresher import Refresher
from workbench.ui.shortcuts import key_text, make_action
from workbench.ui.tasks import wait_for, wait_quietly
from workbench.ui.user import User
from workbench.ui.widgets.controls import KeyButton, TextLabel
from workbench.ui.widgets.layouts import SPACER, Stretch, hbox, vbox
from workbench.ui.widgets.search_box import SearchBox
from workbench.ui.widgets.text_table import TextTable

_ORDER_NAMES = {Order.USUAL: "Most frequent first"}
# The keys of these act only within the pane, unless the tables are given them too.
_PANE_COMMANDS = ("confirm", "cancel_edit", "previous_word", "next_word", "toggle_word")
_BUTTONS = {"divide": "Divide off", "join": "Join again", "show_records": "Show in the queue"}


class _Details(NamedTuple):
    row: HeadingRow | None
    occurrences: list[Occurrence]


class HeadingsPage(QSplitter):
    filter_chosen = Signal(object)
    item_chosen = Signal(object, int, str)  # a Filter, and a record and key within it

    def __init__(self, review: ReviewPage, deciding: DecisionActions, user: User) -> None:
        super().__init__(childrenCollapsible=False)
        self._review, self._deciding, self._user = review, deciding, user
        self._project: Project | None = None
        self._list, self._details = HeadingList(), _Details(None, [])
        self._shown: tuple[Target, DisplayedRecord] | None = None
        self._is_filling = False  # the tables' selections are then not the reviewer's doing
        self._is_narrowed = False  # the records had the focus last, so a decision holds only for the selected ones
        self._refresher = Refresher(self._show_refreshed)
        self.title, self.record_title, self.scope = TextLabel("title"), TextLabel("title"), TextLabel(lines=2)
        self.search, self.kind, self.order = SearchBox("Find a heading"), QComboBox(), QComboBox()
        columns = ("Heading", "Kind", "Count", "Likely", "Status")
        self.headings = TextTable("Headings", columns, widths=(None, 8, 5, 5, 8))
        self.records = TextTable("Records", ("Title", "Tag", "Status"), widths=(None, 3, 18))
        self.pane = RecordPane(user.dictionaries, user.home)
        self.buttons = {name: KeyButton() for name in _BUTTONS}
        commands: dict[str, Callable[[], object]] = {
            "search": self.search.start,
            "group": partial(self._choose_next, self.kind),
            "order": partial(self._choose_next, self.order),
            "next_item": partial(self._step_row, 1),
            "previous_item": partial(self._step_row, -1),
            "next_open": self._go_to_next_open,
            "divide": self._divide,
            "join": self._join,
            "show_records": self._show_records,
        }
        self.commands = {name: make_action(name, self, slot) for name, slot in commands.items()}
        self._lay_out()
        self._connect()

    @property
    def is_current(self) -> bool:
        return self._refresher.is_idle

    @property
    def selected_row(self) -> HeadingRow | None:
        return self._details.row

    def set_project(self, project: Project | None) -> None:
        self._refresher.stop()
        self._project = project
        self.pane.discard_edit()
        self.search.clear()
        self._show_list(HeadingList(), None)
        self._show_details(_Details(None, []))

    def open_at(self, target: Target | None) -> None:
        """Reload the list, and select the heading of the item that the reviewer was on, if it has one."""
        if self._project and not self.pane.has_unsaved_edit:
            self.search.clear()
            self._reload(target and heading_of(self._project, target))
            self.headings.setFocus()

    def show_reversed(self, step: Step) -> None:
        """Select the heading that a step was about, once that has been undone or redone."""
        if not (self._project and self.isVisible()):
            return
        if heading := heading_divided_in(self._project, step):
            self._reload((heading, 0))
        else:
            self.open_at(Target(step.record, step.key))

    def refresh(self) -> None:
        if (project := self._project) and self.isVisible():
            read_list, row = self._list_reader(project), self._details.row
            self._refresher.request(lambda: (read_list(), _read_details(project, row)), urgent=self.search.hasFocus())

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusIn:
            self._is_narrowed = watched is self.records
            self._show_scope()
        return False

    @property
    def _in_scope(self) -> list[Occurrence]:
        """Return what a key decides: the selected records once the reviewer has gone to them, and otherwise all."""
        occurrences = self._selected_occurrences if self._is_narrowed else self._details.occurrences
        return [occurrence for occurrence in occurrences if not occurrence.is_aside]

    @property
    def _selected_occurrences(self) -> list[Occurrence]:
        return [self._details.occurrences[index] for index in sorted(self.records.selected_rows)]

    def _lay_out(self) -> None:
        orders = {order: _ORDER_NAMES.get(order, order) for order in Order}
        for combo, name, command, labels in (
            (self.kind, "Kind", "group", KIND_NAMES),
            (self.order, "Order", "order", orders),
        ):
            combo.setAccessibleName(name)
            combo.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            for value, label in labels.items():
                combo.addItem(f"{label} ({key_text(command)})", str(value))
        self.records.setSelectionMode(TextTable.SelectionMode.ExtendedSelection)
        side = QWidget()
        top = self.title, hbox(Stretch(self.search), self.kind, self.order), Stretch(self.headings, 2)
        bottom = self.record_title, Stretch(self.records), self.scope, hbox(*self.buttons.values(), SPACER)
        side.setLayout(vbox(*top, *bottom))
        self.addWidget(side)
        self.addWidget(self.pane)
        self.setSizes([820, 1180])
        self.setFocusProxy(self.headings)
        self.setTabOrder(self.headings, self.records)

    def _connect(self) -> None:
        for name, button in self.buttons.items():
            button.clicked.connect(self.commands[name].trigger)
        for table in (self.headings, self.records):
            table.installEventFilter(self)
            table.addActions([self.pane.action(name) for name in _PANE_COMMANDS])
            table.doubleClicked.connect(self._show_records)
        # The pane stays on the heading, since whatever is decided in it is decided for the heading.
        self.pane.comparison.clicked.disconnect()
        for name in ("previous_subfield", "next_subfield"):
            self.pane.action(name).setEnabled(False)
        for name in VIEW_OPTIONS:  # the View menu has the review page's commands, which this pane follows
            action, leader = self.pane.action(name), self._review.pane.action(name)
            action.setShortcuts([])
            leader.toggled.connect(action.trigger)
            if action.isChecked() != leader.isChecked():
                action.trigger()
        self.pane.decided.connect(lambda _, decision: self._decide(decision))
        self.pane.reopened.connect(lambda: self._decide(None))
        self.search.textChanged.connect(self.refresh)
        self.search.finished.connect(self._finish_search)
        for combo in (self.kind, self.order):
            combo.currentIndexChanged.connect(lambda: self._reload(None))
        self.headings.selectionModel().selectionChanged.connect(self._select_heading)
        self.records.selectionModel().selectionChanged.connect(self._select_record)

    def _list_reader(self, project: Project) -> Callable[[], HeadingList]:
        order = Order(self.order.currentData())
        return partial(heading_list, project, self.kind.currentData(), self.search.text().strip(), order)

    def _reload(self, wanted: tuple[str, int] | None) -> None:
        """Reload the list and wait for it, so that a key pressed ahead of time acts on the new list."""
        if project := self._project:
            self._refresher.discard()
            read_list = self._list_reader(project)
            listed = wait_for(self, "Counting the headings…", lambda _: read_list())
            index = listed.index_of(*wanted) if wanted else None
            self._show_list(listed, index if index is not None else listed.next_waiting(project, -1) or 0)
            self._load_details()
            self.headings.scrollTo(self.headings.currentIndex(), TextTable.ScrollHint.PositionAtCenter)

    def _show_refreshed(self, result: tuple[HeadingList, _Details]) -> None:
        """Show a list that was read in the background. It never takes the reviewer to another heading."""
        (listed, details), row = result, self._details.row
        index = listed.index_of(*row[:2]) if row else None
        self._show_list(listed, index)
        if index is None:
            self._show_details(_Details(None, []))
        elif row and details.row and details.row[:2] == row[:2] and details != self._details:
            self._show_details(details)

    def _show_list(self, listed: HeadingList, index: int | None) -> None:
        self._list, bar = listed, self.headings.verticalScrollBar()
        self.title.show_text(list_title(listed, bool(self.search.text() or self.kind.currentIndex())))
        self._is_filling, scrolled = True, bar.value()
        self.headings.show_rows(listed.rows, -1 if index is None else index, heading_cells)
        bar.setValue(scrolled)
        self.headings.scrollTo(self.headings.currentIndex())
        self._is_filling = False

    def _select_heading(self) -> None:
        if self._is_filling:
            return
        if self.pane.can_leave_item():
            self._load_details()
        elif row := self._details.row:
            self._show_list(self._list, self._list.index_of(*row[:2]))

    def _load_details(self) -> None:
        columns, project = self.headings.selected_value(self._list.rows), self._project
        row = HeadingRow(*columns) if columns else None
        # A list that was refreshed during this wait would put the selection back on the heading that is being left.
        self._show_details(wait_quietly(partial(_read_details, project, row)))

    def _show_details(self, details: _Details) -> None:
        """Show a heading's records. Stay on the one that is shown, if it is among them, or else take one that waits."""
        self._details, (row, occurrences) = details, details
        ranks = [(self._is_shown(each), each.is_waiting, not each.is_aside) for each in occurrences]
        self._is_filling = True
        self.records.show_rows(occurrences, ranks.index(max(ranks)) if ranks else -1, occurrence_cells)
        self._is_filling = False
        self.record_title.show_text(f"Titles with {row.name}" if row else "Titles")
        self._show_record()

    def _is_shown(self, occurrence: Occurrence) -> bool:
        return self._shown is not None and occurrence[:2] == self._shown[0]

    def _select_record(self) -> None:
        if self._is_filling:
            return
        if self.pane.can_leave_item():
            self._show_record()
        else:
            self._show_details(self._details)

    def _show_record(self) -> None:
        index, selected = self.records.currentIndex().row(), self.records.selected_rows
        self._shown = None
        if selected:
            target = self._details.occurrences[index if index in selected else selected[0]].target
            shown = self._review.show_in(self.pane, *target)
            if shown and (item := shown.item(target.key)):
                self._shown = target, shown
                self.pane.set_offers(0, self._user.remembered_offers(item.proposal))
        else:
            self.pane.show_message("")
        self._show_scope()

    def _show_scope(self) -> None:
        row, in_scope, selected = self._details.row, self._in_scope, self._selected_occurrences
        if self._is_narrowed:
            scope = f"A decision now holds only for what is selected: {amount_text(in_scope)}. Shift+↓ selects more."
        else:
            scope = f"A decision holds wherever this heading stands: {amount_text(in_scope)}."
            scope += " Tab picks some of them." if len(in_scope) > 1 else ""
        self.scope.show_text(scope if row else "")
        records = {occurrence.record for occurrence in selected}
        is_possible = {
            "divide": bool(records) and any(other.record not in records for other in self._details.occurrences),
            "join": bool(row and row.division),
            "show_records": row is not None,
        }
        for name, button in self.buttons.items():
            self.commands[name].setEnabled(is_possible[name])
            button.show_label(_BUTTONS[name] if is_possible[name] else "", key_text(name))

    def _decide(self, decision: Decision | None) -> None:
        if not (self._shown and (row := self._details.row)):
            return
        (record, key), shown = self._shown
        item, is_narrowed = shown.item(key), self._is_narrowed
        assert item
        self._refresher.discard()
        is_saved = decide_heading(self, self._deciding, row.name, self._in_scope, (record, item.proposal), decision)
        self.pane.show_message("")  # the box has been marked as saved, whether or not the reviewer went through with it
        (self.records if is_narrowed else self.headings).setFocus()
        if not (is_saved and decision and not is_narrowed and self._go_to_next_open()):
            self._load_details()
        self._review.refresh()
        self.refresh()

    def _go_to_next_open(self) -> bool:
        if not ((project := self._project) and self.pane.can_leave_item()):
            return False
        listed, current = self._list, self.headings.currentIndex().row()
        index = wait_quietly(partial(listed.next_waiting, project, current))
        if index is None or index == current:
            return False
        self.headings.setFocus()
        self.headings.selectRow(index)
        return True

    def _divide(self) -> None:
        if self._project and (row := self._details.row) and self.pane.can_leave_item():
            records = {occurrence.record for occurrence in self._selected_occurrences}
            division = divide(self._project, row.stored, records)
            self._report_saved()
            self._reload((row.stored, division))
            self.headings.setFocus()

    def _join(self) -> None:
        if self._project and (row := self._details.row) and self.pane.can_leave_item():
            join(self._project, row.stored)
            self._report_saved()
            self._reload((row.stored, 0))

    def _report_saved(self) -> None:
        self._deciding.report_saved()
        self._review.reload_record()  # its count of alike items may have changed, and there is a step to undo

    def _show_records(self) -> None:
        if self._shown and (row := self._details.row) and self.pane.can_leave_item():
            self.item_chosen.emit(row.filter, *self._shown[0])

    def _finish_search(self) -> None:
        if self.pane.can_leave_item():
            self._reload(None)
        self.headings.setFocus()

    def _choose_next(self, combo: QComboBox) -> None:
        if self.pane.can_leave_item():
            combo.setCurrentIndex((combo.currentIndex() + 1) % combo.count())

    def _step_row(self, direction: int) -> None:
        table = self.records if self._is_narrowed else self.headings
        table.selectRow(table.currentIndex().row() + direction)


def _read_details(project: Project | None, row: HeadingRow | None) -> _Details:
    return _Details(row, occurrences_of(project, row) if project and row else [])
