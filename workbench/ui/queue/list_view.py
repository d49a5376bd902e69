"""The queue list shows records or groups. Only the visible rows are read from the project."""

import time
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QRect, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QTableView

from workbench.review.browse.queue import (
    ACCEPTED,
    CORRECTED,
    DECISION_KINDS,
    KEPT,
    OVERRIDDEN,
    PICKED,
    REJECTED,
    Queue,
    QueueLine,
)
from workbench.review.status import ItemState, Status
from workbench.ui.theme import LIGHT, Theme, record_font
from workbench.ui.widgets.controls import plain_tooltip
from workbench.ui.widgets.text_table import ROOT_INDEX, ModelIndex

_PADDING = 8
_MAX_CACHED_LINES = 500
# Counting a screenful of very large groups is slow, so rows not read in this time wait for the next repaint.
READ_BUDGET_SECONDS = 0.015
_DECISION_STYLES = {
    ACCEPTED: ("✓", "success"),
    REJECTED: ("✕", "error"),
    KEPT: ("✕", "error"),
    PICKED: ("✓", "success"),
    OVERRIDDEN: ("✎", "accent"),
    CORRECTED: ("✎", "accent"),
}


class QueueModel(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self._queue: Queue | None = None
        self._lines: dict[int, QueueLine] = {}
        self._outdated: dict[int, QueueLine] = {}  # painted until there is time to read the row again

    def set_queue(self, queue: Queue | None) -> None:
        old_rows = self._queue.rows if self._queue and self._queue is not queue else ()
        # While a file loads, rows only arrive at the end, and the list should not jump.
        has_grown = (
            queue is not None and 0 < len(old_rows) < len(queue.rows) and queue.rows[: len(old_rows)] == old_rows
        )
        if queue and has_grown:
            self.beginInsertRows(ROOT_INDEX, len(old_rows), len(queue.rows) - 1)
        else:
            self.beginResetModel()
        self._queue = queue
        self._lines, self._outdated = {}, self._lines if has_grown else {}
        if has_grown:
            self.endInsertRows()
        else:
            self.endResetModel()

    def clear_cache(self) -> None:
        self._lines, self._outdated = {}, self._lines or self._outdated

    def is_cached(self, row: int) -> bool:
        return row in self._lines

    def outdated_line(self, row: int) -> QueueLine | None:
        return self._outdated.get(row)

    def line(self, row: int) -> QueueLine:
        if row not in self._lines:
            assert self._queue
            if len(self._lines) > _MAX_CACHED_LINES:
                self._lines.clear()
            self._lines[row] = self._queue.line(row)
        return self._lines[row]

    def rowCount(self, parent: ModelIndex = ROOT_INDEX) -> int:
        return len(self._queue.rows) if self._queue and not parent.isValid() else 0

    def columnCount(self, parent: ModelIndex = ROOT_INDEX) -> int:
        return 1

    def data(self, index: ModelIndex, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.AccessibleTextRole):
            line = self.line(index.row())
            return f"{line.text}, {line.detail}, {row_status(line)[0]}"
        return plain_tooltip(self.line(index.row()).text) if role == Qt.ItemDataRole.ToolTipRole else None


def row_status(line: QueueLine) -> tuple[str, str]:
    """Return the text that says how a row's items stand, and the name of its colour in the theme."""
    states = line.states
    if line.aside:
        return "put aside", "muted"
    if states[ItemState.OPEN]:
        return f"{states[ItemState.OPEN]:,} open", "warning"
    if states[ItemState.TO_CHECK]:
        return f"{states[ItemState.TO_CHECK]:,} to check", "accent"
    if decisions := [decision for decision in DECISION_KINDS if states[decision]]:
        if len(decisions) > 1:
            return ", ".join(f"{states[decision]:,} {decision}" for decision in decisions), "text"
        (decision,) = decisions
        sign, colour = _DECISION_STYLES[decision]
        return f"{sign} {states[decision]:,} {decision}" if states[decision] > 1 else f"{sign} {decision}", colour
    if states[ItemState.DECIDED]:
        return f"{states[ItemState.DECIDED]:,} decided", "text"
    if states[ItemState.APPLIED]:
        return f"{states[ItemState.APPLIED]:,} applied", "muted"
    if line.status is Status.UNREADABLE:
        return str(line.status), "error"
    if states[ItemState.WITHDRAWN]:
        return "withdrawn", "muted"
    return "987 only" if line.gains_987 else str(line.status), "muted"


class _LinePainter(QStyledItemDelegate):
    def __init__(self, model: QueueModel) -> None:
        super().__init__(model)
        self._model = model
        self.theme, self.font = LIGHT, record_font(0.9)
        self.read_seconds, self.has_skipped_rows = 0.0, False  # both are reset before each repaint

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: ModelIndex) -> None:
        if (line := self._line(index.row())) is None:
            return
        theme, area = self.theme, option.rect
        painter.save()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(area, QColor(theme.selection))
            painter.fillRect(QRect(area.left(), area.top(), 3, area.height()), QColor(theme.accent))
        painter.fillRect(QRect(area.left(), area.bottom(), area.width(), 1), QColor(theme.divider))
        painter.setFont(self.font)
        inside = area.adjusted(_PADDING + 2, 4, -_PADDING, -4)
        upper, lower = inside.adjusted(0, 0, 0, -inside.height() // 2), inside.adjusted(0, inside.height() // 2, 0, 0)
        state, state_colour = row_status(line)
        metrics = painter.fontMetrics()
        state_width = metrics.horizontalAdvance(state) + _PADDING
        for text, box, colour, alignment in (
            (line.text, upper, theme.text, Qt.AlignmentFlag.AlignLeft),
            (line.detail, lower.adjusted(0, 0, -state_width, 0), theme.muted, Qt.AlignmentFlag.AlignLeft),
            (state, lower, getattr(theme, state_colour), Qt.AlignmentFlag.AlignRight),
        ):
            painter.setPen(QColor(colour))
            fitted = metrics.elidedText(" ".join(text.split()), Qt.TextElideMode.ElideRight, box.width())
            painter.drawText(box, alignment | Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextDontClip, fitted)
        painter.restore()

    def _line(self, row: int) -> QueueLine | None:
        """Return a row's line, or its outdated line once this repaint has used up its time for reading rows."""
        if self._model.is_cached(row):
            return self._model.line(row)
        if self.read_seconds > READ_BUDGET_SECONDS:
            self.has_skipped_rows = True
            return self._model.outdated_line(row)
        start = time.perf_counter()
        line = self._model.line(row)
        self.read_seconds += time.perf_counter() - start
        return line


class QueueList(QTableView):
    """This list is a table view, because a list view measures every row of a 200,000-row model."""

    chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.lines = QueueModel()
        self._painter = _LinePainter(self.lines)
        self._is_setting_row = False
        self.setModel(self.lines)
        self.setItemDelegate(self._painter)
        self.setAccessibleName("Queue")
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # after a click, the keys still go to the record
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for header, mode in (
            (self.horizontalHeader(), QHeaderView.ResizeMode.Stretch),
            (self.verticalHeader(), QHeaderView.ResizeMode.Fixed),
        ):
            header.hide()
            header.setSectionResizeMode(mode)
        self.selectionModel().selectionChanged.connect(self._selection_changed)

    def set_look(self, theme: Theme, zoom: float) -> None:
        self._painter.theme, self._painter.font = theme, record_font(0.9 * zoom)
        self.setFont(self._painter.font)
        self.verticalHeader().setDefaultSectionSize(round(2.1 * self.fontMetrics().height()) + _PADDING)

    def show_row(self, row: int, scroll: bool = True) -> None:
        """Select a row, or none if it is negative, without emitting `chosen`."""
        self._is_setting_row = True
        self.setAutoScroll(scroll)
        self.setCurrentIndex(self.lines.index(row, 0))
        self.setAutoScroll(True)
        self._is_setting_row = False

    def reload_rows(self) -> None:
        self.lines.clear_cache()
        self.viewport().update()

    def paintEvent(self, event: QPaintEvent) -> None:
        self._painter.read_seconds, self._painter.has_skipped_rows = 0.0, False
        super().paintEvent(event)
        if self._painter.has_skipped_rows:
            QTimer.singleShot(1, self, self.viewport().update)

    def _selection_changed(self) -> None:
        if not self._is_setting_row and (selected := self.selectedIndexes()):
            self.chosen.emit(selected[0].row())
