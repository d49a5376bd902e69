"""These actions save the reviewer's decisions on one item, all alike or all filtered, and undo and redo them."""

from collections.abc import Callable
from contextlib import nullcontext
from functools import partial
from weakref import WeakKeyDictionary

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QInputDialog, QLineEdit

from workbench.progress import Progress
from workbench.proposal import Action, Choice, Decision, Item, Proposal
from workbench.review.browse.bulk import decided_otherwise, items_alike
from workbench.review.browse.deciding import Decider, as_stored
from workbench.review.browse.divisions import reverse_division
from workbench.review.browse.filters import Filter
from workbench.review.browse.likely import LikelyOffers
from workbench.review.browse.queue import waiting_items
from workbench.review.learning.overrides import Override, override_of
from workbench.review.matching import decision_for, subfield_correction
from workbench.review.project.history import History, Step, Target, step_label
from workbench.review.project.rules import ProjectRules
from workbench.review.project.store import Project
from workbench.review.spreading import Spread
from workbench.ui.actions.corrections import CorrectionActions
from workbench.ui.dialogs.likely import LikelyDialog
from workbench.ui.pages.review import ReviewPage
from workbench.ui.queue.wording import spread_text
from workbench.ui.shortcuts import key_text, make_action
from workbench.ui.tasks import wait_for
from workbench.ui.user import User
from workbench.ui.widgets.messages import ask, format_count
from workbench.ui.widgets.record_text import HeldKeyGuard

# Each decision on all filtered items has a question and an answer. None stands for taking decisions back.
_BULK_QUESTIONS = {
    Choice.ACCEPT: ("Accept the suggestions for", "&Accept all"),
    Choice.KEEP: ("Keep the originals, and reject the derived fields, for", "&Keep or reject all"),
    None: ("Take back the decisions on", "&Take back all"),
}


class DecisionActions(QObject):
    status_message = Signal(str)
    reversed = Signal(object, bool)  # a Step, and True if it was undone or False if it was redone

    def __init__(self, page: ReviewPage, user: User) -> None:
        super().__init__(page)
        self._page, self._user = page, user
        # These steps stored a remembered override, which undoing them must forget again.
        self._overrides_by_step: WeakKeyDictionary[Project, dict[Step, Override]] = WeakKeyDictionary()
        self.correction_actions = CorrectionActions(page, user, lambda: self._history)
        self.correction_actions.saved.connect(self.report_saved)
        self.correction_actions.status_message.connect(self.status_message)
        page.pane.decided.connect(self._decide)
        page.pane.reopened.connect(self._reopen)
        page.pane.corrected.connect(self._correct)
        page.moved.connect(self._update_commands)
        commands: dict[str, Callable[[], object]] = {
            "undo": partial(self._undo_or_redo, undo=True),
            "redo": partial(self._undo_or_redo, undo=False),
            "put_aside": self._put_aside,
            "accept_in_sight": self._accept_in_sight,
            "accept_likely": self._accept_likely,
            "accept_filtered": partial(self._decide_filtered, Choice.ACCEPT),
            "keep_filtered": partial(self._decide_filtered, Choice.KEEP),
            "reopen_filtered": partial(self._decide_filtered, None),
        }
        self.commands = {name: make_action(name, page, slot) for name, slot in commands.items()}

    @property
    def _history(self) -> History:
        project, user = self._page.project, self._user
        assert project
        return History(project, user.settings.reviewer, ProjectRules(project, user.dictionaries, user.home))

    @property
    def decider(self) -> Decider:
        assert self._page.project
        return Decider(self._page.project, self._history, self._user.dictionaries)

    def _decide(self, key: str, decision: Decision, all_alike: bool) -> None:
        page = self._page
        project, position, item = page.project, page.position, page.shown and page.shown.item(key)
        if not (project and position and item):
            return
        proposal, current = item.proposal, Target(position.record, key)
        if proposal.is_correction:
            page.commands["next_open"].trigger()  # a correction is saved already
            return
        assert page.shown
        decision, decider = as_stored(page.shown.entry, item, decision), self.decider
        if all_alike:

            def decide_alike(progress: Progress) -> Spread:
                return decider.save_for_all(items_alike(project, current.record, item), decision, current, progress)

            spread = wait_for(page, "Deciding all alike…", decide_alike)
        else:
            spread = decider.save({current: decision}, step_label(decision, proposal.where), current)
        self.report_saved(spread_text(spread))
        if page.queue:
            page.queue.mark_reopened(position.record)  # accepting one item can open others that depend on it
        if all_alike and not (page.queue and page.queue.grouped):
            page.refresh_now()
        page.advance()
        self.remember_override(proposal, decision)

    def others_in_sight(self) -> list[Item]:
        """Return the record's other open items on the screen, with the words from the box in their offers."""
        page, in_box = self._page, self._item_in_box
        if (shown := page.shown) is None:
            return []
        items, keys = shown.items, page.pane.comparison.keys_in_sight()
        if in_box:
            decision = as_stored(shown.entry, in_box, decision_for(in_box.proposal, page.pane.editor.box.text))
            items = self.decider.offered_after(shown.entry, in_box.proposal.key, decision)
        return [item for item in items if item.is_open and item.proposal.key in keys]

    @property
    def _item_in_box(self) -> Item | None:
        """Return the selected item, if it is open or its text has been changed."""
        shown, editor = self._page.shown, self._page.pane.editor
        item = shown.item(editor.proposal.key) if shown and editor.proposal else None
        return item if item and (item.is_open or editor.is_changed) else None

    def _accept_in_sight(self) -> None:
        """Accept what the screen shows for each open item of the record, which for the selected one is in the box."""
        page, editor, in_box = self._page, self._page.pane.editor, self._item_in_box
        if not (page.position and (shown := page.shown)):
            return
        if editor.is_typing or (editor.is_changed and in_box is None):
            editor.show_note(f"Save this text first ({key_text('confirm')}).", "warning")
            return
        decisions = dict.fromkeys(self.others_in_sight(), Decision(Choice.ACCEPT))
        on_screen = {item.proposal.key: item.proposal.after for item in shown.items}
        reworded = [
            Item(item.proposal, decision)
            for item, decision in decisions.items()
            if item.proposal.after != on_screen[item.proposal.key]
        ]
        if in_box:
            if (value := editor.value_to_save()) is None:
                return
            decisions = {in_box: decision_for(in_box.proposal, value, editor.is_picked), **decisions}
            editor.mark_saved(value)
        if not decisions:
            self.status_message.emit("No open item of this record is on the screen.")
            return
        record = page.position.record
        stored = {
            Target(record, item.proposal.key): as_stored(shown.entry, item, new) for item, new in decisions.items()
        }
        spread = self.decider.save(stored, step_label(Decision(Choice.ACCEPT), len(stored)), next(iter(stored)))
        self.report_saved(spread_text(spread._replace(decided=[*reworded, *spread.decided])))
        if page.queue:
            page.queue.mark_reopened(record)
        page.commands["next_open"].trigger()

    def _accept_likely(self) -> None:
        page = self._page
        if not (page.project and page.pane.can_leave_item()):
            return
        decider, queue_filter = self.decider, page.filters.filter
        offers = wait_for(page, "Finding the items…", lambda _: LikelyOffers(decider, queue_filter))
        if not offers.forecast(0).items:
            advice = f"In a project from an earlier release, {key_text('rerun')} works them out."
            self.status_message.emit(f"No open item under these filters has a likelihood. {advice}")
        elif percent := LikelyDialog(page, offers).choose():
            wait_for(page, "Deciding…", partial(offers.accept, percent))
            self.report_saved()
            page.refresh_now()
            page.advance()

    def _reopen(self, key: str, all_alike: bool) -> None:
        page = self._page
        project, position, item = page.project, page.position, page.shown and page.shown.item(key)
        if not (project and position and item):
            return
        if item.proposal.is_correction:
            self.correction_actions.take_back(item.proposal)
            return
        decider, current = self.decider, Target(position.record, key)
        targets = [current]
        if all_alike:
            find = partial(items_alike, project, current.record, item, waiting=False)
            targets = wait_for(page, "Finding the items…", lambda _: find())
        if len(targets) == 1:
            spread = decider.save({current: None}, step_label(None, item.proposal.where), current)
        elif ask(page, f"Take back this decision on all {len(targets):,} alike?", _BULK_QUESTIONS[None][1]):
            spread = wait_for(page, "Taking back…", partial(decider.save_for_all, targets, None, current))
            page.refresh_now()
        else:
            return
        self.report_saved(spread_text(spread))
        page.go_to(*current)

    def _correct(self, field: int, subfield: int, text: str) -> None:
        if (shown := self._page.shown) and shown.record:
            self.correction_actions.correct_subfield(field, subfield, text)
            self.remember_override(subfield_correction(shown.record, field, subfield), Decision(Choice.OVERRIDE, text))

    def _put_aside(self) -> None:
        page = self._page
        if not (page.position and page.shown and page.pane.can_leave_item()):
            return
        record, key = page.position.record, page.position.key
        if page.shown.entry.aside:
            self._history.put_aside(record, None)
            self.report_saved()
            page.go_to(record, key)
            return
        dialog = QInputDialog(page)
        dialog.setWindowTitle("Put the record aside")
        dialog.setLabelText("A note for whoever takes it up:")
        for box in dialog.findChildren(QLineEdit):
            HeldKeyGuard(box)
        is_accepted = dialog.exec()
        dialog.deleteLater()
        if is_accepted:
            self._history.put_aside(record, dialog.textValue().strip())
            self.report_saved()
            page.advance()

    def _decide_filtered(self, choice: Choice | None) -> None:
        """Decide all filtered items, or take their decisions back if `choice` is None."""
        page = self._page
        # Freeing the list of a catalog's items takes a moment, which must not be added to that of showing the queue.
        if page.project and page.pane.can_leave_item() and self._save_for_filtered(page.project, choice):
            self.report_saved()
            page.refresh_now()
            page.advance()

    def _save_for_filtered(self, project: Project, choice: Choice | None) -> bool:
        """Ask first, and return whether anything was saved. Items decided otherwise change only on request."""
        page = self._page
        queue_filter, decider = page.filters.filter, self.decider
        waiting, decided = wait_for(page, "Finding the items…", lambda _: _find_targets(project, queue_filter, choice))
        if not (waiting or decided):
            self.status_message.emit(f"No item under these filters {'waits for' if choice else 'has'} a decision.")
            return False
        question, answer = _BULK_QUESTIONS[choice]
        targets = waiting or decided
        record_count = len({target.record for target in targets})
        amount = f"{format_count(len(targets), 'item')} in {format_count(record_count, 'record')}"
        answers = {answer: targets}
        if waiting and decided:
            answers[f"Also &change {len(decided):,} decided otherwise"] = waiting + decided
        elif choice and decided:
            amount += ", which have been decided otherwise"
        if chosen := ask(page, f"{question} {amount}?\n\n{key_text('undo')} undoes it all.", *answers):
            targets, position = answers[chosen], page.position
            # A spot check counts the step's target as checked, so that must be the visible item.
            current = Target(position.record, position.key or "") if position else Target(targets[0].record, "")
            decision = Decision(choice) if choice else None
            wait_for(page, "Deciding…", partial(decider.save_unspread, targets, decision, current))
        return bool(chosen)

    def _undo_or_redo(self, undo: bool) -> None:
        page = self._page
        if not (page.project and page.pane.can_leave_item()):
            return
        history = self._history
        if (step := history.next_undo() if undo else history.next_redo()) is None:
            return
        with page.replacing_records() if step.is_refresh else nullcontext():
            wait_for(page, "Undoing…" if undo else "Redoing…", partial(history.reverse, step))
        reverse_division(page.project, step, undo)
        self.status_message.emit(f"{'Undone' if undo else 'Redone'}: {step.label}.")
        if step.is_refresh:
            return
        page.recount()
        if step.size > 1 or not (page.queue and page.queue.row_of(step.record, step.key) is not None):
            page.refresh_now()
        page.go_to(step.record, step.key)
        override = self._overrides_by_step.get(page.project, {}).get(step)
        if override and (remembered := self._user.remembered):
            if undo:
                remembered.forget([override])
            else:
                remembered.remember(override)
            page.reload_record()
        self.reversed.emit(step, undo)

    def report_saved(self, remark: str = "") -> None:
        if step := self._history.next_undo():
            self.status_message.emit(f"Saved: {step.label}. {key_text('undo')} undoes it. {remark}".strip())
        self._page.recount()

    def remember_override(self, proposal: Proposal, decision: Decision) -> None:
        project, remembered = self._page.project, self._user.remembered
        if decision.choice is Choice.OVERRIDE and project and remembered:
            override = override_of(proposal, decision.text)
            if remembered.remember(override) and (step := self._history.next_undo()):
                self._overrides_by_step.setdefault(project, {})[step] = override
                self._page.reload_record()

    def _update_commands(self) -> None:
        history, shown = self._history, self._page.shown
        for name, label, step in (("undo", "&Undo", history.next_undo()), ("redo", "&Redo", history.next_redo())):
            self.commands[name].setEnabled(step is not None)
            self.commands[name].setText(f"{label} {step.label}" if step else label)
        label = "Bring the record back from a&side" if shown and shown.entry.aside else "Put the record a&side…"
        self.commands["put_aside"].setText(label)


def _find_targets(project: Project, queue_filter: Filter, choice: Choice | None) -> tuple[list[Target], list[Target]]:
    """Return the filtered items that wait for a decision, and those whose decision is not `choice`."""
    waiting = waiting_items(project, queue_filter) if choice else []
    decided = decided_otherwise(project, queue_filter, choice)
    if choice is Choice.KEEP:  # a notice can only be acknowledged
        return _without_notices(waiting), _without_notices(decided)
    return waiting, decided


def _without_notices(targets: list[Target]) -> list[Target]:
    return [target for target in targets if target.key.split(":")[1] != Action.NOTICE]  # a key begins "job:action:"
