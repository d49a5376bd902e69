"""The legend explains the marks, and the gloss strip shows each character of an 880 over its syllable."""

from collections.abc import Sequence
from itertools import accumulate

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QSizePolicy, QWidget

from workbench.pinyin.glosses import Category, Gloss
from workbench.ui.pane.cell_layout import Look
from workbench.ui.pane.painting import Mark, paint_mark, paint_outline

_CATEGORIES = {
    Category.WADE_GILES: ("Wade-Giles", "only in Wade-Giles (hsün); thick line"),
    Category.PINYIN: ("Pinyin", "only in pinyin (zhong); thin line"),
    Category.COMMON: ("Either", "valid in both systems, for different sounds (chao); dashed line"),
    Category.SAME: ("Same in both", "unchanged by conversion (mang); dotted line"),
}
_CHANGED = "Changed: a word that differs from the original; faint line"
_DIFFERENCES = "Removed: dashed line\nAdded: double line"
_IN_DOUBT = "In doubt: could be read or written otherwise; highlighted, with a heavy line"
_GAP = 10


class Legend(QWidget):
    def __init__(self, look: Look) -> None:
        super().__init__()
        self.look = look
        self._explains_categories = True
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Preferred)
        self.setAccessibleName("Legend")
        self.explain(categories=True)

    def explain(self, categories: bool) -> None:
        """Explain the syllable categories, or else the marks for removed and added text."""
        self._explains_categories = categories
        meanings = "\n".join(f"{name}: {meaning}" for name, meaning in _CATEGORIES.values())
        self.setToolTip("\n".join([*((meanings, _CHANGED) if categories else (_DIFFERENCES,)), _IN_DOUBT]))
        self.setAccessibleDescription(self.toolTip())
        self.setFixedWidth(sum(self.fontMetrics().horizontalAdvance(name) + _GAP + 4 for name, _ in self.entries()))
        self.update()

    def entries(self) -> list[tuple[str, Mark]]:
        marks = self.look.marks
        if self._explains_categories:
            categories = [(name, marks.categories[category]) for category, (name, _) in _CATEGORIES.items()]
            return [
                *categories,
                *[("Changed", marks.changed)] * (not self.look.tints_proposal),
                ("In doubt", marks.doubt),
            ]
        return [("Removed", marks.removed), ("Added", marks.added), ("In doubt", marks.doubt)]

    def paintEvent(self, event: QPaintEvent) -> None:
        metrics, left = self.fontMetrics(), _GAP
        with QPainter(self) as painter:
            for name, mark in self.entries():
                top = (self.height() - metrics.height()) // 2
                box = QRect(left, top, metrics.horizontalAdvance(name) + 4, metrics.height())
                paint_mark(painter, box, mark)
                painter.setPen(QColor(self.look.theme.text))
                painter.drawText(box, Qt.AlignmentFlag.AlignCenter, name)
                left += box.width() + _GAP


class GlossStrip(QAbstractScrollArea):
    def __init__(self, look: Look) -> None:
        super().__init__()
        self.look = look
        self.glosses: Sequence[Gloss] = ()
        self._edges = [0]
        self.setAccessibleName("Characters of the 880, each with its syllable")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.viewport().setAutoFillBackground(False)

    def show_glosses(self, glosses: Sequence[Gloss], progress: float = 0.0) -> None:
        """Show the glosses, scrolled to `progress`, which is how far along the text the reviewer is, from 0 to 1."""
        self.glosses = glosses
        large, small = map(QFontMetrics, self._fonts())
        widths = (
            max(large.horizontalAdvance(gloss.characters), small.horizontalAdvance(self._caption(gloss))) + _GAP
            for gloss in glosses
        )
        self._edges = [0, *accumulate(widths)]
        self.setAccessibleDescription(", ".join(f"{gloss.characters} {self._caption(gloss)}" for gloss in glosses))
        self.setVisible(bool(glosses))
        self._update_size()
        self.horizontalScrollBar().setValue(round(progress * self._edges[-1]) - self.width() // 2)
        self.viewport().update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._update_size()

    def wheelEvent(self, event: QWheelEvent) -> None:
        bar = self.horizontalScrollBar()
        bar.setValue(bar.value() - event.angleDelta().y() - event.angleDelta().x())

    def paintEvent(self, event: QPaintEvent) -> None:
        (large, small), theme, split = self._fonts(), self.look.theme, self._character_height
        shift = self.horizontalScrollBar().value()
        with QPainter(self.viewport()) as painter:
            for gloss, left, right in zip(self.glosses, self._edges, self._edges[1:], strict=False):
                if right < shift or left > shift + self.width():
                    continue
                box = QRect(left - shift, 0, right - left, self.viewport().height())
                if not gloss.agrees:
                    paint_outline(painter, box.adjusted(3, 2, -3, -3), theme.warning)
                painter.setFont(large)
                painter.setPen(QColor(theme.text))
                upper = box.adjusted(0, 0, 0, split - box.height())
                painter.drawText(upper, Qt.AlignmentFlag.AlignCenter, gloss.characters)
                painter.setFont(small)
                painter.setPen(QColor(theme.muted if gloss.agrees else theme.warning))
                painter.drawText(box.adjusted(0, split, 0, 0), Qt.AlignmentFlag.AlignHCenter, self._caption(gloss))

    @staticmethod
    def _caption(gloss: Gloss) -> str:
        return gloss.syllable if gloss.agrees else f"≠ {gloss.syllable}"

    @property
    def _character_height(self) -> int:
        return round(self.look.line_height * 1.15)

    def _fonts(self) -> tuple[QFont, QFont]:
        large, small = QFont(self.look.font), QFont(self.look.font)
        large.setPointSizeF(large.pointSizeF() * 1.25)
        small.setPointSizeF(small.pointSizeF() * 0.88)
        return large, small

    def _update_size(self) -> None:
        bar, overflow = self.horizontalScrollBar(), max(self._edges[-1] - self.width(), 0)
        bar.setRange(0, overflow)
        bar.setPageStep(self.width())
        text_height = self._character_height + QFontMetrics(self._fonts()[1]).height()
        self.setFixedHeight(text_height + (bar.sizeHint().height() if overflow else 0))
