"""The Terms page lists each derived term with its count, beside the headings and records that it comes from."""

import re
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtWidgets import QComboBox, QPushButton, QSplitter, QWidget

from workbench.proposal import Item
from workbench.review.browse.filters import Filter, View
from workbench.review.browse.term_decisions import TermAction
from workbench.review.browse.terms import (
    ListBy,
    RecordWithTerm,
    Source,
    TermRow,
    TermStatus,
    records_with_term,
    sources_of,
    term_row_for,
    term_rows,
)
from workbench.review.project.indexing import search_form
from workbench.review.project.store import Project
from workbench.ui.actions.terms import TermActions
from workbench.ui.refresher import Refresher
from workbench.ui.shortcuts import key_text, make_action
from workbench.ui.tasks import wait_for
from workbench.ui.terms.wording import source_cells, source_name, term_cells
from workbench.ui.widgets.controls import KeyButton, TextLabel
from workbench.ui.widgets.layouts import SPACER, Stretch, hbox, vbox
from workbench.ui.widgets.messages import format_count
from workbench.ui.widgets.search_box import SearchBox
from workbench.ui.widgets.text_table import TextTable

_MAX_RECORDS = 500
# A term is decided by the same commands that decide one item on the review page.
_VERBS = {
    "accept": TermAction.ACCEPT,
    "keep": TermAction.REJECT,
    "edit": TermAction.CHANGE,
    "reopen": TermAction.REOPEN,
}
_NOUNS = {ListBy.TERM: "term", ListBy.FIELD: "different field", ListBy.RULE: "rule"}
# Each column has a sort key: the tag, the term, the count, and how much of it is undecided.
_SORT_KEYS: tuple[Callable[[TermRow], tuple[object, ...]], ...] = (
    lambda row: (row.search_text,),
    lambda row: (row.search_text[4:], row.tag),
    lambda row: (-row.statuses.total(),),
    lambda row: (-row.statuses[TermStatus.OPEN], -row.statuses[TermStatus.TO_CHECK]),
)
_COUNT_COLUMN = 2


class _Details(NamedTuple):
    """The right-hand side shows the source headings of one term, and the records that have one of the headings."""

    term_row: TermRow | None
    sources: list[Source]
    heading: str
    term_records: list[RecordWithTerm]


class TermsPage(QSplitter):
    filter_chosen = Signal(object)
    item_chosen = Signal(object, int, str)  # a Filter, and a record and key within it

    def __init__(self, actions: TermActions) -> None:
        super().__init__(childrenCollapsible=False)
        self.term_actions = actions
        self._project: Project | None = None
        self._all_rows: list[TermRow] = []
        self._listed_rows: list[TermRow] = []
        self._sources: list[Source] = []
        self._term_records: list[RecordWithTerm] = []
        self._sort_key = _SORT_KEYS[_COUNT_COLUMN]
        self._detailed_row: tuple[str, str] | None = None  # the tag and text of the row whose details are shown
        self._list_refresher, self._details_refresher = Refresher(self._show_terms), Refresher(self._show_details)
        self.title, self.source_title, self.record_title = (TextLabel("title") for _ in range(3))
        self.search, self.by = SearchBox("Find a term or tag"), QComboBox()
        self.terms = TextTable("Terms", ("Tag", "Term", "Count", "Status"), widths=(3, None, 6, None))
        self.sources = TextTable("Sources", ("Source", "Count", "Status"), widths=(None, 6, 18))
        self.records = TextTable("Records", ("Title", "001", "Status"), widths=(None, 12, 9))
        self.buttons = {name: KeyButton() for name in (*_VERBS, "confirm")}
        commands: dict[str, Callable[[], object]] = {
            **{name: partial(self._decide, verb) for name, verb in _VERBS.items()},
            "confirm": self._show_records,
            "search": self.search.start,
            "group": lambda: self.by.setCurrentIndex((self.by.currentIndex() + 1) % self.by.count()),
            "next_item": partial(self._step_row, 1),
            "previous_item": partial(self._step_row, -1),
        }
        self.commands = {name: make_action(name, self, slot) for name, slot in commands.items()}
        self._lay_out()
        self._connect()

    @property
    def is_current(self) -> bool:
        return self._list_refresher.is_idle and self._details_refresher.is_idle

    @property
    def selected_row(self) -> TermRow | None:
        return self.terms.selected_value(self._listed_rows)

    def set_project(self, project: Project | None) -> None:
        self._list_refresher.stop()
        self._details_refresher.stop()
        self._project = project
        self.search.clear()
        self._show_terms([])

    def open_at(self, item: Item | None) -> None:
        """Reload the list, and select the term of the item that the reviewer was on, if it has one."""
        self.search.clear()
        self._reload()
        self.terms.setFocus()
        if item and (
            row := term_row_for(self._listed_rows, item.proposal.rule, item.proposal.after, self.selected_row)
        ):
            self.terms.selectRow(self._listed_rows.index(row))

    def refresh(self) -> None:
        if self._project and self.isVisible():
            self._list_refresher.request(partial(term_rows, self._project, self._list_by))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Update the buttons as the focus moves."""
        if event.type() in (QEvent.Type.FocusIn, QEvent.Type.FocusOut):
            self._show_buttons()
        return False

    @property
    def _list_by(self) -> ListBy:
        return list(ListBy)[self.by.currentIndex()]

    @property
    def _focused_source(self) -> Source | None:
        """Return the selected heading while the headings or records have the focus. Commands then act only on it."""
        has_focus = self.focusWidget() in (self.sources, self.records)
        return self.sources.selected_value(self._sources) if has_focus else None

    def _lay_out(self) -> None:
        self.by.setAccessibleName("List by")
        self.by.addItems([f"{by} ({key_text('group')})" for by in ListBy])
        self.by.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.scope = TextLabel("muted")
        gap_buttons = hbox(SPACER)
        for label, view in (("Records left without a &382", View.WITHOUT_382), ("Without a &655", View.WITHOUT_655)):
            button = QPushButton(label)
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            button.clicked.connect(partial(self.filter_chosen.emit, Filter(view)))
            gap_buttons.addWidget(button)
        left, right = QWidget(), QWidget()
        search, buttons = hbox(Stretch(self.search), self.by), hbox(*self.buttons.values(), SPACER)
        left.setLayout(vbox(self.title, search, self.terms, self.scope, buttons))
        right.setLayout(vbox(self.source_title, self.sources, self.record_title, self.records, gap_buttons))
        self.addWidget(left)
        self.addWidget(right)
        self.setSizes([1100, 900])
        self.setFocusProxy(self.terms)
        self.setTabOrder(self.terms, self.sources)
        self.setTabOrder(self.sources, self.records)

    def _connect(self) -> None:
        for name, button in self.buttons.items():
            button.clicked.connect(self.commands[name].trigger)
        for widget in (self.search, self.terms, self.sources, self.records):
            widget.installEventFilter(self)
        for table in (self.terms, self.sources, self.records):
            table.doubleClicked.connect(self._show_records)
        self.search.textChanged.connect(lambda: self._fill_list(None))
        self.search.finished.connect(self.terms.setFocus)
        self.by.currentIndexChanged.connect(self._reload)
        self.terms.horizontalHeader().sectionClicked.connect(self._sort)
        self.terms.selectionModel().selectionChanged.connect(self._select_term)
        self.sources.selectionModel().selectionChanged.connect(self._select_source)

    def _reload(self) -> None:
        """Reload the list and wait for it, so that a key pressed ahead of time acts on the new list."""
        if project := self._project:
            self._list_refresher.discard()
            by = self._list_by
            self._show_terms(wait_for(self, "Counting the terms…", lambda _: term_rows(project, by)))

    def _show_terms(self, term_rows: list[TermRow]) -> None:
        self._all_rows = term_rows
        use_count = sum(row.statuses.total() for row in term_rows)
        title = f"{format_count(len(term_rows), _NOUNS[self._list_by])}, used {format_count(use_count, 'time')}"
        self.title.show_text(title if term_rows else "No field is derived in this batch")
        self._fill_list(self.selected_row)

    def _sort(self, column: int) -> None:
        self._sort_key = _SORT_KEYS[column]
        self._fill_list(self.selected_row)

    def _fill_list(self, selected: TermRow | None) -> None:
        """List the terms that match the search, and keep `selected` selected if it is among them."""
        # Only the starts of words match, or "art" would find "Parts" first.
        patterns = [re.compile(rf"(?<!\w){re.escape(word)}") for word in search_form(self.search.text()).split()]
        matches = (row for row in self._all_rows if all(pattern.search(row.search_text) for pattern in patterns))
        self._listed_rows = sorted(matches, key=self._sort_key)
        key = selected and (selected.by, selected.tag, selected.text)
        index = next((index for index, row in enumerate(self._listed_rows) if (row.by, row.tag, row.text) == key), 0)
        self.terms.show_rows(self._listed_rows, index, term_cells)
        self._select_term()

    def _select_term(self) -> None:
        term_row = self.selected_row
        if (term_row and (term_row.tag, term_row.text)) != self._detailed_row:
            self._details_refresher.discard()
            self._show_details(_Details(None, [], "", []))  # no key may act on the previous term's headings
        self._request_details()

    def _select_source(self) -> None:
        self._show_buttons()
        if self.sources.hasFocus():
            self._request_details()

    def _request_details(self) -> None:
        if self._project and (term_row := self.selected_row):
            source = self.sources.selected_value(self._sources)
            work = partial(_read_details, self._project, term_row, source and source.heading)
            self._details_refresher.request(work, urgent=True)

    def _show_details(self, details: _Details) -> None:
        term_row, sources, heading, term_records = details
        self._detailed_row = term_row and (term_row.tag, term_row.text)
        if sources != self._sources:
            chosen, self._sources = self.sources.selected_value(self._sources), sources
            row = next((row for row, source in enumerate(sources) if chosen and source.heading == chosen.heading), 0)
            self.sources.show_rows(sources, row, source_cells)
        if term_records != self._term_records:
            self._term_records = term_records
            self.records.show_rows(
                [(listed.title, listed.control_number, str(listed.status)) for listed in term_records]
            )
        source_count = format_count(len(sources), "source")
        self.source_title.show_text(f"{source_count} of {term_row.name}" if term_row else "Sources")
        limit_note = f" (the first {_MAX_RECORDS})" if len(term_records) == _MAX_RECORDS else ""
        self.record_title.show_text(f"Records{limit_note} with {source_name(heading)}" if term_row else "Records")
        self._show_buttons()

    def _show_buttons(self) -> None:
        term_row, source = self.selected_row, self._focused_source
        labels = {name: verb.capitalize() for name, verb in _VERBS.items()} | {"confirm": "Show the records"}
        for name, button in self.buttons.items():
            is_possible = term_row is not None and (name != "edit" or term_row.by is not ListBy.RULE)
            self.commands[name].setEnabled(is_possible)
            button.show_label(labels[name] if is_possible else "", key_text(name))
        if term_row and source:
            self.scope.show_text(f"Only where {term_row.name} comes from {source_name(source.heading)}:")
        else:
            self.scope.show_text(f"Wherever {term_row.name} is derived (Tab picks one source):" if term_row else "")

    def _decide(self, verb: TermAction) -> None:
        if term_row := self.selected_row:
            source = self._focused_source
            if self.term_actions.decide_term(self, term_row, source.heading if source else "", verb):
                self._reload()

    def _show_records(self) -> None:
        if term_row := self.selected_row:
            source = self._focused_source
            queue_filter = term_row.filter._replace(source=source.heading if source else "")
            if self.focusWidget() is self.records and (listed := self.records.selected_value(self._term_records)):
                self.item_chosen.emit(queue_filter, *listed.target)
            else:
                self.filter_chosen.emit(queue_filter)

    def _step_row(self, direction: int) -> None:
        table = next((table for table in (self.sources, self.records) if table.hasFocus()), self.terms)
        table.selectRow(table.currentIndex().row() + direction)


def _read_details(project: Project, term_row: TermRow, heading: str | None) -> _Details:
    sources = sources_of(project, term_row)
    if heading is None:
        heading = sources[0].heading if sources else ""
    return _Details(term_row, sources, heading, records_with_term(project, term_row, heading, _MAX_RECORDS))
