"""This module paints marks behind laid-out text, in one style for the comparison, the text box and the legend."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QFontMetricsF, QImage, QPainter, QPen, QTextLayout

from workbench.pinyin.glosses import Category, categorize
from workbench.pinyin.text.edits import Extent
from workbench.tables import Dictionaries
from workbench.ui.pane.wording import State
from workbench.ui.theme import Theme, translucent

# This matches Hebrew, Arabic and their neighbours, and the characters that set a direction.
RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff\u200f\u202a-\u202e\u2066-\u2069\ufb1d-\ufdff\ufe70-\ufefc]")
_OUTSIDE_BMP = re.compile("[\U00010000-\U0010ffff]")


class Mark(NamedTuple):
    """A mark is a tint behind some text, with a line pattern that says the same without colour."""

    fill: QColor
    ink: QBrush
    thickness: int
    heights: tuple[float, ...]  # the height of each line, as a fraction of the text's height from the bottom


class MarkStyles:
    def __init__(self, theme: Theme) -> None:
        self.categories = {
            Category.SAME: _make_mark(theme, theme.same, 0.06, dashes="#.."),
            Category.WADE_GILES: _make_mark(theme, theme.wade_giles, 0.11, thickness=2),
            Category.COMMON: _make_mark(theme, theme.common, 0.1, thickness=2, dashes="####..."),
            Category.PINYIN: _make_mark(theme, theme.pinyin, 0.1),
        }
        # No line runs through the text, where it would change a character into another or hide a diacritic.
        self.removed = _make_mark(theme, theme.error, 0.2, thickness=2, dashes="##..")
        self.added = _make_mark(theme, theme.success, 0.18, heights=(0, 0.1))
        # Most words of a conversion change, so that mark is faint, and leaves the eye to what is in doubt.
        self.changed = Mark(QColor(Qt.GlobalColor.transparent), QBrush(translucent(theme.muted, 0.6)), 1, (0,))
        self.doubt = Mark(QColor(theme.doubt), QBrush(QColor(theme.text)), 2, (0,))

    def category_marks(self, text: str, dictionaries: Dictionaries) -> list[tuple[Extent, Mark]]:
        """Return each syllable of a text with the mark for its MXTXT category."""
        return [
            (Extent(start, end), self.categories[category])
            for start, end, category in categorize(text, dictionaries)
            if category in self.categories
        ]


def state_colour(theme: Theme, state: State) -> str:
    return {
        State.OPEN: theme.warning,
        State.CHECK: theme.accent,
        State.ACCEPTED: theme.success,
        State.PICKED: theme.success,
        State.OVERRIDDEN: theme.common,
        State.KEPT: theme.error,
    }.get(state, theme.muted)


def _make_mark(
    theme: Theme, colour: str, opacity: float, thickness: int = 1, dashes: str = "", heights: tuple[float, ...] = (0,)
) -> Mark:
    ink = QBrush(QColor(colour))
    if dashes:  # a texture is used because a dashed pen is too slow for a page of syllables
        pattern = QImage(len(dashes), 1, QImage.Format.Format_ARGB32_Premultiplied)
        for x, dash in enumerate(dashes):
            pattern.setPixelColor(x, 0, translucent(colour, dash == "#"))
        ink = QBrush(pattern)
    # The fill is opaque, so that a category has the same tint whatever is behind it.
    background, tint = QColor(theme.surface), QColor(colour)
    channels = (QColor.red, QColor.green, QColor.blue)
    fill = QColor(*(round(channel(background) * (1 - opacity) + channel(tint) * opacity) for channel in channels))
    return Mark(fill, ink, thickness, heights)


def paint_mark(painter: QPainter, box: QRect, mark: Mark) -> None:
    painter.fillRect(box, mark.fill)
    left, top, width, height = box.x(), box.y(), box.width(), box.height()
    for fraction in mark.heights:
        painter.fillRect(QRect(left, top + round(height * (1 - fraction)) - 1, width, mark.thickness), mark.ink)


def paint_marked_line(painter: QPainter, area: QRect, text: str, extents: Iterable[Extent], mark: Mark) -> None:
    """Paint as much of a text as fits on one line, with the painter's font and pen, and mark some parts of it."""
    shown = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, area.width())
    layout = QTextLayout(shown, painter.font())
    layout.beginLayout()
    line = layout.createLine()
    line.setNumColumns(len(shown) * 2)
    metrics = QFontMetricsF(painter.font())
    line.setPosition(QPointF(0, (area.height() - metrics.height()) / 2 + metrics.ascent() - line.ascent()))
    layout.endLayout()
    ruler = Ruler(layout, shown, painter.font())
    for start, end in extents:
        for box in ruler.boxes(start, min(end, len(shown))) if start < len(shown) else ():
            paint_mark(painter, box.translated(area.topLeft()), mark)
    layout.draw(painter, QPointF(area.topLeft()))


def paint_outline(painter: QPainter, box: QRect, colour: str, width: float = 1.5) -> None:
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(QColor(colour), width))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRoundedRect(QRectF(box).adjusted(-2, -0.5, 2, 1.5), 3, 3)
    painter.restore()


class Offsets:
    """This converts Python's offsets to Qt's and back. Qt counts UTF-16 units, and a rare Han character takes two."""

    def __init__(self, text: str) -> None:
        self._two_unit_offsets = [match.start() for match in _OUTSIDE_BMP.finditer(text)]

    def to_qt(self, offset: int) -> int:
        return offset + bisect_left(self._two_unit_offsets, offset)

    def from_qt(self, position: int) -> int:
        return position - sum(offset + count < position for count, offset in enumerate(self._two_unit_offsets))


class Ruler:
    """A ruler converts between offsets in a laid-out text and coordinates."""

    def __init__(self, layout: QTextLayout, text: str, font: QFont) -> None:
        self._offsets = Offsets(text)
        self._length = len(text)
        self._is_bidirectional = bool(RIGHT_TO_LEFT.search(text))
        self._lines = [layout.lineAt(index) for index in range(layout.lineCount())]
        self._starts = [line.textStart() for line in self._lines]
        metrics = QFontMetricsF(font)
        self._height = round(metrics.height() * 0.92)
        self._tops = [round(line.y() + line.ascent() + metrics.descent()) - self._height for line in self._lines]

    def boxes(self, start: int, end: int) -> list[QRect]:
        """Return the rectangles of a stretch of text: one for each line, or more where its direction changes."""
        start, end = self._offsets.to_qt(start), self._offsets.to_qt(end)
        boxes = []
        for index in range(max(bisect_right(self._starts, start) - 1, 0), bisect_left(self._starts, end)):
            line = self._lines[index]
            first, last = max(start, self._starts[index]), min(end, self._starts[index] + line.textLength())
            if self._is_bidirectional:
                areas = (run.boundingRect() for run in line.glyphRuns(first, last - first))
                edges = [(area.left(), area.right()) for area in areas]
            else:
                edges = [(line.cursorToX(first)[0], line.cursorToX(last)[0])]  # type: ignore[index]
            boxes += [QRect(round(left), self._tops[index], round(right - left), self._height) for left, right in edges]
        return boxes

    def offset_at(self, point: QPointF) -> int:
        return self._offsets.from_qt(self._lines[self._line_at(point.y())].xToCursor(point.x()))

    def between(self, top: float, bottom: float) -> Extent:
        """Return the extent of the lines that lie between two heights."""
        after = self._line_at(bottom) + 1
        end = self._offsets.from_qt(self._starts[after]) if after < len(self._starts) else self._length
        return Extent(self._offsets.from_qt(self._starts[self._line_at(top)]), end)

    def _line_at(self, y: float) -> int:
        return max(bisect_right(self._tops, y) - 1, 0)
