"""The filter bar holds the search box and the filters above the queue."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QRegularExpression, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QRegularExpressionValidator
from PySide6.QtWidgets import QCheckBox, QComboBox, QGridLayout, QLineEdit, QSizePolicy, QWidget

from workbench.proposal import Level
from workbench.review.browse.filters import LIKELIHOODS, Filter, Order, View
from workbench.review.run.jobs import JOB_NAMES
from workbench.ui.shortcuts import key_text

_TYPING_PAUSE_MILLISECONDS = 250
_COMBOS = ("view", "job", "rule", "level", "likelihood", "order")  # each is named as its member of Filter


class FilterBar(QWidget):
    changed = Signal()
    finished = Signal()  # the reviewer is ready to go back to the record

    def __init__(self) -> None:
        super().__init__()
        self._base_filter = Filter()  # keeps the filters from Overview and Terms, which have no control here
        self._pause = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MILLISECONDS)
        self._pause.timeout.connect(self.changed)
        self.search = self._make_line_edit("Search the text", "Search (/)")
        self.tag = self._make_line_edit("Tag", "Tag, as 245 or 6xx")
        self.search.setClearButtonEnabled(True)
        self.tag.setValidator(QRegularExpressionValidator(QRegularExpression("[0-9xX]{0,3}"), self))
        self.view = self._make_combo("Status", {view: str(view) for view in View})
        self.view.view().setMinimumWidth(self.view.view().sizeHintForColumn(0) + 30)
        self.job = self._make_combo("Job", {"": "Any job", **{str(job): name for job, name in JOB_NAMES.items()}})
        levels = {str(level): level.capitalize() for level in reversed(Level)}
        self.level = self._make_combo("Level", {"": "Any level", **levels})
        self.rule = self._make_combo("Rule", {"": "Any rule"})
        self.likelihood = self._make_combo("Likelihood", {"": "Any likelihood", **{name: name for name in LIKELIHOODS}})
        self.order = self._make_combo("Order", {order: f"{order} ({key_text('order')})" for order in Order})
        self.grouped = QCheckBox("Group alike (G)")
        self.grouped.setAccessibleName("Group identical items")
        self.grouped.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.grouped.clicked.connect(self.changed)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.addWidget(self.search, 0, 0, 1, 2)
        rows = [(self.view, self.grouped), (self.job, self.level), (self.rule, self.tag), (self.likelihood, self.order)]
        previous: QWidget = self.search
        for row, widgets in enumerate(rows, 1):
            for column, widget in enumerate(widgets):
                widget.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
                grid.addWidget(widget, row, column)
                self.setTabOrder(previous, widget)
                previous = widget

    @property
    def filter(self) -> Filter:
        chosen = {name: getattr(self, name).currentData() for name in _COMBOS} | {"view": View(self.view.currentData())}
        return self._base_filter._replace(**chosen, tag=self.tag.text(), text=self.search.text().strip())

    def choose_next_order(self) -> None:
        self.order.setCurrentIndex((self.order.currentIndex() + 1) % self.order.count())
        self.changed.emit()

    def show_filter(self, new_filter: Filter, grouped: bool) -> None:
        """Set the controls to a filter, without emitting `changed`."""
        self.add_rules([new_filter.rule])
        for name in _COMBOS:
            combo = getattr(self, name)
            combo.setCurrentIndex(max(combo.findData(str(getattr(new_filter, name))), 0))
        self.tag.setText(new_filter.tag)
        self.search.setText(new_filter.text)
        self.grouped.setChecked(grouped)
        self._base_filter = new_filter

    def add_rules(self, rules: Sequence[str]) -> None:
        for rule in rules:
            if self.rule.findData(rule) < 0:
                index = sum(self.rule.itemData(n).lower() < rule.lower() for n in range(self.rule.count()))
                self.rule.insertItem(index, rule, rule)
        self.rule.view().setMinimumWidth(self.rule.view().sizeHintForColumn(0) + 30)

    def clear_rules(self) -> None:
        while self.rule.count() > 1:
            self.rule.removeItem(1)

    def event(self, event: QEvent) -> bool:
        # Typing "Review" to pick it from a list must not also trigger the shortcuts R (keep) and E (edit).
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent) and _is_printable_key(event):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Escape):
            if self._pause.isActive():
                self._pause.stop()
                self.changed.emit()
            self.finished.emit()
        else:
            super().keyPressEvent(event)

    def _make_line_edit(self, name: str, placeholder: str) -> QLineEdit:
        line = QLineEdit(placeholderText=placeholder)
        line.setAccessibleName(name)
        line.textEdited.connect(lambda: self._pause.start())
        return line

    def _make_combo(self, name: str, labels: dict[str, str]) -> QComboBox:
        combo = QComboBox(maxVisibleItems=25)
        combo.setAccessibleName(name)
        combo.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # after a click, the keys still go to the record
        for value, label in labels.items():
            combo.addItem(label, str(value))
        combo.activated.connect(self._combo_activated)
        return combo

    def _combo_activated(self) -> None:
        self._base_filter = self._base_filter._replace(reason="")  # a reason belongs to one status
        self.changed.emit()


def _is_printable_key(event: QKeyEvent) -> bool:
    return event.key() < Qt.Key.Key_Escape and not event.modifiers() & ~Qt.KeyboardModifier.ShiftModifier
