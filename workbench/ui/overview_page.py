"""The batch at a glance: a chart of records by status and reason. Choosing a bar filters the queue."""

from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import (
    QHeaderView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from workbench.review.filters import Filter
from workbench.review.overview import VIEW_OF, Counts, Listed, Reason, counts_of, reasons_of, unreadable_records
from workbench.review.status import Status
from workbench.review.store import Project
from workbench.ui.messages import counted, plain_label
from workbench.ui.refresher import Refresher
from workbench.ui.text_table import Index, TextTable
from workbench.ui.theme import LIGHT, Theme

_SERIES = {Status.TO_REVIEW: 1, Status.CONVERTED: 0, Status.UNTOUCHED: 6, Status.UNREADABLE: 5}
_MOST_LISTED = 5000
_BAR_COLUMN = 2


class _Figures(NamedTuple):
    counts: Counts
    reasons: dict[Status, list[Reason]]
    unreadable: list[Listed]


class _Bar(QTreeWidgetItem):
    def __init__(self, reason: Reason, status: Status, longest: int, is_total: bool) -> None:
        super().__init__([reason.label, f"{reason.records:,}"])
        self.filter, self.status, self.share, self.is_total = reason.filter, status, reason.records / longest, is_total
        self.setTextAlignment(1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        font = self.font(0)
        font.setBold(is_total)
        for column in range(_BAR_COLUMN):
            self.setFont(column, font)


class _BarPainter(QStyledItemDelegate):
    def __init__(self, chart: QTreeWidget) -> None:
        super().__init__(chart)
        self._chart, self.theme = chart, LIGHT

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return super().sizeHint(option, index) + QSize(16, 6 if index.parent().isValid() else 16)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        bar = self._chart.itemFromIndex(index)
        if index.column() == _BAR_COLUMN and isinstance(bar, _Bar) and bar.share:
            area = QRectF(option.rect).adjusted(14, 6, -14, -6)
            area.setWidth(max(area.width() * bar.share, 3))
            painter.save()
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setOpacity(1 if bar.is_total else 0.6)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(self.theme.series[_SERIES[bar.status]]))
            painter.drawRoundedRect(area, 2, 2)
            painter.restore()


class OverviewPage(QWidget):
    filter_chosen = Signal(object)
    record_chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self._project: Project | None = None
        self._unreadable: list[Listed] = []
        self._figures = Refresher(self._show)
        self.title, self._unreadable_title = plain_label(role="title"), plain_label(role="title")
        self.chart, self.unreadable = QTreeWidget(), TextTable("Unreadable records", ("Record", "Cause"))
        self._painter = _BarPainter(self.chart)
        self._set_up_chart()
        self.unreadable.activated.connect(lambda index: self.record_chosen.emit(self._unreadable[index.row()].record))
        hint = "Click a bar, or press Enter on it, to see those records. A record counts under each rule that it meets."
        layout = QVBoxLayout(self)
        layout.setContentsMargins(16, 12, 16, 16)
        layout.addWidget(self.title)
        layout.addWidget(plain_label(hint, "muted"))
        layout.addWidget(self.chart, 3)
        layout.addWidget(self._unreadable_title)
        layout.addWidget(self.unreadable, 1)
        self.setFocusProxy(self.chart)

    @property
    def is_current(self) -> bool:
        return self._figures.is_idle

    def set_project(self, project: Project | None) -> None:
        self._figures.stop()
        self._project = project
        self.chart.clear()
        self.title.setText("Counting…")
        self._show_unreadable([], 0)

    def set_theme(self, theme: Theme) -> None:
        self._painter.theme = theme

    def refresh(self) -> None:
        if self._project and self.isVisible():
            self._figures.request(partial(_figures_of, self._project))

    def _set_up_chart(self) -> None:
        chart = self.chart
        chart.setAccessibleName("Records by status and reason")
        chart.setColumnCount(_BAR_COLUMN + 1)
        chart.setHeaderHidden(True)
        chart.setAllColumnsShowFocus(True)
        chart.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        chart.setItemDelegate(self._painter)
        chart.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        chart.itemClicked.connect(self._choose)
        chart.itemActivated.connect(self._choose)

    def _choose(self, bar: _Bar) -> None:
        if self.isVisible():  # some desktops count one click as both
            self.filter_chosen.emit(bar.filter)

    def _show(self, figures: _Figures) -> None:
        counts, chart = figures.counts, self.chart
        state = [
            counted(counts.total, "record"),
            counted(counts.open_items, "open item"),
            f"{counts.aside:,} put aside",
        ]
        self.title.setText(" · ".join(state))
        scrolled, longest = chart.verticalScrollBar().value(), max(*counts.records.values(), 1)
        chart.clear()
        for status, view in VIEW_OF.items():
            total = _Bar(Reason(status.capitalize(), counts.records[status], Filter(view)), status, longest, True)
            total.addChildren([_Bar(reason, status, longest, False) for reason in figures.reasons[status]])
            chart.addTopLevelItem(total)
        chart.expandAll()
        chart.setCurrentIndex(chart.model().index(0, 0))
        chart.verticalScrollBar().setValue(scrolled)
        self._show_unreadable(figures.unreadable, counts.records[Status.UNREADABLE])

    def _show_unreadable(self, listed: list[Listed], total: int) -> None:
        self._unreadable = listed
        self.unreadable.show_rows([each[1:] for each in listed])
        self._unreadable_title.setText("Unreadable records" + f" (the first {len(listed):,})" * (len(listed) < total))
        for widget in (self.unreadable, self._unreadable_title):
            widget.setVisible(bool(listed))


def _figures_of(project: Project) -> _Figures:
    return _Figures(counts_of(project), reasons_of(project), unreadable_records(project, _MOST_LISTED))
