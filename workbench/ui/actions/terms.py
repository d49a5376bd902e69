"""These actions decide a term across the batch, as one undo step, and save a house rule if the reviewer asks."""

from functools import cache, partial
from weakref import WeakKeyDictionary

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from workbench.music.house_rules import HouseRule
from workbench.progress import Progress
from workbench.review.browse.term_decisions import TermAction, changes_for, decisions_for
from workbench.review.browse.terms import TermRow, TermUse, term_rows, uses_of
from workbench.review.learning.policies import replace_house_rules
from workbench.review.project.history import History, Step, Target
from workbench.review.project.inputs import options_of
from workbench.review.project.store import Project
from workbench.ui.actions.decisions import DecisionActions
from workbench.ui.pages.review import ReviewPage
from workbench.ui.project.workspace import Workspace
from workbench.ui.shortcuts import key_text
from workbench.ui.tasks import wait_for
from workbench.ui.terms.dialog import TermDialog, TermRequest
from workbench.ui.terms.rewording import FieldRewording, Rewording, TermRewording
from workbench.ui.user import User
from workbench.ui.widgets.messages import format_count


class TermActions(QObject):
    status_message = Signal(str)

    def __init__(self, page: ReviewPage, workspace: Workspace, deciding: DecisionActions, user: User) -> None:
        super().__init__(page)
        self._page, self._workspace, self._user = page, workspace, user
        # Undo needs the house rule that each step made, and the rules that it replaced.
        self._house_rules_by_step: WeakKeyDictionary[Project, dict[Step, tuple[HouseRule, list[HouseRule]]]] = (
            WeakKeyDictionary()
        )
        deciding.reversed.connect(self._reverse_house_rule)

    def decide_term(self, parent: QWidget, term_row: TermRow, heading: str, verb: TermAction) -> bool:
        """Show the count, ask for confirmation and carry out the decision. Return whether the reviewer confirmed."""
        if (project := self._page.project) is None:
            return False
        self._workspace.loading_bar.finish()
        term_row, uses = wait_for(parent, "Counting…", lambda _: _reload(project, term_row, heading))
        rewording = None
        if verb is TermAction.CHANGE:
            rewording = wait_for(parent, "Reading the vocabulary…", lambda _: self._make_rewording(project, term_row))
        request = TermDialog(parent, term_row, heading=heading, verb=verb, uses=uses, rewording=rewording).choose()
        if request is None:
            return False
        messages = []
        step = None
        if request.affected.uses:
            label = f"{verb} {term_row.name} in {format_count(request.affected.records, 'record')}"
            step = wait_for(parent, "Deciding…", partial(self._decide, project, verb, request, label))
            messages.append(f"Saved: {label}. {key_text('undo')} undoes it.")
            self._page.refresh_now()
        if rule := request.house_rule:
            replaced = self._replace_house_rules(rule, [rule])
            if step:
                self._house_rules_by_step.setdefault(project, {})[step] = rule, replaced
            messages.append(f"House rule from now on: {rule.wording}.")
        self.status_message.emit(" ".join(messages))
        return True

    def _make_rewording(self, project: Project, term_row: TermRow) -> Rewording:
        dictionaries, home = self._user.dictionaries, self._user.home
        if term_row.is_term:
            return TermRewording(term_row, dictionaries, home, uris=options_of(project, home).uris)
        return FieldRewording(term_row, dictionaries, home)

    def _decide(
        self, project: Project, verb: TermAction, request: TermRequest, label: str, progress: Progress
    ) -> Step | None:
        affected = request.affected
        if request.reword:
            decisions = changes_for(project, affected, cache(request.reword), progress)
        else:
            decisions = decisions_for(affected, verb)
        history = History(project, self._user.settings.reviewer)
        # The target has no key, because no single item was visible.
        history.decide_each(decisions, label, Target(affected.uses[0].target.record, ""), progress)
        return history.next_undo()

    def _replace_house_rules(self, subject: HouseRule, rules: list[HouseRule]) -> list[HouseRule]:
        # This runs in a thread, because the disk may still be busy with the decisions.
        work = partial(replace_house_rules, self._user.dictionaries, subject, rules)
        return wait_for(self._page, "Saving the house rule…", lambda _: work())

    def _reverse_house_rule(self, step: Step, is_undone: bool) -> None:
        if self._page.project and (rules := self._house_rules_by_step.get(self._page.project, {}).get(step)):
            rule, replaced = rules
            self._replace_house_rules(rule, replaced if is_undone else [rule])
            self.status_message.emit(f"{'Undone' if is_undone else 'Redone'}: {step.label}, and its house rule.")


def _reload(project: Project, term_row: TermRow, heading: str) -> tuple[TermRow, list[TermUse]]:
    """Return a row and its uses as they are now. Records loaded since it was listed may add fields to it."""
    rows = term_rows(project, term_row.by)
    current = next((row for row in rows if (row.tag, row.text) == (term_row.tag, term_row.text)), term_row)
    return current, uses_of(project, current, heading)
