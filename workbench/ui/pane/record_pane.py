"""The record pane joins the comparison, the item editor and their keys. It emits decisions, and stores none."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from pymarc import Field, Record
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QLabel, QWidget

from workbench.proposal import Action, Choice, Decision, Item, Proposal
from workbench.review.editing.checks import Checker, EditProblem
from workbench.review.matching import decision_for
from workbench.tables import Dictionaries
from workbench.ui.pane import wording
from workbench.ui.pane.cell_layout import Look
from workbench.ui.pane.cells import Selectable
from workbench.ui.pane.comparison import MARGIN, Comparison
from workbench.ui.pane.folding import folded
from workbench.ui.pane.item_editor import ItemEditor
from workbench.ui.pane.item_panel import ItemPanel
from workbench.ui.pane.rows import selectables
from workbench.ui.pane.shown_record import ShownRecord
from workbench.ui.pane.syllable_choice import SyllableChoice
from workbench.ui.shortcuts import OFFER_KEYS, key_text, make_action
from workbench.ui.tasks import wait_quietly
from workbench.ui.theme import LIGHT, Theme, record_font
from workbench.ui.widgets.controls import TextLabel
from workbench.ui.widgets.layouts import NO_MARGINS, Stretch, vbox
from workbench.ui.widgets.record_text import AYN

if TYPE_CHECKING:
    from workbench.pinyin.choosing.drafts import Drafts


class RecordPane(QWidget):
    decided = Signal(str, object, bool)  # key, Decision, for all alike
    reopened = Signal(str, bool)  # key, for all alike
    corrected = Signal(int, int, str)  # field, subfield, text
    item_chosen = Signal(str)
    editor_requested = Signal()  # the reviewer wants the record editor

    def __init__(self, dictionaries: Dictionaries, home: Path | None) -> None:
        super().__init__()
        self._dictionaries, self._home = dictionaries, home
        self._theme, self._zoom, self._language = LIGHT, 1.0, ""
        self._shown = ShownRecord.empty(dictionaries)
        self._selection: Selectable | None = None
        self._unfolded: set[int | None] = set()  # the fields of this record whose folds have been opened
        self._alike_count = 0
        self._unsaved: dict[tuple[int, Proposal], str] = {}  # unsaved text of items that the window moved away from
        look = Look(self._theme, record_font())
        self.heading, self.remarks, self.message = TextLabel("title"), TextLabel("muted", lines=3), QLabel()
        self.comparison = Comparison(dictionaries, look)
        self.editor = ItemEditor(dictionaries, home, look, check=self._check_value)
        self._actions = {name: make_action(name, self, slot) for name, slot in self._commands().items()}
        for name, is_checked in (("fold_unchanged", True), ("tint_proposal", False)):
            self._actions[name].setCheckable(True)
            self._actions[name].setChecked(is_checked)
        self.panel = ItemPanel(self.editor, self._actions, look)
        self._lay_out()
        self.comparison.clicked.connect(self._choose_selectable)
        self.comparison.double_clicked.connect(self._actions["edit"].trigger)
        self.comparison.fold_clicked.connect(self._unfold)
        self.editor.changed.connect(self._show_controls)
        self.editor.picks_changed.connect(self._show_picks)
        self.editor.word_changed.connect(self._show_selection)
        self._apply_look()
        self.show_message("")

    def show_record(
        self,
        record: Record,
        items: Sequence[Item],
        current: str | None,
        heading: str,
        remarks: Sequence[str],
        marker: Field | None,
        drafts: "Drafts | None" = None,
    ) -> None:
        """Show a record, selecting the item whose key is `current`. If it is selected already, any edit stays."""
        shown = ShownRecord(heading, record, items, marker, self._dictionaries, drafts)
        if shown.shows_the_same(self._shown):
            shown = self._shown
        else:
            shown.take_over(self._shown)
        wait_quietly(partial(shown.prepare, current))
        self.heading.show_text(heading)
        self.remarks.show_text(*wording.plain_reason("  ·  ".join(remarks)))
        self.remarks.setVisible(bool(remarks))
        self._swap_widgets(self._body, self.message, focus=self.comparison)
        self._set_shown(shown, current)

    def show_message(self, text: str) -> None:
        self._set_shown(ShownRecord.empty(self._dictionaries), None)
        self.message.setText(text)
        self._swap_widgets(self.message, self._body, focus=self.message)

    def set_offers(self, alike: int, remembered: Sequence[str]) -> None:
        """Set the number of items alike, the current one included, and the remembered overrides to offer for it."""
        if self._item:
            self._alike_count = alike
            self.editor.set_remembered(remembered)
            self._show_controls()

    def set_theme(self, theme: Theme) -> None:
        self._theme = theme
        self._apply_look()

    def set_zoom(self, factor: float) -> None:
        self._zoom = factor
        self._apply_look()

    @property
    def has_unsaved_edit(self) -> bool:
        """Return whether the text has been changed, by typing, switching a word or taking an offer, and not saved."""
        return self.editor.is_changed

    def discard_edit(self) -> None:
        self.editor.box.commit_composition()  # otherwise the input method would insert it after the discard
        self._release_focus()
        self.editor.discard()

    def action(self, name: str) -> QAction:
        return self._actions[name]

    @property
    def look(self) -> Look:
        return Look(self._theme, record_font(self._zoom, self._language), self._actions["tint_proposal"].isChecked())

    @property
    def selected_field(self) -> int | None:
        """Return the index of the selected field, or None for a derived field."""
        return self._shown.field_at(self._selection)

    @property
    def selected_line(self) -> str | None:
        """Return the selected field as it would be exported."""
        return self._shown.line_at(self._selection)

    @property
    def _item(self) -> Item | None:
        return self._shown.item_at(self._selection)

    def _commands(self) -> dict[str, Callable[[], object]]:
        editor = self.editor
        return {
            "accept": lambda: self._accept(all_alike=False),
            "confirm": lambda: self._accept(all_alike=False),
            "accept_alike": lambda: self._accept(all_alike=True),
            "confirm_alike": lambda: self._accept(all_alike=True),
            "keep": lambda: self._keep(all_alike=False),
            "keep_alike": lambda: self._keep(all_alike=True),
            "edit": self._edit,
            "reopen": lambda: self._reopen(all_alike=False),
            "reopen_alike": lambda: self._reopen(all_alike=True),
            "cancel_edit": self.discard_edit,
            "previous_word": lambda: editor.step_word(-1),
            "next_word": lambda: editor.step_word(1),
            "next_doubt": lambda: editor.go_to_doubt(1),
            "previous_doubt": lambda: editor.go_to_doubt(-1),
            "toggle_word": editor.toggle_word,
            "insert_umlaut": lambda: editor.box.insertPlainText("ü"),
            "add_breve": editor.box.add_breve,
            "insert_ayn": lambda: editor.box.insertPlainText(AYN),
            "complete_term": lambda: editor.take_offer(0),
            "previous_subfield": lambda: self._step_selection(-1),
            "next_subfield": lambda: self._step_selection(1),
            "fold_unchanged": self._fold_again,
            "tint_proposal": self._apply_look,
        } | {f"offer_{key}": partial(editor.take_offer, key - 1) for key in OFFER_KEYS}

    def _lay_out(self) -> None:
        self.message.setTextFormat(Qt.TextFormat.PlainText)
        self.message.setProperty("role", "muted")
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.message.setWordWrap(True)
        self.message.setMargin(2 * MARGIN)
        top = vbox(self.heading, self.remarks, spacing=1, margins=(MARGIN, 7, MARGIN, 7))
        self._body = QWidget()
        self._body.setLayout(vbox(top, Stretch(self.comparison), self.panel, spacing=0, margins=NO_MARGINS))
        self.setLayout(vbox(self._body, self.message, spacing=0, margins=NO_MARGINS))
        self.setAccessibleName("Record")
        self.message.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def _swap_widgets(self, visible: QWidget, hidden: QWidget, focus: QWidget) -> None:
        """Swap two widgets and keep the focus. Qt would give it to the search box, where the next key would type."""
        if self.focusProxy() is not focus:
            had_focus = (focused := self.window().focusWidget()) is not None and self.isAncestorOf(focused)
            visible.show()
            if had_focus:
                focus.setFocus()
            self.setFocusProxy(focus)
            hidden.hide()

    def _apply_look(self) -> None:
        look = self.look
        self.comparison.set_look(look)
        self.panel.set_look(look)
        self.panel.legend.explain(self._shown.is_chinese)

    def _set_shown(self, shown: ShownRecord, current: str | None) -> None:
        is_same_record = shown.identity == self._shown.identity
        selection = shown.selectable_for(current)
        if is_same_record and self.editor.is_being_edited and self._selection and self._selection.key is None:
            selection = self._selection
        is_same_item = is_same_record and shown.subject_at(selection) == self._shown.subject_at(self._selection)
        if not is_same_item:
            self._stash_unsaved()
        if not is_same_record:
            self._unfolded.clear()
        self._shown, self._selection = shown, selection
        self._show_rows(is_same_record)
        if shown.language != self._language:
            self._language = shown.language
            self._apply_look()
        self.panel.legend.explain(shown.is_chinese)
        if is_same_item and selection:
            self._show_selection()
        else:
            self._load_selection()

    def _show_rows(self, is_same_record: bool = True) -> None:
        """Show the rows. A record with no items is shown whole, since there is nothing in it to make room for."""
        rows, is_folded = self._shown.rows, self._shown.items and self._actions["fold_unchanged"].isChecked()
        item, editor = self._item, self.editor
        if is_same_record and item and item.is_open and item.proposal == editor.proposal and editor.has_picks:
            rows = self._shown.rows_with(item, editor.box.text, editor.doubts)
        self.comparison.set_rows(folded(rows, self._unfolded) if is_folded else rows, is_same_record)

    def _show_picks(self) -> None:
        self._show_rows()
        self._show_selection()

    def _fold_again(self) -> None:
        self._unfolded = {self._selection.field} if self._selection and self._selection.key is None else set()
        self._show_rows()
        self._show_selection()

    def _unfold(self, field: int | None) -> None:
        self._unfolded.add(field)
        self._show_rows()
        self._show_selection(follow=False)

    def _stash_unsaved(self) -> None:
        if self.has_unsaved_edit and self.editor.proposal:
            self._unsaved[self._shown.identity, self.editor.proposal] = self.editor.box.text

    def _select(self, selection: Selectable | None) -> None:
        self._stash_unsaved()
        self._selection = selection
        if selection and selection.key is None and selection.field not in self._unfolded:
            self._unfolded.add(selection.field)
            self._show_rows()
        self._load_selection()

    def _load_selection(self) -> None:
        shown, item, subject = self._shown, self._item, self._shown.subject_at(self._selection)
        self._alike_count = 0
        self._release_focus()
        self.editor.is_locked = bool(item and item.withdrawn)
        editable = None if item and item.proposal.is_correction else subject  # a correction opens the record editor
        self.editor.is_korean = shown.is_korean
        syllables = SyllableChoice(shown.draft(item), shown.doubts(item))
        self.editor.load(editable, shown.script_at(self._selection), shown.is_chinese, self._first_doubt, syllables)
        unsaved = subject and not self.editor.is_locked and self._unsaved.pop((shown.identity, subject.proposal), None)
        if unsaved:
            self.editor.set_text(unsaved)
        title, reason = wording.describe(subject, is_item=item is not None, has_items=bool(shown.items))
        self.panel.describe(item, title, reason)
        self.comparison.setAccessibleDescription(f"{title}. {reason}")

    def _check_value(self, value: str) -> list[EditProblem]:
        if (proposal := self.editor.proposal) is None:
            return []
        return Checker.of(self._dictionaries, self._home).problems(*self._shown.lines_with(proposal, value))

    @property
    def _first_doubt(self) -> int:
        """Return the offset in the original at which the selected item opens."""
        return next((doubt.original.start for doubt in self._shown.doubts(self._item)), 0)

    def _show_selection(self, follow: bool = True) -> None:
        self.comparison.select(self._selection, self.editor.selected_original, self._first_doubt, follow)

    def _show_controls(self) -> None:
        editor, item = self.editor, self._item
        is_unlocked = not editor.is_locked
        can_decide = is_unlocked and item is not None
        is_correction = item is not None and item.proposal.is_correction
        can_keep = can_decide and item is not None and item.proposal.action is not Action.NOTICE and not is_correction
        has_text = bool(editor.proposal or is_correction or self._shown.subfield_to_correct(self._selection))
        can_step = editor.syllables.is_in_doubt or editor.syllables.has_readings
        enabled: dict[tuple[str, ...], bool] = {
            ("accept", "confirm"): can_decide or editor.is_being_edited,
            ("accept_alike", "confirm_alike"): can_decide and not is_correction,
            ("keep", "keep_alike"): can_keep,
            ("edit",): is_unlocked and has_text,
            ("reopen",): bool(item and item.decision),
            ("reopen_alike",): bool(item and item.decision) and not is_correction,
            ("cancel_edit",): editor.is_being_edited or editor.is_listing_readings,
            ("previous_word", "next_word"): editor.has_words,
            ("toggle_word",): is_unlocked and editor.has_words,
            ("next_doubt", "previous_doubt"): editor.has_words and not editor.is_typing and can_step,
            ("insert_umlaut", "add_breve", "insert_ayn"): editor.is_typing,
            ("complete_term",): editor.is_typing and editor.offers_terms,
            **{(f"offer_{key}",): key <= len(editor.offer_list.offers) for key in OFFER_KEYS},
        }
        for names, is_enabled in enabled.items():
            for name in names:
                self._actions[name].setEnabled(is_enabled)
        # While text is being typed, a click must not take the focus away, or the next letters would act as commands.
        self.comparison.setFocusProxy(editor.box if editor.is_typing else None)  # type: ignore[arg-type]
        self.panel.show_controls(item, self._alike_count, self._hint())

    def _hint(self) -> str:
        if self.editor.is_typing or not self.editor.has_words or self.editor.is_locked:
            return ""
        syllables, key = self.editor.syllables, key_text("next_doubt")
        count = len(syllables.doubtful_spots) + len(syllables.doubtful_words)
        if self.editor.is_listing_readings:
            return "Pick by number  ·  ←→ any syllable" + (f"  ·  {key} next doubt ({count} left)" if count else "")
        switching = f"←→ and {key_text('toggle_word')} switch a word"
        if syllables.has_readings:
            return f"{key} chooses by syllable{f' ({count} in doubt)' if count else ''}  ·  {switching}"
        return f"{key} next doubt ({count} in all)  ·  {switching}" if count > 1 else switching

    def _release_focus(self) -> None:
        self.comparison.setFocusProxy(None)  # type: ignore[arg-type]
        if QApplication.focusWidget() is self.editor.box:
            self.comparison.setFocus()

    def can_leave_item(self) -> bool:
        """Return whether the selection may move. If there is an unsaved edit it may not, and the pane says why."""
        self.editor.box.commit_composition()
        if self.has_unsaved_edit:
            note = f"Save your change ({key_text('confirm')}) or discard it ({key_text('cancel_edit')}) first."
            self.editor.show_note(note, "warning")
            if self.editor.is_typing:
                self.editor.box.setFocus()
        return not self.has_unsaved_edit

    def _choose_selectable(self, selection: Selectable, offset: int | None = None) -> None:
        is_new = selection != self._selection
        if is_new and not self.can_leave_item():
            return
        if is_new:
            self._select(selection)
        if offset is not None:
            self.editor.go_to(offset)
        if is_new and selection.key:
            self.item_chosen.emit(selection.key)

    def _step_selection(self, step: int) -> None:
        stops = selectables(self._shown.rows)
        index = stops.index(self._selection) + step if self._selection in stops else 0
        if 0 <= index < len(stops):
            self._choose_selectable(stops[index])

    def _edit(self) -> None:
        if self._item and self._item.proposal.is_correction:
            self.editor_requested.emit()
            return
        if not self.editor.proposal and (selection := self._shown.subfield_to_correct(self._selection)):
            self._choose_selectable(selection)
        if self.editor.proposal:
            self.editor.start_typing()

    def _accept(self, all_alike: bool) -> None:
        """Accept what is in the box: the suggestion, an offer or the reviewer's own text."""
        item, proposal, value = self._item, self.editor.proposal, self.editor.value_to_save()
        if value is None:
            return
        is_picked = self.editor.is_picked
        self._release_focus()
        self.editor.mark_saved(value)
        if item:
            decision = decision_for(proposal, value, is_picked) if proposal else Decision(Choice.ACCEPT)
            self.decided.emit(item.proposal.key, decision, all_alike)
        elif proposal and value != proposal.before:
            self.corrected.emit(proposal.field, proposal.subfield, value)

    def _keep(self, all_alike: bool) -> None:
        if item := self._item:
            self.discard_edit()
            self.decided.emit(item.proposal.key, Decision(Choice.KEEP), all_alike)

    def _reopen(self, all_alike: bool) -> None:
        if (item := self._item) and self.can_leave_item():
            self.reopened.emit(item.proposal.key, all_alike)
