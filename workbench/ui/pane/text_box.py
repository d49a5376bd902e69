"""The text box shows a suggestion, and lets the reviewer type over it."""

import re

from PySide6.QtCore import QMimeData, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent, QTextCursor

from workbench.pinyin.text.edits import Extent
from workbench.review.diff import diff
from workbench.tables import Dictionaries
from workbench.ui.pane.cell_layout import Look
from workbench.ui.pane.painting import Mark, Offsets, Ruler, paint_mark, paint_outline
from workbench.ui.pane.words import changed_words, changes
from workbench.ui.widgets.record_text import ENTER, RecordTextEdit

_MAX_LINES = 3
_PADDING = 3
_OUTLINE_WIDTH = 2.0  # the selection must stand out among the doubts
_LINE_BREAK = re.compile(r"\s*[\r\n\t\u2028\u2029]\s*")


class TextBox(RecordTextEdit):
    """The box holds one line of record text, however it wraps. Its positions are Python's offsets, not Qt's."""

    clicked = Signal(int)  # the position of a click while the box is read-only
    word_clicked = Signal(int)  # the position of a click with Ctrl held

    def __init__(self, dictionaries: Dictionaries, look: Look) -> None:
        super().__init__()
        self._dictionaries, self._look = dictionaries, look
        self.is_tinted = False
        self.original: str | None = None  # the box marks what differs from this text
        self.doubts: list[Extent] = []
        self.word: Extent | None = None  # the selected word or syllable, which is outlined
        self.setAccessibleName("Proposed text")
        self.setTabChangesFocus(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)  # it would hide the last line
        self.document().setDocumentMargin(3)
        self.setViewportMargins(_PADDING, _PADDING, _PADDING, _PADDING)
        self.set_typing(False)
        self.set_look(look)
        self.textChanged.connect(self._fit_height)

    @property
    def position(self) -> int:
        return Offsets(self.text).from_qt(self.textCursor().position())

    def set_look(self, look: Look) -> None:
        self._look = look
        self.setFont(look.font)
        self._fit_height()
        self.viewport().update()

    def set_typing(self, is_typing: bool) -> None:
        self.setReadOnly(not is_typing)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus if is_typing else Qt.FocusPolicy.NoFocus)
        self.viewport().setCursor(Qt.CursorShape.IBeamCursor)

    def move_to(self, position: int) -> None:
        self.setTextCursor(self._cursor(Extent(position, position)))
        self._show_cursor()

    def replace(self, extent: Extent, text: str) -> None:
        cursor = self._cursor(extent)
        cursor.insertText(text)
        self.setTextCursor(cursor)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in (*ENTER, Qt.Key.Key_Tab, Qt.Key.Key_Backtab):
            super().keyPressEvent(event)

    def insertFromMimeData(self, source: QMimeData) -> None:
        self.insertPlainText(_LINE_BREAK.sub(" ", source.text().strip("\r\n")))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            position = Offsets(self.text).from_qt(self.cursorForPosition(event.position().toPoint()).position())
            if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
                self.word_clicked.emit(position)
                return
            if self.isReadOnly():
                self.clicked.emit(position)
                return
        super().mousePressEvent(event)

    def focusNextPrevChild(self, next: bool) -> bool:
        """Keep the focus while typing, because elsewhere the next letters would act as commands."""
        return not self.isReadOnly() or super().focusNextPrevChild(next)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_height()
        self._show_cursor()

    def paintEvent(self, event: QPaintEvent) -> None:
        """Paint marks for the visible lines only. As text formats, a long note's marks would slow every key."""
        block = self.firstVisibleBlock()
        origin = self.blockBoundingGeometry(block).translated(self.contentOffset()).topLeft()
        if self.blockCount() == 1 and block.layout().lineCount():
            ruler = Ruler(block.layout(), self.text, self.font())
            with QPainter(self.viewport()) as painter:
                painter.translate(origin)
                for extent, mark in self.marks(ruler.between(-origin.y(), self.viewport().height() - origin.y())):
                    for box in ruler.boxes(*extent):
                        paint_mark(painter, box, mark)
                for box in ruler.boxes(*self.word) if self.word and self.isReadOnly() else ():
                    paint_outline(painter, box, self._look.theme.accent, _OUTLINE_WIDTH)
        super().paintEvent(event)

    def marks(self, visible: Extent) -> list[tuple[Extent, Mark]]:
        """Return the marks of the visible text. Typing tints it, since that shows a slip into Wade-Giles at once."""
        doubts = [extent for extent in self.doubts if extent.end > visible.start and extent.start < visible.end]
        return self._marks_of_change(visible) + [(extent, self._look.marks.doubt) for extent in doubts]

    def _marks_of_change(self, visible: Extent) -> list[tuple[Extent, Mark]]:
        marks, text = self._look.marks, self.text
        if self.is_tinted and (self._look.tints_proposal or not self.isReadOnly()):
            tints = marks.category_marks(visible.of(text), self._dictionaries)
            return [(extent.shifted(visible.start), mark) for extent, mark in tints]
        if self.original is None:
            return []
        if self.is_tinted:
            changed = changed_words(text, self.original)
            return [(word, marks.changed) for word in changed if word.end > visible.start and word.start < visible.end]
        return [(extent, marks.added) for extent in changes(diff(self.original, text)[1])]

    def _cursor(self, extent: Extent) -> QTextCursor:
        offsets, cursor = Offsets(self.text), QTextCursor(self.document())
        cursor.setPosition(offsets.to_qt(extent.start))
        cursor.setPosition(offsets.to_qt(extent.end), QTextCursor.MoveMode.KeepAnchor)
        return cursor

    def _show_cursor(self) -> None:
        if self.verticalScrollBar().maximum():
            self.centerCursor()

    def _fit_height(self) -> None:
        block = self.document().firstBlock()
        self.blockBoundingRect(block)  # lays it out
        layout = block.layout()
        lines = [layout.lineAt(index).height() for index in range(min(layout.lineCount(), _MAX_LINES))]
        text_height = max(len(lines), 1) * max([*lines, self.fontMetrics().lineSpacing()])
        edges = self.document().documentMargin() + _PADDING + self.frameWidth()
        self.setFixedHeight(round(text_height + 2 * edges) + 1)
