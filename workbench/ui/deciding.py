"""Turns the reviewer's keys into saved decisions: one, all alike or all filtered, with undo and redo."""

from collections.abc import Callable
from functools import partial
from weakref import WeakKeyDictionary

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QInputDialog

from workbench.proposal import Choice, Decision, Job, Proposal
from workbench.review.browse.queue import items_alike, waiting_items
from workbench.review.learning.remembered import Override, override_of
from workbench.review.project.history import History, Step, Target
from workbench.review.project.rules import rules_for
from workbench.review.project.store import Project
from workbench.review.settle import correction
from workbench.ui.messages import ask, counted
from workbench.ui.review_page import ReviewPage
from workbench.ui.shortcuts import key_text, make_action
from workbench.ui.tasks import wait_for
from workbench.ui.user import User


class Deciding(QObject):
    said = Signal(str)  # for the status bar
    reversed = Signal(object, bool)  # a Step, and whether it was undone or redone

    def __init__(self, page: ReviewPage, user: User) -> None:
        super().__init__(page)
        self._page, self._user = page, user
        # Undoing such a step forgets its override again.
        self._taught: WeakKeyDictionary[Project, dict[Step, Override]] = WeakKeyDictionary()
        page.pane.decided.connect(self._decide)
        page.pane.reopened.connect(self._reopen)
        page.pane.corrected.connect(self._correct)
        page.moved.connect(self._show_commands)
        commands: dict[str, Callable[[], object]] = {
            "undo": partial(self._reverse, undo=True),
            "redo": partial(self._reverse, undo=False),
            "put_aside": self._put_aside,
            "accept_filtered": self._accept_filtered,
        }
        self.commands = {name: make_action(name, page, slot) for name, slot in commands.items()}

    @property
    def _history(self) -> History:
        project, user = self._page.project, self._user
        assert project
        return History(project, user.settings.reviewer, rules_for(project, user.dictionaries, user.home))

    def _decide(self, key: str, decision: Decision, all_alike: bool) -> None:
        page = self._page
        project, place, item = page.project, page.place, page.shown and page.shown.item(key)
        if not (project and place and item):
            return
        history, proposal = self._history, item.proposal
        if proposal.job is Job.MANUAL and decision.choice is not Choice.OVERRIDE:
            self._reopen(key)  # a correction back to the original is no correction
            return
        if all_alike:
            here = Target(place.record, key)
            wait_for(
                page,
                "Deciding all alike…",
                lambda progress: history.decide_all(
                    items_alike(project, place.record, proposal), decision, here, progress
                ),
            )
        else:
            history.decide(place.record, proposal, decision)
        self._saved()
        if page.queue:
            page.queue.reopened(place.record)  # accepting one item can bring others into play
        if all_alike and not (page.queue and page.queue.grouped):
            page.refresh_now()
        page.advance()
        self._remember(proposal, decision)

    def _reopen(self, key: str) -> None:
        page = self._page
        if page.place and page.shown and (item := page.shown.item(key)):
            self._history.decide(page.place.record, item.proposal, None)
            self._saved()
            page.go_to(page.place.record, key)

    def _correct(self, field: int, subfield: int, text: str) -> None:
        page = self._page
        if page.place and page.shown and page.shown.record:
            proposal, decision = correction(page.shown.record, field, subfield), Decision(Choice.OVERRIDE, text)
            self._history.decide(page.place.record, proposal, decision)
            self._saved()
            page.go_to(page.place.record, proposal.key)
            self._remember(proposal, decision)

    def _put_aside(self) -> None:
        page = self._page
        if not (page.place and page.shown and page.pane.may_leave()):
            return
        record, key = page.place.record, page.place.key
        if page.shown.entry.aside:
            self._history.put_aside(record, None)
            self._saved()
            page.go_to(record, key)
            return
        note, is_given = QInputDialog.getText(page, "Put the record aside", "A note for whoever takes it up:")
        if is_given:
            self._history.put_aside(record, note.strip())
            self._saved()
            page.advance()

    def _accept_filtered(self) -> None:
        page = self._page
        if not ((project := page.project) and page.pane.may_leave()):
            return
        wanted, history = page.filters.filter, self._history
        targets, records = wait_for(page, "Finding the items…", lambda _: _with_count(waiting_items(project, wanted)))
        if not targets:
            self.said.emit("No item under these filters waits for a decision.")
            return
        extent = f"{counted(len(targets), 'item')} in {counted(records, 'record')}"
        if ask(page, f"Accept the suggestions for {extent}?\n\n{key_text('undo')} takes them all back.", "&Accept all"):
            wait_for(page, "Accepting…", partial(history.decide_all, targets, Decision(Choice.ACCEPT), targets[0]))
            self._saved()
            page.refresh_now()
            page.advance()

    def _reverse(self, undo: bool) -> None:
        page = self._page
        if not (page.project and page.pane.may_leave()):
            return
        history = self._history
        if (step := history.next_undo() if undo else history.next_redo()) is None:
            return
        wait_for(page, "Undoing…" if undo else "Redoing…", partial(history.reverse, step))
        self.said.emit(f"{'Undone' if undo else 'Redone'}: {step.label}.")
        page.recount()
        if step.size > 1 or not (page.queue and page.queue.row_of(step.record, step.key) is not None):
            page.refresh_now()
        page.go_to(step.record, step.key)
        if (remembered := self._user.remembered) and (override := self._taught.get(page.project, {}).get(step)):
            if undo:
                remembered.forget([override])
            else:
                remembered.remember(override)
            page.show_again()
        self.reversed.emit(step, undo)

    def _saved(self) -> None:
        if step := self._history.next_undo():
            self.said.emit(f"Saved: {step.label}. {key_text('undo')} undoes it.")
        self._page.recount()

    def _remember(self, proposal: Proposal, decision: Decision) -> None:
        project, remembered = self._page.project, self._user.remembered
        if decision.choice is Choice.OVERRIDE and project and remembered:
            override = override_of(proposal, decision.text)
            if remembered.remember(override) and (step := self._history.next_undo()):
                self._taught.setdefault(project, {})[step] = override
                self._page.show_again()

    def _show_commands(self) -> None:
        history, shown = self._history, self._page.shown
        for name, step in (("undo", history.next_undo()), ("redo", history.next_redo())):
            self.commands[name].setEnabled(step is not None)
            self.commands[name].setText(f"&{name.capitalize()} {step.label if step else ''}".strip())
        is_aside = bool(shown and shown.entry.aside)
        self.commands["put_aside"].setText(
            "Bring the record back from a&side" if is_aside else "Put the record a&side…"
        )


def _with_count(targets: list[Target]) -> tuple[list[Target], int]:
    return targets, len({target.record for target in targets})
