"""The item editor holds an item's text until it is decided. The reviewer can pick, switch words or type."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import starmap
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from workbench.errors import WorkbenchError
from workbench.fieldline import for_display
from workbench.music.editing import line_to_check, nearest_media
from workbench.pinyin.text.edits import Extent
from workbench.proposal import Action, Choice, Item, Job, Proposal
from workbench.review.editing.checks import EditProblem
from workbench.tables import Dictionaries
from workbench.ui.pane import overrides, wording, words
from workbench.ui.pane.cell_layout import Look
from workbench.ui.pane.doubts import Doubt
from workbench.ui.pane.glossing import glosses_of
from workbench.ui.pane.offer_list import ListedOffer, OfferList
from workbench.ui.pane.offers import Offer, excerpt, offers_for, repaired_text
from workbench.ui.pane.strips import GlossStrip
from workbench.ui.pane.syllable_choice import SyllableChoice
from workbench.ui.pane.text_box import TextBox
from workbench.ui.pane.words import WordPair
from workbench.ui.shortcuts import OFFER_KEYS, key_text
from workbench.ui.widgets.controls import TextLabel, set_role
from workbench.ui.widgets.layouts import NO_MARGINS, vbox

_FIELD_CODING = re.compile(r"^\d{3} \S\S|\$\d [^$]*|\$[a-z]")  # all of a field line that romanizes nothing


class ItemEditor(QWidget):
    changed = Signal()  # the text or the offers changed, or typing started or stopped
    word_changed = Signal()
    picks_changed = Signal()  # something was picked, or the picks were discarded or typed over

    def __init__(
        self, dictionaries: Dictionaries, home: Path | None, look: Look, check: Callable[[str], list[EditProblem]]
    ) -> None:
        """Create the editor. `check` returns the problems that the record would have if a value were saved."""
        super().__init__()
        self._dictionaries, self._home, self._check = dictionaries, home, check
        self.proposal: Proposal | None = None  # None when there is no text to show
        self.is_locked = False  # a withdrawn item cannot be edited
        self.is_korean = False  # whether the record's ideographs are hancha
        self.pair: WordPair | None = None  # the word that can be switched
        self.offers: list[Offer] = []
        self.syllables = SyllableChoice()
        self._picked_text: str | None = None  # the last text that offers and readings alone have made
        self._shown_picks: tuple[str, list[Extent]] | None = None
        self._value = ""  # the value that was loaded, which is what is saved while the box is unchanged
        self._initial_text = ""  # that value as the box shows it
        self._script: str | None = None  # the text of the linked 880
        self._remembered: Sequence[str] = ()
        self._is_loading = False
        self._problems: list[EditProblem] = []
        self._warned_value: str | None = None  # a value that the reviewer has been warned about once
        self.gloss, self.box, self.note = GlossStrip(look), TextBox(dictionaries, look), TextLabel(lines=2)
        self.offer_list = OfferList(look)
        # The box comes last, so that it stays put while offers and warnings come and go.
        self.setLayout(vbox(self.gloss, self.offer_list, self.note, self.box, spacing=4, margins=NO_MARGINS))
        self.offer_list.taken.connect(self.take_offer)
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
    def is_picked(self) -> bool:
        """Return whether the text was picked from what is offered, with nothing typed or switched."""
        return self.box.text == self._picked_text

    @property
    def has_picks(self) -> bool:
        """Return whether the box holds a subfield's text that has been picked, and is not being typed over."""
        return self.holds_text and self.is_picked and not self.is_typing

    @property
    def doubts(self) -> list[Doubt]:
        """Return what is still in doubt in the box. While text is being typed nothing is, so that no key waits."""
        if not self.proposal or self.is_typing:
            return []
        is_as_suggested = self.box.is_tinted and self.box.text == self.proposal.after
        whole_words = self.syllables.doubtful_words if is_as_suggested else []
        return [*(Doubt(spot.original, spot.current) for spot in self.syllables.doubtful_spots), *whole_words]

    @property
    def is_listing_readings(self) -> bool:
        return self.syllables.spot is not None

    @property
    def selected_original(self) -> Extent | None:
        """Return the extent in the original of the syllable whose readings are listed, or of the selected word."""
        selected = self.syllables.spot or self.pair
        return selected.original if selected else None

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
        self.offer_list.set_look(look)
        self.gloss.look = look
        self._show_gloss()

    def load(
        self, item: Item | None, script: str | None, is_chinese: bool, start: int, syllables: SyllableChoice
    ) -> None:
        """Show an item's text with its 880's, and select the word that begins at `start` in the original."""
        proposal = item.proposal if item and item.proposal.action in overrides.EDITABLE_ACTIONS else None
        self._warned_value, self.syllables = None, syllables
        self.proposal, self._script, self._remembered, self._value = proposal, script, (), ""
        self._is_loading = True
        if item and proposal:
            self._value = item.decision.text if item.decision and item.decision.gives_text else proposal.after
            is_roman = proposal.job is Job.MANUAL and is_chinese and proposal.tag != "880"
            self.box.is_tinted = self.holds_text and (proposal.job is Job.PINYIN or is_roman)
            original = proposal.after if proposal.action is Action.ADD_FIELD or proposal.pairs else proposal.before
            self.box.original = overrides.editable(proposal, original)
        self.box.set_typing(False)
        self.box.setPlainText(overrides.editable(proposal, self._value) if proposal else "")
        self._initial_text = self.box.text
        was_picked = item and item.decision and item.decision.choice is Choice.PICK
        self._picked_text = self._initial_text if was_picked else None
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
        self.show_note(f"⚠ {problems} Correct it, or press {key_text('confirm')} again to save it as it is.", "warning")
        return None

    def mark_saved(self, value: str) -> None:
        """End the edit. The text stays in the box, so that it can be saved again if the project refuses it."""
        self._value, self._initial_text = value, self.box.text
        self.syllables = SyllableChoice(self.syllables.draft)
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
        self.syllables.spot = None
        self.box.set_typing(True)
        if position is not None:
            self.box.move_to(position)
        self.box.setFocus()
        self._refresh()

    def discard(self) -> None:
        self.box.set_typing(False)
        was_listing = self.is_listing_readings
        self.syllables.start_again()
        self.set_text(self._initial_text)
        if was_listing and self.doubts:
            self.go_to(min(self.doubts).original.start)

    def set_text(self, text: str) -> None:
        start = self.pair.original.start if self.pair else 0
        self.box.replace(Extent(0, len(self.box.text)), text)
        self.go_to(start)
        self._refresh()

    def take_offer(self, index: int) -> None:
        """Put an offer, or a reading of one syllable, in the box. Nothing is decided until the reviewer accepts it."""
        if self.is_listing_readings:
            self._pick_reading(index)
            return
        offer, term = self.offers[index], self.term
        if term:
            follows = self.box.text[term.end : term.end + 1]
            self.box.replace(term, f"{offer.value} " if follows == "$" else offer.value)
        elif self._repairs:
            self.box.replace(Extent(0, len(self.box.text)), offer.value)
        elif self.proposal:
            self._picked_text = overrides.editable(self.proposal, offer.value)
            self.set_text(self._picked_text)

    def go_to_doubt(self, step: int) -> None:
        """List the readings of the next doubtful syllable or the one before, or else select a doubtful word."""
        if (start := self.syllables.go_to_doubt(self.pair.original if self.pair else None, step)) is not None:
            self._show_spot(start)

    def go_to(self, start: int) -> None:
        """Select the word at an offset of the original, and close any list of readings."""
        was_listing, self.syllables.spot = self.is_listing_readings, None
        self._select_original(start)
        if was_listing:
            self._refresh()

    def _select_original(self, start: int) -> None:
        before = self.proposal.before if self.proposal and self.has_words else None
        self._select_word(
            None if before is None else words.pair_at_original(before, self.box.text, start, self._dictionaries)
        )

    def step_word(self, step: int) -> None:
        if self.is_listing_readings:
            self.syllables.step(step)
            self._show_spot()
        elif self.pair:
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

    def _pick_reading(self, index: int) -> None:
        is_untyped = self.is_picked or (self.proposal is not None and self.box.text == self.proposal.after)
        text = self.syllables.pick(index)
        self._picked_text = text if is_untyped else None
        self.box.replace(Extent(0, len(self.box.text)), text)
        self._show_spot()

    def _show_spot(self, start: int = 0) -> None:
        """Select the syllable whose readings are listed, or else the word at an offset of the original."""
        self._select_original(self.syllables.spot.original.start if self.syllables.spot else start)
        self._refresh()

    def _show_doubts(self) -> None:
        if self.proposal and not self.is_typing:
            self.syllables.follow(self.box.text)
        self.box.doubts = [doubt.suggested for doubt in self.doubts]
        self.box.viewport().update()
        picks = (self.box.text, self.box.doubts) if self.has_picks else None
        if picks != self._shown_picks:
            self._shown_picks = picks
            self.picks_changed.emit()

    def _saved_value(self) -> str:
        if not self.proposal or not self.is_changed:
            return self._value
        return overrides.saved_value(self.proposal, self.box.text, self._dictionaries, self._home)

    def _pair_at(self, position: int) -> WordPair | None:
        before = self.proposal.before if self.proposal else ""
        return words.pair_at_current(before, self.box.text, position, self._dictionaries) if self.has_words else None

    def _select_word(self, pair: WordPair | None) -> None:
        selected = self.syllables.spot or pair
        self.pair, self.box.word = pair, selected.current if selected else None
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
        self._show_doubts()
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
            [Offer(repair.label, repaired_text(self.proposal, repair)) for repair in repairs] if self.proposal else []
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
            further = self.syllables.further_texts
            offers = self._repairs or offers_for(self.proposal, self._value, self._remembered, further)
            self.offers = offers[: len(OFFER_KEYS)]
        listed = self._listed_readings() if self.is_listing_readings else starmap(self._listed, enumerate(self.offers))
        self.offer_list.show_offers(list(listed))

    def _listed(self, index: int, offer: Offer) -> ListedOffer:
        label, value = offer
        if self.offers_terms or not self.proposal:
            key = key_text("complete_term") if index == 0 and self.is_typing else self._offer_key(index)
            return ListedOffer(key, label or value)
        proposal, prefix = self.proposal, f"{label}: " if label else ""
        text, marked = excerpt(proposal, value, self._value)
        likelihood = dict(zip((proposal.after, *proposal.alternatives), proposal.likelihoods, strict=False)).get(value)
        return ListedOffer(
            key=self._offer_key(index),
            text=prefix + text,
            marked=[extent.shifted(len(prefix)) for extent in marked],
            likelihood="" if likelihood is None else wording.percent(likelihood),
            tooltip=overrides.editable(proposal, value),
        )

    def _listed_readings(self) -> Iterator[ListedOffer]:
        """Yield the readings of the selected syllable. The one that the text has now is ticked."""
        spot = self.syllables.spot
        for index, (text, likelihood, characters) in enumerate(self.syllables.options[: len(OFFER_KEYS)]):
            tick = "✓ " if spot and text == spot.written else ""
            label = f"{tick}{text}  {characters}".strip()
            yield ListedOffer(self._offer_key(index), label, likelihood=wording.percent(likelihood))

    def _offer_key(self, index: int) -> str:
        return key_text(f"offer_{index + 1}", index=int(self.is_typing))

    def _show_gloss(self) -> None:
        """Show the 880's characters over the syllables of the current segment, from the box or else the original."""
        if not self.proposal or not self._script:
            self.gloss.show_glosses(())
            return
        position = self.pair.current.start if self.pair else 0
        text, script = self.box.text if self.holds_text else _FIELD_CODING.sub(" ", self.box.text), self._script
        if len(text) > words.LONG_TEXT_LENGTH:
            roman, characters = words.segment_at(position, text, script)
            text, script, position = roman.of(text), characters.of(script), position - roman.start
        glosses = glosses_of(text, self.proposal.before, script, self.is_korean, self._dictionaries)
        self.gloss.show_glosses(glosses, position / max(len(text), 1))
