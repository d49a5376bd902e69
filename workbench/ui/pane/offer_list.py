"""The offer list shows what the digit keys would put in the box: whole offers, or the readings of one syllable."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QColor, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QStyle, QStyleOptionButton, QStylePainter, QWidget

from workbench.pinyin.text.edits import Extent
from workbench.ui.pane.cell_layout import Look
from workbench.ui.pane.painting import paint_marked_line
from workbench.ui.shortcuts import OFFER_KEYS
from workbench.ui.widgets.controls import KeyButton, plain_tooltip

_PADDING, _GAP = 6, 7


class ListedOffer(NamedTuple):
    key: str
    text: str
    marked: Sequence[Extent] = ()  # the parts of the text that stand out
    likelihood: str = ""
    tooltip: str = ""


class OfferButton(KeyButton):
    """This button shows its key, as much of an offer as fits, and the offer's likelihood."""

    def __init__(self, look: Look) -> None:
        super().__init__("quiet")
        self.look, self.offer = look, ListedOffer("", "")

    def show_offer(self, offer: ListedOffer) -> None:
        self.offer = offer
        self.show_label(offer.text, offer.key)
        self.setAccessibleName(f"{offer.text} {offer.likelihood}".strip())
        self.setToolTip(plain_tooltip(offer.tooltip))

    def sizeHint(self) -> QSize:
        metrics = self.fontMetrics()
        widths = (metrics.horizontalAdvance(text) + _GAP for text in self._parts if text)
        return QSize(sum(widths) + 2 * _PADDING, metrics.height() + _PADDING)

    def minimumSizeHint(self) -> QSize:
        return QSize(0, self.sizeHint().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        option, theme, metrics = QStyleOptionButton(), self.look.theme, self.fontMetrics()
        self.initStyleOption(option)
        key, text, likelihood = self._parts
        area = self.rect().adjusted(_PADDING, 0, -_PADDING, 0)
        after_text = metrics.horizontalAdvance(likelihood) + _GAP if likelihood else 0
        painter = QStylePainter(self)
        with painter:
            painter.drawControl(QStyle.ControlElement.CE_PushButtonBevel, option)
            painter.setPen(QColor(theme.accent))
            painter.drawText(area, Qt.AlignmentFlag.AlignVCenter, key)
            painter.setPen(QColor(theme.muted))
            painter.drawText(
                area.adjusted(0, 0, -_GAP, 0), Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignRight, likelihood
            )
            painter.setPen(QColor(theme.text))
            area.adjust(metrics.horizontalAdvance(key) + _GAP, 0, -after_text, 0)
            paint_marked_line(painter, area, text, self.offer.marked, self.look.marks.added)

    @property
    def _parts(self) -> tuple[str, str, str]:
        return self.offer.key, self.offer.text, self.offer.likelihood


class OfferList(QWidget):
    """The offers wrap as words do, so that none is squeezed to make room for another."""

    taken = Signal(int)

    def __init__(self, look: Look) -> None:
        super().__init__()
        self.buttons = [OfferButton(look) for _ in OFFER_KEYS]
        self.offers: Sequence[ListedOffer] = ()
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        for index, button in enumerate(self.buttons):
            button.setParent(self)
            button.clicked.connect(partial(self.taken.emit, index))
        self.set_look(look)

    def set_look(self, look: Look) -> None:
        for button in self.buttons:
            button.look = look
            button.setFont(look.font)
        self.show_offers(self.offers)

    def show_offers(self, offers: Sequence[ListedOffer]) -> None:
        self.offers = offers
        for index, button in enumerate(self.buttons):
            button.show_offer(offers[index] if index < len(offers) else ListedOffer("", ""))
        self._arrange()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self._arrange()

    def _arrange(self) -> None:
        left = top = bottom = 0
        for button in self.buttons[: len(self.offers)]:
            size = button.sizeHint()
            if left and left + size.width() > self.width():
                left, top = 0, bottom
            button.setGeometry(left, top, min(size.width(), self.width()), size.height())
            left, bottom = left + size.width() + _GAP, top + size.height()
        self.setFixedHeight(bottom)
