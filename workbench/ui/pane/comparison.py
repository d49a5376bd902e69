"""The comparison shows a record, original beside proposed. Only visible rows are laid out, so any record is quick."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate

from PySide6.QtCore import QPoint, QPointF, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame

from workbench.pinyin.text.edits import Extent
from workbench.tables import Dictionaries
from workbench.ui.pane.cell_layout import CellLayout, Look
from workbench.ui.pane.cells import Cell, FieldRow, Run, Selectable, Tone
from workbench.ui.pane.painting import paint_outline, state_colour
from workbench.ui.pane.wording import SIGNS, State
from workbench.ui.theme import translucent

MARGIN = 12
_PADDING = 2
_MIN_TEXT_WIDTH = 60
_SIDES = ("Original", "Proposed")  # a side is an index into this


class Comparison(QAbstractScrollArea):
    clicked = Signal(object, object)  # a Selectable, and the offset in its original text where that is known
    double_clicked = Signal()
    fold_clicked = Signal(object)  # the index of a field in the fold

    def __init__(self, dictionaries: Dictionaries, look: Look) -> None:
        super().__init__()
        self.setAccessibleName("Original and proposed record")
        self.setFrameShape(QFrame.Shape.NoFrame)
        # The scroll bar is always shown, because showing or hiding it would wrap every row again.
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.rows: Sequence[FieldRow] = ()
        self.selected_row: int | None = None
        self._dictionaries, self._look = dictionaries, look
        self._layouts: dict[tuple[tuple[Run, ...], bool], CellLayout] = {}
        self._heights: list[int] = []  # estimates, until a row has been laid out
        self._tops = [0]
        self._selection: Selectable | None = None
        self._word: Extent | None = None
        self._follows_selection = True  # false once the reviewer has scrolled away from the selection
        self._is_painted = False  # until the record has been painted, there is no scroll position to preserve
        self._was_hit = False
        self._update_metrics()
        self.verticalScrollBar().actionTriggered.connect(self._stop_following)

    def set_look(self, look: Look) -> None:
        self._look = look
        self._update_metrics()
        self._lay_out_again()

    def set_rows(self, rows: Sequence[FieldRow], same_record: bool) -> None:
        if same_record and rows == self.rows:
            return
        known_heights = dict(zip(self.rows, self._heights, strict=True)) if same_record else {}
        if not same_record:
            self._layouts.clear()
            self.verticalScrollBar().setValue(0)
            self._is_painted = False
        self.rows, self.selected_row = rows, None
        self._heights = [
            known_heights.get(row) or estimate for row, estimate in zip(rows, self._estimate_heights(), strict=True)
        ]
        self._update_tops()

    def select(self, selection: Selectable | None, word: Extent | None, offset: int, follow: bool = True) -> None:
        """Highlight a selection. With `follow`, scroll to a word of its original text, or else to an offset in it."""
        self._selection, self._word, self._follows_selection = selection, word, follow
        offset = word.start if word else offset
        matching_rows = (
            index
            for index in reversed(range(len(self.rows) if selection else 0))
            for run in self.rows[index].runs
            if run.selectable == selection and run.start <= offset
        )
        self.selected_row = next(matching_rows, None)
        self._update_scroll()

    def area_of(self, index: int, side: int) -> QRect:
        """Return where a row's original (0) or proposed (1) text is in the viewport."""
        top = self._tops[index] - self.verticalScrollBar().value() + self._header_height + _PADDING
        left = self._side_left(side) + self._look.head_width
        return QRect(left, top, self._text_width, self._heights[index] - 2 * _PADDING)

    def keys_in_sight(self) -> set[str]:
        """Return the keys of the items whose rows are all wholly visible. A long note has a row for each part."""
        top = self.verticalScrollBar().value()
        keys: dict[bool, set[str]] = {True: set(), False: set()}
        for index, row in enumerate(self.rows):
            is_visible = top <= self._tops[index] and self._tops[index + 1] <= top + self._page_height
            keys[is_visible].update(run.selectable.key for run in row.runs if run.selectable and run.selectable.key)
        return keys[True] - keys[False]

    def resizeEvent(self, event: QResizeEvent) -> None:
        width = self._text_width
        self._update_metrics()
        if width != self._text_width:
            self._lay_out_again()
        else:
            self._update_scroll()

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        if not self._follows_selection:
            self._update_scroll()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        index = self._row_under(point) if event.button() == Qt.MouseButton.LeftButton else None
        hit = None if index is None else self._hit_test(index, point)
        self._was_hit = hit is not None
        if hit:
            self.clicked.emit(*hit)
        elif index is not None and self.rows[index].is_fold:
            self.fold_clicked.emit(self.rows[index].field)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self._was_hit:  # the first click decides, because it may have scrolled the rows
            self.double_clicked.emit()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            painter.fillRect(event.rect(), QColor(self._look.theme.surface))
            painter.setFont(self._look.font)
            top, selected = self.verticalScrollBar().value(), self.selected_row
            for index in range(self._row_at(top), min(self._row_at(top + self._page_height) + 1, len(self.rows))):
                self._paint_row(painter, index, index == selected)
            self._paint_header(painter)
        self._is_painted = True

    def _row_under(self, point: QPoint) -> int | None:
        index = self._row_at(self.verticalScrollBar().value() + point.y() - self._header_height)
        return index if point.y() >= self._header_height and index < len(self.rows) else None

    def _hit_test(self, index: int, point: QPoint) -> tuple[Selectable, int | None] | None:
        """Return the selectable under a point of a row, and the offset in its original text if that is known."""
        side = int(point.x() >= self._side_left(1) - self._sign_width or not self.rows[index].original.runs)
        if not self._cell(index, side).runs:
            return None
        run, offset = self._cell_layout(index, side).run_at(QPointF(point - self.area_of(index, side).topLeft()))
        original_offset = (run.start or None) if side else run.start + offset
        return (run.selectable, original_offset) if run.selectable else None

    def _update_metrics(self) -> None:
        self._header_height = self.fontMetrics().height() + 8
        self._page_height = max(self.viewport().height() - self._header_height, 1)
        self._sign_width = self._look.line_height + MARGIN
        half = (self.viewport().width() - 2 * MARGIN - self._sign_width) // 2
        self._text_width = max(half - self._look.head_width, _MIN_TEXT_WIDTH)

    def _side_left(self, side: int) -> int:
        return MARGIN + side * (self._look.head_width + self._text_width + self._sign_width)

    def _row_at(self, y: float) -> int:
        return max(bisect_right(self._tops, y) - 1, 0)

    def _cell(self, index: int, side: int) -> Cell:
        return self.rows[index].proposed if side else self.rows[index].original

    def _cell_layout(self, index: int, side: int) -> CellLayout:
        key = (self._cell(index, side).runs, side == 0)
        if key not in self._layouts:
            self._layouts[key] = CellLayout(*key, self._look, width=self._text_width, dictionaries=self._dictionaries)
        return self._layouts[key]

    def _estimate_heights(self) -> list[int]:
        per_line, line_height = self._text_width / self._look.letter_width, self._look.line_height
        lengths = (sum(len(run.text) + 4 for run in row.original.runs or row.proposed.runs) for row in self.rows)
        return [(1 + int(length / per_line)) * line_height + 2 * _PADDING for length in lengths]

    def _stop_following(self) -> None:
        self._follows_selection = False

    def _lay_out_again(self) -> None:
        self._layouts.clear()
        self._heights = self._estimate_heights()
        self._update_tops()
        self._update_scroll()

    def _update_tops(self) -> None:
        self._tops = [0, *accumulate(self._heights)]
        self.viewport().update()

    def _measure_rows(self, indexes: range, room: float) -> None:
        """Lay out rows to learn their exact heights, until they fill `room` pixels."""
        for index in indexes:
            if room <= 0:
                break
            self._heights[index] = max(self._cell_layout(index, side).height for side in (0, 1)) + 2 * _PADDING
            room -= self._heights[index]
        self._update_tops()

    def _update_scroll(self) -> None:
        """Lay out the rows that will be visible, and scroll so that their exact heights do not move the text."""
        bar = self.verticalScrollBar()
        top = self._top_to_show(bar.value())
        anchor = min(self._row_at(top), max(len(self.rows) - 1, 0))
        scrolled_off = top - self._tops[anchor]
        self._measure_rows(range(anchor, len(self.rows)), scrolled_off + self._page_height)
        if (spare := self._tops[anchor] + scrolled_off + self._page_height - self._tops[-1]) > 0:
            self._measure_rows(range(anchor - 1, -1, -1), spare)
        following, self._follows_selection = self._follows_selection, True
        bar.setRange(0, max(self._tops[-1] - self._page_height, 0))
        bar.setPageStep(self._page_height)
        bar.setSingleStep(self._look.line_height)
        bar.setValue(self._tops[anchor] + scrolled_off)
        self._follows_selection = following

    def _top_to_show(self, top: int) -> int:
        """Return where to scroll. That is still `top` if the selection is visible with its 880 or source heading."""
        index = self.selected_row if self._follows_selection else None
        if index is None:
            return top
        first = index
        while first and self.rows[first].joined:
            first -= 1
        self._measure_rows(range(index, first - 1, -1), self._page_height)
        self._measure_rows(range(first - 1, -1, -1), self._page_height / 3)
        if self._is_painted and top <= self._tops[index] < top + self._page_height:
            self._measure_rows(range(self._row_at(top), index), self._page_height)
        start, end = self._tops[first], self._tops[index + 1]
        if end - start > self._page_height:
            start = self._tops[index]
        if end - start > self._page_height:
            start += next((box.top() for box in self._word_boxes(index)), 0)
            end = start + self._look.line_height
        spare = self._page_height - (end - start)
        if (
            self._is_painted
            and top <= start
            and end + min(self._look.line_height, spare // 2) <= top + self._page_height
        ):
            return top
        return max(start - spare // 3, 0)

    def _word_boxes(self, index: int) -> list[QRect]:
        layout, word = self._cell_layout(index, 0), self._word
        for run, (start, end) in zip(self.rows[index].original.runs, layout.extents, strict=True):
            if word and run.selectable == self._selection:
                return layout.ruler.boxes(start + word.start - run.start, min(start + word.end - run.start, end))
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
        row, look, theme, state = self.rows[index], self._look, self._look.theme, self.rows[index].state
        top, height, width = self.area_of(index, 0).top(), self._heights[index], self.viewport().width()
        band = QRect(0, top - _PADDING, width, height)
        is_selected_field = bool(self._selection and row.field is not None and row.field == self._selection.field)
        if not row.joined and index:
            painter.fillRect(0, band.top(), width, 1, QColor(theme.divider))
        if is_selected:
            is_whole = row.field is None or (self._selection is not None and self._selection.subfield is None)
            painter.fillRect(band, translucent(theme.selection, 1 if is_whole else 0.35))
        elif row.added:
            painter.fillRect(band.adjusted(self._side_left(1) - 4, 1, 0, 0), translucent(theme.success, 0.08))
        if is_selected or is_selected_field:
            painter.fillRect(0, band.top(), 3, height, QColor(theme.accent))
        if state:
            self._paint_sign(painter, top, state, row.added)
        for side, cell in enumerate((row.original, row.proposed)):
            left = self._side_left(side)
            if cell.head:
                is_changed = side and (state or cell.head != row.original.head)
                is_exported = any(run.tone in (Tone.PLAIN, Tone.QUIET) for run in cell.runs)
                painter.setPen(QColor(theme.text if is_changed and is_exported else theme.muted))
                painter.drawText(left, top + look.baseline, cell.head)
            left += look.head_width
            painter.translate(left, top)
            if is_selected_field:
                self._paint_selection(painter, index, side, is_selected)
            self._cell_layout(index, side).paint(
                painter, QRectF(-left, -top, width, self._page_height + self._header_height)
            )
            painter.translate(-left, -top)

    def _paint_selection(self, painter: QPainter, index: int, side: int, is_selected: bool) -> None:
        """Shade the selected subfield, or the one that a notice is about, and outline the selected word."""
        selection, theme, layout = self._selection, self._look.theme, self._cell_layout(index, side)
        for run, start, (_, end) in zip(self._cell(index, side).runs, layout.starts, layout.extents, strict=True):
            if (
                not selection
                or not run.selectable
                or selection.subfield is None
                or run.selectable.subfield != selection.subfield
            ):
                continue
            if is_selected or run.selectable != selection:
                for box in layout.ruler.boxes(start, end):
                    painter.fillRect(box.adjusted(-3, -2, 3, 3), QColor(theme.selection))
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
        sign = "+" if is_added and state is State.APPLIED else SIGNS[state]
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, sign)
