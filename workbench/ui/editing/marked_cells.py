"""This delegate marks what differs between two columns of a table, as the record pane does between its two sides."""

from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem, QTableView

from workbench.pinyin.text.edits import Extent
from workbench.review.diff import diff
from workbench.ui.pane.painting import MarkStyles, paint_marked_line
from workbench.ui.pane.words import changed_words, changes
from workbench.ui.theme import theme_of
from workbench.ui.widgets.text_table import ModelIndex

_PADDING = 4


class MarkedCells(QStyledItemDelegate):
    def __init__(self, table: QTableView, before: int, after: int) -> None:
        """Take over the two columns of the table that have these indexes."""
        super().__init__(table)
        self._table, self._columns = table, (before, after)
        self._marks = MarkStyles(theme_of(table.palette()))
        for column in self._columns:
            table.setItemDelegateForColumn(column, self)

    def differences(self, index: ModelIndex) -> list[Extent]:
        """Return the letters of a cell that differ, or its words where only spaces or the other cell's letters do."""
        texts = [index.sibling(index.row(), column).data() for column in self._columns]
        side = self._columns.index(index.column())
        letters = changes(diff(*texts)[side])
        if any(extent.of(texts[side]).strip() for extent in letters):
            return letters
        return changed_words(texts[side], texts[1 - side]) or letters

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: ModelIndex) -> None:
        self._table.style().drawControl(QStyle.ControlElement.CE_ItemViewItem, option, painter, self._table)
        mark = self._marks.removed if index.column() == self._columns[0] else self._marks.added
        painter.setPen(self._table.palette().text().color())
        area = option.rect.adjusted(_PADDING, 0, -_PADDING, 0)
        paint_marked_line(painter, area, index.data(), self.differences(index), mark)
