"""A cell layout breaks the runs of one cell into lines, and paints them."""

from collections.abc import Iterator
from functools import cached_property

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, Qt, QTextCharFormat, QTextLayout, QTextOption

from workbench.pinyin.text.edits import Extent
from workbench.review.diff import diff
from workbench.tables import Dictionaries
from workbench.ui.pane.cells import Run, Tone
from workbench.ui.pane.painting import RIGHT_TO_LEFT, Mark, MarkStyles, Offsets, Ruler, paint_mark
from workbench.ui.pane.wording import State
from workbench.ui.pane.words import changed_words, changes
from workbench.ui.theme import Theme

# Control characters and line separators are shown as their Unicode pictures, or as a middle dot.
_VISIBLE = {code: 0x2400 + code for code in range(0x20)} | dict.fromkeys([*range(0x7F, 0xA0), 0x2028, 0x2029], 0xB7)
_ISOLATE, _END_ISOLATE = "\u2068", "\u2069"


class Look:
    """A look holds a theme and a font, with the text formats and measurements that follow from them."""

    def __init__(self, theme: Theme, font: QFont, tints_proposal: bool = False) -> None:
        """With `tints_proposal`, proposed pinyin is tinted by category as its original is."""
        self.theme, self.font, self.marks, self.tints_proposal = theme, font, MarkStyles(theme), tints_proposal
        metrics = QFontMetricsF(font)
        self.line_height = round(metrics.height() * 1.12)
        self.baseline = round((self.line_height - metrics.height()) / 2 + metrics.ascent())
        self.letter_width = metrics.horizontalAdvance("n")
        self.head_width = round(metrics.horizontalAdvance("888 ##  "))
        self.option = QTextOption()
        self.option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        self.option.setTextDirection(Qt.LayoutDirection.LeftToRight)
        self.code, self.open_code = _text_format(theme.accent), _text_format(theme.warning)
        self.open_code.setFontWeight(QFont.Weight.Bold)
        self.tones = {tone: _text_format(theme.text if tone is Tone.PLAIN else theme.muted) for tone in Tone}
        self.tones[Tone.NOTE].setFontItalic(True)


class CellLayout:
    def __init__(
        self, runs: tuple[Run, ...], is_original: bool, look: Look, width: float, dictionaries: Dictionaries
    ) -> None:
        self._runs, self._is_original, self._look = runs, is_original, look
        self.extents: list[Extent] = []  # where each run's text is
        self.starts: list[int] = []  # where each run's subfield code starts
        self._text = ""
        self._marks: list[tuple[Extent, Mark]] = []
        formats = [styled for run in runs for styled in self._append(run, self._run_marks(run, dictionaries))]
        # A format is slow to apply, so text in the side's usual tone is left to the painter's pen.
        self._default_format = look.tones[Tone.PLAIN if is_original else Tone.QUIET]
        offsets = Offsets(self._text)
        self._layout = QTextLayout(self._text, look.font)
        self._layout.setFormats(
            [_format_range(offsets, extent, style) for extent, style in formats if style is not self._default_format]
        )
        self.height = self._break_lines(width)

    @cached_property
    def ruler(self) -> Ruler:
        return Ruler(self._layout, self._text, self._look.font)

    def run_at(self, point: QPointF) -> tuple[Run, int]:
        """Return the run under a point, and the offset in its text."""
        offset = self.ruler.offset_at(point)
        matches = (pair for pair in zip(self._runs, self.extents, strict=True) if offset <= pair[1].end)
        run, extent = next(matches, (self._runs[-1], self.extents[-1]))
        return run, max(offset - extent.start, 0)

    def paint(self, painter: QPainter, visible: QRectF) -> None:
        if self._marks:
            shown = self.ruler.between(visible.top(), visible.bottom())
            for extent, mark in self._marks:
                if extent.end > shown.start and extent.start < shown.end:
                    for box in self.ruler.boxes(*extent):
                        paint_mark(painter, box, mark)
        painter.setPen(self._default_format.foreground().color())
        self._layout.draw(painter, QPointF(), [], visible)

    def _append(self, run: Run, marks: list[tuple[Extent, Mark]]) -> Iterator[tuple[Extent, QTextCharFormat]]:
        """Add a run to the text, and yield the formats of its code and its text."""
        look = self._look
        if self._text:
            self._text += " "
        start = len(self._text)
        self.starts.append(start)
        if run.code:
            self._text += f"${run.code}\u00a0".translate(_VISIBLE)
            is_open = run.state is State.OPEN and run.selectable is not None and run.selectable.subfield is not None
            style = look.code if run.tone is Tone.PLAIN else look.tones[run.tone]
            yield Extent(start, len(self._text)), look.open_code if is_open else style
            start = len(self._text)
        # Right-to-left text is isolated, so that it reads its own way while the subfields keep their order.
        opening, closing = (_ISOLATE, _END_ISOLATE) if RIGHT_TO_LEFT.search(run.text) else ("", "")
        self._text += opening + _make_visible(run.text, marks) + closing
        self.extents.append(Extent(start + len(opening), len(self._text) - len(closing)))
        self._marks += [(extent.shifted(start + len(opening)), mark) for extent, mark in marks]
        yield Extent(start, len(self._text)), look.tones[run.tone]

    def _break_lines(self, width: float) -> int:
        """Wrap the text and return its height. Spacing ignores fallback fonts, so that the two sides stay level."""
        self._layout.setTextOption(self._look.option)
        self._layout.setCacheEnabled(True)
        self._layout.beginLayout()
        height = 0
        while (line := self._layout.createLine()).isValid():
            line.setLineWidth(width)
            line.setPosition(QPointF(0, height + self._look.baseline - line.ascent()))
            height += self._look.line_height
        self._layout.endLayout()
        return height

    def _run_marks(self, run: Run, dictionaries: Dictionaries) -> list[tuple[Extent, Mark]]:
        """Return a run's marks. Its doubts come last, so that they are painted over the others."""
        doubts = [(extent, self._look.marks.doubt) for extent in run.doubts]
        return self._marks_of_change(run, dictionaries) + doubts

    def _marks_of_change(self, run: Run, dictionaries: Dictionaries) -> list[tuple[Extent, Mark]]:
        marks = self._look.marks
        if run.tone is Tone.DROPPED:
            return [(Extent(0, len(run.text)), marks.removed)]
        if run.tinted and (self._is_original or self._look.tints_proposal):
            return marks.category_marks(run.text, dictionaries)
        if run.against is None:
            return []
        if run.tinted:
            return [(extent, marks.changed) for extent in changed_words(run.text, run.against)]
        if self._is_original:
            return [(extent, marks.removed) for extent in changes(diff(run.text, run.against)[0])]
        return [(extent, marks.added) for extent in changes(diff(run.against, run.text)[1])]


def _make_visible(text: str, marks: list[tuple[Extent, Mark]]) -> str:
    """Replace each invisible character with one visible one, so that offsets hold. A marked space counts too."""
    for (start, end), _ in marks:
        if text[start:end].isspace():
            text = text[:start] + "␣" * (end - start) + text[end:]
    return text.translate(_VISIBLE)


def _text_format(colour: str) -> QTextCharFormat:
    style = QTextCharFormat()
    style.setForeground(QColor(colour))
    return style


def _format_range(offsets: Offsets, extent: Extent, style: QTextCharFormat) -> QTextLayout.FormatRange:
    formatted = QTextLayout.FormatRange()
    formatted.start = offsets.to_qt(extent.start)
    formatted.length = offsets.to_qt(extent.end) - formatted.start
    formatted.format = style
    return formatted
