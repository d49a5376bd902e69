"""These actions decide a heading across the batch, as one undo step."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from workbench.progress import Progress
from workbench.proposal import Decision, Proposal
from workbench.review.browse.headings import Occurrence, decisions_like
from workbench.review.project.history import Target, step_label
from workbench.review.spreading import Spread
from workbench.ui.actions.decisions import DecisionActions
from workbench.ui.headings.wording import amount_text
from workbench.ui.queue.wording import spread_text
from workbench.ui.tasks import wait_for
from workbench.ui.widgets.messages import ask


def decide_heading(
    parent: QWidget,
    actions: DecisionActions,
    name: str,
    occurrences: Sequence[Occurrence],
    seen: tuple[int, Proposal],
    decision: Decision | None,
) -> bool:
    """Give the occurrences the decision on the proposal `seen`, of that record. Return whether it was saved."""
    record, proposal = seen
    at, decider = Target(record, proposal.key), actions.decider
    if not (chosen := _confirmed(parent, name, occurrences, at, decision)):
        return False
    label = step_label(decision, f"{name} ({amount_text(chosen)})")

    def save(progress: Progress) -> Spread:
        targets = [occurrence.target for occurrence in chosen]
        return decider.save(decisions_like(decider.project, proposal, decision, targets, progress), label, at, progress)

    actions.report_saved(spread_text(wait_for(parent, "Deciding…", save)))
    if decision:
        actions.remember_override(proposal, decision)
    return True


def _confirmed(
    parent: QWidget, name: str, occurrences: Sequence[Occurrence], seen: Target, decision: Decision | None
) -> Sequence[Occurrence]:
    """Return the occurrences to decide. The page shows their count, so this asks only before replacing decisions."""
    decided = [occurrence for occurrence in occurrences if occurrence.is_decided]
    if not any(occurrence.target != seen for occurrence in decided):
        return occurrences if decision else decided
    if decision is None:
        question = f"Take back the decisions on {name}, in {amount_text(decided)}?"
        return decided if ask(parent, question, "&Take back all") else []
    answers = {"&Decide all": occurrences}
    if undecided := [occurrence for occurrence in occurrences if not occurrence.is_decided]:
        answers[f"&Only the {len(undecided):,} undecided"] = undecided
    question = (
        f"Decide {name} in {amount_text(occurrences)}?\n\nThat replaces the decisions on {len(decided):,} of them."
    )
    return answers.get(ask(parent, question, *answers) or "", [])
