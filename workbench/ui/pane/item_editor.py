"""The item editor holds an item's text until it is decided. The reviewer can switch words, try offers or type."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from workbench.errors import WorkbenchError
from workbench.fieldline import for_display
from workbench.music.editing import line_to_check, nearest_media
from workbench.pinyin.glosses import gloss
from workbench.pinyin.text.edits import Extent
from workbench.proposal import Action, Item, Job, Proposal
from workbench.review.editing.checks import EditProblem
from workbench.tables import Dictionaries
from workbench.ui.pane import overrides, words
from workbench.ui.pane.cell_layout import Look
from workbench.ui.pane.overrides import Offer
from workbench.ui.pane.strips import GlossStrip
from workbench.ui.pane.text_box import TextBox
from workbench.ui.pane.words import WordPair
from workbench.ui.shortcuts import OFFER_KEYS, key_text
from workbench.ui.widgets.controls import OfferButton, TextLabel, plain_tooltip, set_role
from workbench.ui.widgets.layouts import NO_MARGINS, SPACER, hbox, vbox

_OFFERS_PER_ROW = 5


class ItemEditor(QWidget):
    changed = Signal()  # the text or the offers changed, or typing started or stopped
    word_changed = Signal()

    def __init__(
        self, dictionaries: Dictionaries, home: Path | None, look: Look, check: Callable[[str], list[EditProblem]]
    ) -> None:
        """Create the editor. `check` returns the problems that the record would have if a value were saved."""
        super().__init__()
        self._dictionaries, self._home, self._check = dictionaries, home, check
        self.proposal: Proposal | None = None  # None when there is no text to show
        self.is_locked = False  # a withdrawn item cannot be edited
        self.pair: WordPair | None = None  # the word that can be switched
        self.offers: list[Offer] = []
        self._value = ""  # the value that was loaded, which is what is saved while the box is unchanged
        self._initial_text = ""  # that value as the box shows it
        self._script: str | None = None  # the text of the linked 880
        self._remembered: Sequence[str] = ()
        self._is_loading = False
        self._problems: list[EditProblem] = []
        self._warned_value: str | None = None  # a value that the reviewer has been warned about once
        self.gloss, self.box, self.note = GlossStrip(look), TextBox(dictionaries, look), TextLabel(lines=2)
        self.offer_buttons = [OfferButton() for _ in OFFER_KEYS]
        self._lay_out()
        self.box.clicked.connect(self.start_typing)
        self.box.word_clicked.connect(self._switch_word_at)
        self.box.textChanged.connect(self._refresh)
        self.box.cursorPositionChanged.connect(self._caret_moved)

    @property
    def is_typing(self) -> bool:
        return not self.box.isReadOnly()

    @property
    def is_changed(self) -> bool:
        return self.box.text != self._initial_text

    @property
    def is_being_edited(self) -> bool:
        return self.is_typing or self.is_changed

    @property
    def holds_text(self) -> bool:
        """Return whether the box holds a subfield's text, and not a field line or codes."""
        proposal = self.proposal
        return proposal is not None and proposal.action is Action.REPLACE_TEXT and proposal.subfield is not None

    @property
    def has_words(self) -> bool:
        """Return whether words can be switched between their original and converted forms."""
        return self.holds_text and self.box.is_tinted

    @property
    def term(self) -> Extent | None:
        """Return the extent of the medium of performance that is being typed in a 382."""
        return overrides.term_at(self.box.text, self.box.position) if self.is_typing else None

    @property
    def offers_terms(self) -> bool:
        """Return whether the offers complete or repair a term. Otherwise they are other values for the item."""
        return bool(self.offers and (self.term or self._repairs))

    def set_look(self, look: Look) -> None:
        self.box.set_look(look)
        self.gloss.look = look
        self._show_gloss()

    def load(self, item: Item | None, script: str | None = None, is_chinese: bool = False, start: int = 0) -> None:
        """Show an item's text with its 880's, and select the word that begins at `start` in the original."""
        proposal = item.proposal if item and item.proposal.action in overrides.EDITABLE_ACTIONS else None
        self._warned_value = None
        self.proposal, self._script, self._remembered, self._value = proposal, script, (), ""
        self._is_loading = True
        if item and proposal:
            self._value = item.decision.text if item.decision and item.decision.gives_text else proposal.after
            is_roman = proposal.job is Job.MANUAL and is_chinese and proposal.tag != "880"
            self.box.is_tinted = self.holds_text and (proposal.job is Job.PINYIN or is_roman)
            original = proposal.after if proposal.action is Action.ADD_FIELD else proposal.before
            self.box.original = overrides.editable(proposal, original)
        self.box.set_typing(False)
        self.box.setPlainText(overrides.editable(proposal, self._value) if proposal else "")
        self._initial_text = self.box.text
        self.setVisible(proposal is not None and not self.is_locked)
        self._is_loading = False
        self.go_to(start)
        self._refresh()

    def value(self) -> str | None:
        """Return the value that would be saved. If the text cannot be saved, show why and return None."""
        try:
            return self._saved_value()
        except WorkbenchError as error:
            self.show_note(str(error), "error")
            return None

    def value_to_save(self) -> str | None:
        """Return `value()`. If that breaks a rule of MARC or a vocabulary, warn and return None the first time."""
        self.box.commit_composition()
        value = self.value()
        if value is None or not self._problems or value == self._warned_value:
            return value
        self._warned_value = value
        problems = " ".join(problem.text for problem in self._problems)
        self.show_note(f"⚠ {problems} Mend it, or press {key_text('confirm')} again to save it as it is.", "warning")
        return None

    def mark_saved(self, value: str) -> None:
        """End the edit. The text stays in the box, so that it can be saved again if the project refuses it."""
        self._value, self._initial_text = value, self.box.text
        self.box.set_typing(False)
        self._refresh()

    def show_note(self, message: str, role: str) -> None:
        set_role(self.note, role)
        self.note.show_text(message)
        self.note.setVisible(bool(message))

    def set_remembered(self, remembered: Sequence[str]) -> None:
        if tuple(remembered) != self._remembered:
            self._remembered = tuple(remembered)
            self._show_offers()
            self.changed.emit()

    def start_typing(self, position: int | None = None) -> None:
        if self.is_locked:
            return
        if position is None and not self.is_typing:
            text = self.box.text
            is_long = len(text) > words.LONG_TEXT_LENGTH and self.pair
            position = self.pair.current.end if self.pair and is_long else len(text)
        self.box.set_typing(True)
        if position is not None:
            self.box.move_to(position)
        self.box.setFocus()
        self._refresh()

    def discard(self) -> None:
        self.box.set_typing(False)
        self.set_text(self._initial_text)

    def set_text(self, text: str) -> None:
        start = self.pair.original.start if self.pair else 0
        self.box.replace(Extent(0, len(self.box.text)), text)
        self.go_to(start)
        self._refresh()

    def take_offer(self, index: int) -> None:
        """Put an offer in the box. Nothing is decided until the reviewer accepts it."""
        offer, term = self.offers[index], self.term
        if term:
            follows = self.box.text[term.end : term.end + 1]
            self.box.replace(term, f"{offer.value} " if follows == "$" else offer.value)
        elif self._repairs:
            self.box.replace(Extent(0, len(self.box.text)), offer.value)
        elif self.proposal:
            self.set_text(overrides.editable(self.proposal, offer.value))

    def go_to(self, start: int) -> None:
        """Select the word at an offset of the original."""
        before = self.proposal.before if self.proposal and self.has_words else None
        self._select_word(
            None if before is None else words.pair_at_original(before, self.box.text, start, self._dictionaries)
        )

    def step_word(self, step: int) -> None:
        if self.pair:
            start, end = self.pair.current
            text = self.box.text
            near = (
                Extent(end, end + words.LONG_TEXT_LENGTH)
                if step > 0
                else Extent(max(start - words.LONG_TEXT_LENGTH, 0), start)
            )
            neighbours = words.words(text, near)
            if neighbours:
                self._select_word(self._pair_at(neighbours[0 if step > 0 else -1].start))

    def toggle_word(self) -> None:
        """Switch the selected word between its original and converted forms."""
        pair = self._pair_at(self.box.position) if self.is_typing else self.pair
        if pair and self.proposal:
            other = words.other_form(self.proposal, self.box.text, pair, self._dictionaries)
            self.box.replace(pair.current, other)
            if not self.is_typing:
                self.go_to(pair.original.start)

    def _lay_out(self) -> None:
        buttons = self.offer_buttons
        for index, button in enumerate(buttons):
            button.clicked.connect(partial(self.take_offer, index))
        offers = vbox(hbox(*buttons[:_OFFERS_PER_ROW], SPACER), hbox(*buttons[_OFFERS_PER_ROW:], SPACER), spacing=0)
        # The box comes last, so that it stays put while offers and warnings come and go.
        self.setLayout(vbox(self.gloss, offers, self.note, self.box, spacing=4, margins=NO_MARGINS))

    def _saved_value(self) -> str:
        if not self.proposal or not self.is_changed:
            return self._value
        return overrides.saved_value(self.proposal, self.box.text, self._dictionaries, self._home)

    def _pair_at(self, position: int) -> WordPair | None:
        before = self.proposal.before if self.proposal else ""
        return words.pair_at_current(before, self.box.text, position, self._dictionaries) if self.has_words else None

    def _select_word(self, pair: WordPair | None) -> None:
        self.pair, self.box.word = pair, pair.current if pair else None
        if pair:
            self.box.move_to(pair.current.end if self.is_typing else pair.current.start)
        self.box.viewport().update()
        self._show_gloss()
        self.word_changed.emit()

    def _switch_word_at(self, position: int) -> None:
        if pair := self._pair_at(position):
            self._select_word(pair)
            self.toggle_word()

    def _caret_moved(self) -> None:
        if self.is_typing and not self._is_loading:
            self.pair = self._pair_at(self.box.position)
            self._show_gloss()
            self._show_offers()
            self.word_changed.emit()
            self.changed.emit()

    def _refresh(self) -> None:
        if self._is_loading:
            return
        self._problems = self._find_problems()
        self._show_offers()
        self._show_note()
        if self.is_typing:
            self._show_gloss()
        self.changed.emit()

    def _find_problems(self) -> list[EditProblem]:
        if not (self.proposal and self.is_changed):
            return []
        try:
            value = self._saved_value()
        except WorkbenchError:
            return []  # the note says why it cannot be saved at all
        return self._check(line_to_check(self.box.text, value))

    @property
    def _repairs(self) -> list[Offer]:
        """Return the repairs for the first problem that has any, each as the whole text of the box."""
        repairs = next((problem.repairs for problem in self._problems if problem.repairs), ())
        return (
            [Offer(repair.label, overrides.repaired_text(self.proposal, repair)) for repair in repairs]
            if self.proposal
            else []
        )

    def _show_note(self) -> None:
        """Say what is wrong with the text that is being edited, or how it will be saved."""
        if not self.proposal or not self.is_being_edited:
            self.show_note("", "muted")
            return
        value, text = self.value(), self.box.text
        if value is None:
            return
        warnings = [problem.text for problem in self._problems]
        warnings += overrides.warnings(self.proposal, text, self._dictionaries)
        if warnings:
            self.show_note("⚠ " + " ".join(warnings), "warning")
        elif self.is_changed and self.proposal.action in overrides.LINE_ACTIONS and for_display(value) != text.strip():
            self.show_note(f"Will be saved as: {for_display(value)}", "")
        else:
            self.show_note("", "muted")

    def _show_offers(self) -> None:
        text, term = self.box.text, self.term
        if not self.proposal or self.is_locked:
            self.offers = []
        elif term:
            self.offers = [Offer("", near) for near in nearest_media(term.of(text), self._dictionaries, self._home)]
        else:
            offers = self._repairs or overrides.offers(self.proposal, self._value, self._remembered)
            self.offers = offers[: len(OFFER_KEYS)]
        for index, button in enumerate(self.offer_buttons):
            if index >= len(self.offers):
                button.hide()
            elif self.offers_terms:
                label, value = self.offers[index]
                key = key_text("complete_term") if index == 0 and self.is_typing else self._offer_key(index)
                button.show_label(label or value, key)
                button.setToolTip("")
            elif self.proposal:
                label, value = self.offers[index]
                short = overrides.excerpt(self.proposal, value, self._value, min(len(self.offers), _OFFERS_PER_ROW))
                button.show_label(f"{label}: {short}" if label else short, self._offer_key(index))
                button.setToolTip(plain_tooltip(overrides.editable(self.proposal, value)))

    def _offer_key(self, index: int) -> str:
        return key_text(f"offer_{index + 1}", index=int(self.is_typing))

    def _show_gloss(self) -> None:
        """Show the 880's characters over the syllables of the current segment, from the box or else the original."""
        if not self.proposal or not self._script:
            self.gloss.show_glosses(())
            return
        position = self.pair.current.start if self.pair else 0
        text, script = self.box.text, self._script
        if len(text) > words.LONG_TEXT_LENGTH:
            roman, characters = words.segment_at(position, text, script)
            text, script, position = roman.of(text), characters.of(script), position - roman.start
        glosses = gloss(text, script, self._dictionaries) or gloss(self.proposal.before, script, self._dictionaries)
        self.gloss.show_glosses(glosses, position / max(len(text), 1))
