"""The item panel, under the record, shows the selected item: its state, reason, evidence, text and buttons."""

from collections.abc import Mapping

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QAction, QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from workbench.proposal import Item, Job
from workbench.ui.pane import wording
from workbench.ui.pane.cell_layout import Look
from workbench.ui.pane.comparison import MARGIN
from workbench.ui.pane.evidence import EvidenceList
from workbench.ui.pane.item_editor import ItemEditor
from workbench.ui.pane.painting import state_colour
from workbench.ui.pane.strips import Legend
from workbench.ui.pane.wording import State
from workbench.ui.shortcuts import key_text
from workbench.ui.theme import translucent
from workbench.ui.widgets.controls import KeyButton, TextLabel
from workbench.ui.widgets.layouts import Stretch, hbox, vbox

_LEFT_BUTTONS = ("accept", "edit", "keep", "cancel_edit", "reopen", "insert_umlaut", "add_breve", "insert_ayn")
_RIGHT_BUTTONS = ("accept_alike", "keep_alike")
_KEYS_WHILE_TYPING = {"accept": "confirm", "accept_alike": "confirm_alike"}


class StateChip(QWidget):
    def __init__(self, look: Look) -> None:
        super().__init__()
        self.look, self.text = look, ""
        self._state = State.OPEN

    def show_item(self, item: Item | None) -> None:
        self.setVisible(item is not None)
        if item:
            self._state = wording.state_of(item)
            self.text = f"{wording.SIGNS[self._state]}  {wording.state_name(item)}"
            self.setAccessibleName(wording.state_name(item))
            self.setFixedSize(self.fontMetrics().horizontalAdvance(self.text) + 20, self.fontMetrics().height() + 4)
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        colour = state_colour(self.look.theme, self._state)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(translucent(colour, 0.55))
            painter.setBrush(QColor(self.look.theme.surface))
            radius = self.height() / 2
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), radius, radius)
            painter.setPen(QColor(colour))
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, self.text)


class ItemPanel(QWidget):
    def __init__(self, editor: ItemEditor, actions: Mapping[str, QAction], look: Look) -> None:
        super().__init__()
        self._editor, self._actions, self._look = editor, actions, look
        self.chip, self.legend = StateChip(look), Legend(look)
        self.title, self.reason, self.hint = TextLabel("title"), TextLabel(lines=4), TextLabel("muted")
        self.evidence = EvidenceList()
        self.buttons = {
            name: KeyButton("primary" if name == "accept" else "") for name in _LEFT_BUTTONS + _RIGHT_BUTTONS
        }
        for name, button in self.buttons.items():
            button.clicked.connect(actions[name].trigger)
        self.setAccessibleName("Selected item")
        self._lay_out()

    def set_look(self, look: Look) -> None:
        self._look = self.chip.look = self.legend.look = look
        self._editor.set_look(look)
        font = self.font()
        font.setPointSizeF(look.font.pointSizeF() * 0.95)
        self.reason.setFont(font)
        self.reason.fit_text()
        self.evidence.set_font(look.font)
        self.update()

    def describe(self, item: Item | None, title: str, reason: str) -> None:
        self.chip.show_item(item)
        self.title.show_text(title)
        cited = wording.plain_reason(item.proposal.reason)[1] if item else ""
        self.reason.show_text(reason, cited and f"In the specification: {cited}")
        self.evidence.show_evidence(item.proposal.evidence if item else ())

    def show_controls(self, item: Item | None, alike: int, hint: str) -> None:
        """Label each button with what it would do now, and hide those whose action is disabled."""
        editor = self._editor
        verbs = wording.verbs(item.proposal) if item else wording.Verbs("Save", "Correct", accept_all="Save all")
        if item and editor.is_being_edited:
            verbs = verbs._replace(
                accept="Accept" if editor.is_picked else verbs.save,
                accept_all="Accept for all" if editor.is_picked else "Save for all",
                keep="",
                keep_all="",
            )
        is_romanized = editor.holds_text or (item is not None and item.proposal.job is not Job.MUSIC)
        labels = {
            "accept": verbs.accept,
            "edit": "" if editor.is_typing else verbs.edit,
            "keep": verbs.keep,
            "cancel_edit": "Cancel",
            "reopen": "" if editor.is_being_edited else "Take back",
            "insert_umlaut": "ü" if is_romanized and not editor.is_korean else "",
            "add_breve": "ŏ ŭ" if is_romanized and editor.is_korean else "",
            "insert_ayn": "ʻ ayn" if is_romanized else "",
            "accept_alike": f"{verbs.accept_all} {alike:,} alike" if alike > 1 else "",
            "keep_alike": verbs.keep_all if alike > 1 else "",
        }
        for name, button in self.buttons.items():
            key = key_text(_KEYS_WHILE_TYPING.get(name, name) if editor.is_typing else name)
            button.show_label(labels[name] if self._actions[name].isEnabled() else "", key)
        self.hint.show_text(hint)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(0, 0, self.width(), 1, QColor(self._look.theme.border))

    def _lay_out(self) -> None:
        headline = hbox(self.chip, Stretch(self.title), self.legend, spacing=8)
        left, right = ([self.buttons[name] for name in names] for names in (_LEFT_BUTTONS, _RIGHT_BUTTONS))
        buttons = hbox(*left, Stretch(self.hint), *right, spacing=6)
        self.hint.setIndent(6)
        parts = headline, self.reason, self.evidence, self._editor, buttons
        self.setLayout(vbox(*parts, spacing=6, margins=(MARGIN, 9, MARGIN, 9)))
