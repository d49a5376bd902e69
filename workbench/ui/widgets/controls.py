"""These labels and buttons show record text as plain text, and never widen the window to fit it."""

import html

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QLabel, QPushButton, QSizePolicy, QStyle, QStyleOptionButton, QStylePainter, QWidget

_MAX_TOOLTIP_LENGTH = 1500
_KEY_OPACITY = 0.62


def plain_tooltip(text: str) -> str:
    """Return text as a tooltip. Qt guesses whether a tooltip is markup, so the text is escaped and marked up."""
    shown = text if len(text) <= _MAX_TOOLTIP_LENGTH else text[:_MAX_TOOLTIP_LENGTH] + "…"
    return f'<p style="white-space: pre-wrap">{html.escape(shown)}</p>' if text else ""


def set_role(widget: QWidget, role: str) -> None:
    """Give a widget one of the theme's roles."""
    if widget.property("role") != role:
        widget.setProperty("role", role)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


class TextLabel(QLabel):
    """This label wraps to at most `lines`. Text that does not fit ends in an ellipsis, and is whole in the tooltip."""

    def __init__(self, role: str = "", lines: int = 1) -> None:
        super().__init__()
        self.full_text = self._footnote = ""
        self._max_lines = lines
        self.setProperty("role", role)
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def show_text(self, text: str, footnote: str = "") -> None:
        """Show `text`. The `footnote` appears only in the tooltip."""
        if (text, footnote) != (self.full_text, self._footnote):
            self.full_text, self._footnote = text, footnote
            self.setAccessibleDescription(text)
            self.fit_text()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self.fit_text()

    def fit_text(self) -> None:
        metrics, width = self.fontMetrics(), max(self.width() - 2, 1)
        lines: list[str] = []
        rest = " ".join(self.full_text.split())
        while (last := metrics.elidedText(rest, Qt.TextElideMode.ElideRight, width)) != rest:
            if len(lines) == self._max_lines - 1:
                break
            fitting = last[:-1]
            lines.append(fitting.rpartition(" ")[0] or fitting)
            rest = rest[len(lines[-1]) :].lstrip()
        self.setText("\n".join([*lines, last]))
        tooltip = ["" if last == rest else self.full_text, self._footnote]
        self.setToolTip(plain_tooltip("\n".join(filter(None, tooltip))))


class KeyButton(QPushButton):
    """This button shows its shortcut key. It never takes the focus, so the keys go on working after a click."""

    def __init__(self, role: str = "") -> None:
        super().__init__()
        self.key = ""
        self.setProperty("role", role)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Fixed)

    def show_label(self, label: str, key: str) -> None:
        """Set the label and the key. An empty label hides the button."""
        self.key = key
        self.setText(label.replace("&", "&&"))
        self.setAccessibleName(label)
        self.setAccessibleDescription(f"Key: {key}" if key else "")
        self.setVisible(bool(label))
        self.updateGeometry()
        self.update()

    def sizeHint(self) -> QSize:
        return super().sizeHint() + QSize(self._key_width, 0)

    def minimumSizeHint(self) -> QSize:
        """Return the size without the key, which is left out where room is short."""
        return super().sizeHint()

    @property
    def _key_width(self) -> int:
        return self.fontMetrics().horizontalAdvance(f"  {self.key}") if self.key else 0

    def paintEvent(self, event: QPaintEvent) -> None:
        option = QStyleOptionButton()
        self.initStyleOption(option)
        painter = QStylePainter(self)
        with painter:
            painter.drawControl(QStyle.ControlElement.CE_PushButtonBevel, option)
            inside = self.style().subElementRect(QStyle.SubElement.SE_PushButtonContents, option, self)
            label_area, key_area = self._arrange(inside)
            for text, area, opacity in ((self.text(), label_area, 1.0), (self.key, key_area, _KEY_OPACITY)):
                if area.width() > 0:
                    option.text, option.rect = text, area
                    painter.setOpacity(opacity)
                    painter.drawControl(QStyle.ControlElement.CE_PushButtonLabel, option)

    def _arrange(self, inside: QRect) -> tuple[QRect, QRect]:
        """Return the area for the label and the area for the key."""
        key_width = self._key_width if self.width() >= self.sizeHint().width() else 0
        label_area = inside.adjusted(0, 0, -key_width, 0)
        key_area = inside.adjusted(inside.width() - key_width + 4, 0, 4 if key_width else 0, 0)
        return label_area, key_area
