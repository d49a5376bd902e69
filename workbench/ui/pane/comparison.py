"""The record, original beside proposed. Only rows that come into view are laid out, so any record shows at once."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate

from PySide6.QtCore import QPoint, QPointF, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame

from workbench.tables import Dictionaries
from workbench.ui.pane.painting import paint_outline, state_colour
from workbench.ui.pane.rows import Cell, Place, Row, Run, Tone
from workbench.ui.pane.typeset import Look, Typeset
from workbench.ui.pane.wording import SIGNS, State
from workbench.ui.pane.words import Extent
from workbench.ui.theme import translucent

MARGIN = 12
_PADDING = 2
_SIDES = ("Original", "Proposed")


class Comparison(QAbstractScrollArea):
    clicked = Signal(object, int)  # a Place, and the offset in its original text
    double_clicked = Signal()

    def __init__(self, dictionaries: Dictionaries, look: Look) -> None:
        super().__init__()
        self.setAccessibleName("Original and proposed record")
        self.setFrameShape(QFrame.Shape.NoFrame)
        # Always there, or its coming and going would wrap every row again.
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.rows: Sequence[Row] = ()
        self._dictionaries, self._look = dictionaries, look
        self._typesets: dict[tuple[tuple[Run, ...], bool], Typeset] = {}
        self._heights: list[int] = []  # estimates, until a row has been laid out
        self._tops = [0]
        self._place: Place | None = None
        self._word: Extent | None = None
        self._offset = 0
        self._is_following = True  # false once the reviewer has scrolled away from the selection
        self.verticalScrollBar().actionTriggered.connect(self._stop_following)

    def set_look(self, look: Look) -> None:
        self._look = look
        self._lay_out_again()

    def set_rows(self, rows: Sequence[Row], same_record: bool) -> None:
        known = dict(zip(self.rows, self._heights, strict=True)) if same_record else {}
        if not same_record:
            self._typesets.clear()
            self.verticalScrollBar().setValue(0)
        self.rows, self._place = rows, None
        self._heights = [known.get(row) or self._estimate(row) for row in rows]
        self._add_up()

    def select(self, place: Place | None, word: Extent | None, offset: int) -> None:
        """Mark a place and bring it into view: at a word of its original text, or else at an offset."""
        self._place, self._word, self._is_following = place, word, True
        self._offset = word.start if word else offset
        self._settle()

    def area_of(self, index: int, side: int) -> QRect:
        """Where a row's original (0) or proposed (1) text is in the viewport."""
        top = self._tops[index] - self.verticalScrollBar().value() + self._header_height + _PADDING
        left = self._side_left(side) + self._look.head_width
        return QRect(left, top, self._text_width, self._heights[index] - 2 * _PADDING)

    def selected_row(self) -> int | None:
        """The row of the selected word, or else of the selected place."""
        place, found = self._place, None
        for index, row in enumerate(self.rows if place else ()):
            if any(run.place == place and run.start <= self._offset for run in row.runs):
                found = index
        return found

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self._lay_out_again()
        else:
            self._settle()

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        if not self._is_following:
            self._settle()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        index = self._row_at(self.verticalScrollBar().value() + point.y() - self._header_height)
        if event.button() != Qt.MouseButton.LeftButton or point.y() < self._header_height or index >= len(self.rows):
            return
        side = int(point.x() >= self._side_left(1) - self._sign_width or not self.rows[index].original.runs)
        if self._cell(index, side).runs:
            run, offset = self._typeset(index, side).run_at(QPointF(point - self.area_of(index, side).topLeft()))
            if run.place:
                self.clicked.emit(run.place, run.start + (0 if side else offset))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.double_clicked.emit()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            painter.fillRect(event.rect(), QColor(self._look.theme.surface))
            painter.setFont(self._look.font)
            top, selected = self.verticalScrollBar().value(), self.selected_row()
            for index in range(self._row_at(top), min(self._row_at(top + self._page) + 1, len(self.rows))):
                self._paint_row(painter, index, index == selected)
            self._paint_header(painter)

    @property
    def _header_height(self) -> int:
        return self.fontMetrics().height() + 8

    @property
    def _page(self) -> int:
        return max(self.viewport().height() - self._header_height, 1)

    @property
    def _sign_width(self) -> int:
        return self._look.line_height + MARGIN

    @property
    def _text_width(self) -> int:
        return max((self.viewport().width() - 2 * MARGIN - self._sign_width) // 2 - self._look.head_width, 60)

    def _side_left(self, side: int) -> int:
        return MARGIN + side * (self._look.head_width + self._text_width + self._sign_width)

    def _row_at(self, y: float) -> int:
        return max(bisect_right(self._tops, y) - 1, 0)

    def _cell(self, index: int, side: int) -> Cell:
        return self.rows[index].proposed if side else self.rows[index].original

    def _typeset(self, index: int, side: int) -> Typeset:
        key = (self._cell(index, side).runs, side == 0)
        if key not in self._typesets:
            self._typesets[key] = Typeset(*key, self._look, self._text_width, self._dictionaries)
        return self._typesets[key]

    def _estimate(self, row: Row) -> int:
        letters = sum(len(run.text) + 4 for run in row.original.runs or row.proposed.runs)
        return (1 + int(letters * self._look.letter_width) // self._text_width) * self._look.line_height + 2 * _PADDING

    def _stop_following(self) -> None:
        self._is_following = False

    def _lay_out_again(self) -> None:
        self._typesets.clear()
        self._heights = [self._estimate(row) for row in self.rows]
        self._add_up()
        self._settle()

    def _add_up(self) -> None:
        self._tops = [0, *accumulate(self._heights)]
        self.viewport().update()

    def _measure(self, indexes: range, room: float) -> None:
        for index in indexes:
            if room <= 0:
                break
            self._heights[index] = max(self._typeset(index, side).height for side in (0, 1)) + 2 * _PADDING
            room -= self._heights[index]
        self._add_up()

    def _settle(self) -> None:
        """Lay out what is about to be seen, and scroll so that exact heights don't move what is being read."""
        bar = self.verticalScrollBar()
        top = self._top_to_show(bar.value())
        anchor = min(self._row_at(top), max(len(self.rows) - 1, 0))
        hidden = top - self._tops[anchor]
        self._measure(range(anchor, len(self.rows)), hidden + self._page)
        if (spare := self._tops[anchor] + hidden + self._page - self._tops[-1]) > 0:
            self._measure(range(anchor - 1, -1, -1), spare)
        following, self._is_following = self._is_following, True
        bar.setRange(0, max(self._tops[-1] - self._page, 0))
        bar.setPageStep(self._page)
        bar.setSingleStep(self._look.line_height)
        bar.setValue(self._tops[anchor] + hidden)
        self._is_following = following

    def _top_to_show(self, top: int) -> int:
        """Stay put while the selection is in view with its 880 or source heading; otherwise centre them."""
        index = self.selected_row() if self._is_following else None
        if index is None:
            return top
        first = index
        while first and self.rows[first].joined:
            first -= 1
        self._measure(range(index, -1, -1), self._page)
        start, end = self._tops[first], self._tops[index + 1]
        if end - start > self._page:
            start = self._tops[index]
        if end - start > self._page:
            start += next((int(box.top()) for box in self._word_boxes(index)), 0)
            end = start + self._look.line_height
        if top <= start and end <= top + self._page:
            return top
        return max(start - (self._page - (end - start)) // 2, 0)

    def _word_boxes(self, index: int) -> list[QRectF]:
        typeset, word = self._typeset(index, 0), self._word
        for run, (start, end) in zip(self.rows[index].original.runs, typeset.extents, strict=True):
            if word and run.place == self._place:
                return typeset.ruler.boxes(start + word.start - run.start, min(start + word.end - run.start, end))
        return []

    def _paint_header(self, painter: QPainter) -> None:
        theme, height, width = self._look.theme, self._header_height, self.viewport().width()
        painter.fillRect(0, 0, width, height, QColor(theme.surface))
        painter.fillRect(0, height - 1, width, 1, QColor(theme.border))
        painter.setFont(self.font())
        painter.setPen(QColor(theme.muted))
        for side, name in enumerate(_SIDES):
            painter.drawText(QRect(self._side_left(side), 0, width, height), Qt.AlignmentFlag.AlignVCenter, name)

    def _paint_row(self, painter: QPainter, index: int, is_selected: bool) -> None:
        row, look, theme = self.rows[index], self._look, self._look.theme
        band = QRect(0, self.area_of(index, 0).top() - _PADDING, self.viewport().width(), self._heights[index])
        if not row.joined and index:
            painter.fillRect(band.left(), band.top(), band.width(), 1, QColor(theme.rule))
        if row.added:
            painter.fillRect(band.adjusted(self._side_left(1) - 4, 1, 0, 0), translucent(theme.success, 0.08))
        if is_selected:
            painter.fillRect(band, QColor(theme.selection))
        if self._place and (is_selected or (row.field is not None and row.field == self._place.field)):
            painter.fillRect(0, band.top(), 3, band.height(), QColor(theme.accent))
        if row.state:
            self._paint_sign(painter, band.top() + _PADDING, row.state, row.added)
        for side in (0, 1):
            cell, origin = self._cell(index, side), self.area_of(index, side).topLeft()
            stands_out = side and (cell.head != row.original.head or row.state)
            is_struck = all(run.tone in (Tone.STRUCK, Tone.NOTE) for run in cell.runs)
            painter.setPen(QColor(theme.text if stands_out and not is_struck else theme.muted))
            painter.drawText(QPoint(self._side_left(side), origin.y() + look.baseline), cell.head)
            painter.translate(origin)
            self._paint_selection(painter, index, side, is_selected)
            visible = QRectF(self.viewport().rect().translated(-origin))
            self._typeset(index, side).paint(painter, visible)
            painter.translate(-origin)

    def _paint_selection(self, painter: QPainter, index: int, side: int, is_selected: bool) -> None:
        """Lift the selected subfield out of its row's band, which keeps its tints true, and outline the word."""
        place, runs, typeset = self._place, self._cell(index, side).runs, self._typeset(index, side)
        theme = self._look.theme
        if place is None or self.rows[index].field != place.field:
            return
        for run, (start, end) in zip(runs, typeset.extents, strict=True):
            if run.place and place.subfield is not None and run.place.subfield == place.subfield:
                for box in typeset.ruler.boxes(start - len("$a ") * bool(run.code), end):
                    painter.fillRect(box.adjusted(-3, -1, 3, 2), QColor(theme.surface if is_selected else theme.hover))
        if is_selected and side == 0:
            for box in self._word_boxes(index):
                paint_outline(painter, box, theme.accent)

    def _paint_sign(self, painter: QPainter, top: int, state: State, is_added: bool) -> None:
        size, theme = self._look.line_height, self._look.theme
        box = QRectF(self._side_left(1) - size - 6, top, size, size)
        colour = QColor(state_colour(theme, state))
        if state is State.OPEN:
            painter.save()
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colour)
            painter.drawEllipse(box.adjusted(2, 2, -2, -2))
            painter.restore()
            colour = QColor(theme.surface)
        painter.setPen(colour)
        painter.drawText(
            box, Qt.AlignmentFlag.AlignCenter, "+" if is_added and state is State.APPLIED else SIGNS[state]
        )
