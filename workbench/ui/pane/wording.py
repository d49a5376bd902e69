"""This module words an item's state, its buttons and its description, for every kind of proposal."""

import re
from enum import IntEnum
from typing import NamedTuple

from workbench.fieldline import for_display
from workbench.proposal import Action, Choice, Item, Level, Proposal
from workbench.review.corrections import LEADER_TAG
from workbench.ui.shortcuts import key_text


class State(IntEnum):
    """States are ordered with the most pressing first. A row with several items shows the lowest."""

    OPEN = 1
    CHECK = 2
    OVERRIDDEN = 3
    PICKED = 4
    ACCEPTED = 5
    KEPT = 6
    APPLIED = 7
    WITHDRAWN = 8


class Verbs(NamedTuple):
    """These are the labels of the buttons that decide an item. An empty label hides its button."""

    accept: str
    edit: str
    keep: str = ""
    accept_all: str = "Accept all"
    keep_all: str = ""
    save: str = "Save"  # replaces `accept` while the text is being edited


_SECTION = r"(?:\d+|[A-Z])(?:\.\d+)+(?: [A-Z])?"
_RULE_NAME = r"(?:MXTXT|IsWadeGiles|CONSER|NON-CHI) [^()]+|STD|PER|EXC|MXT|G[123]|List \d"
# Quoted record text is matched too, so that nothing in it is taken for a citation.
_CITATION = re.compile(rf"“[^”]*”| \(({_RULE_NAME}|{_SECTION}(?:, {_SECTION})*)\)")
_REPLACING_ACTIONS = (Action.REPLACE_TEXT, Action.REPLACE_FIELD, Action.SET_INDICATORS)
_CORRECTION_NAMES = {Action.ADD_FIELD: "Added", Action.REMOVE_FIELD: "Deleted"}
SIGNS = dict(zip(State, "?!✎✓✓✕→–", strict=True))
_DECIDED_STATES = {
    Choice.ACCEPT: State.ACCEPTED,
    Choice.PICK: State.PICKED,
    Choice.OVERRIDE: State.OVERRIDDEN,
    Choice.KEEP: State.KEPT,
}
_UNDECIDED_STATES = {Level.REVIEW: State.OPEN, Level.CHECK: State.CHECK, Level.CERTAIN: State.APPLIED}


def state_of(item: Item) -> State:
    if item.withdrawn:
        return State.WITHDRAWN
    return _DECIDED_STATES[item.decision.choice] if item.decision else _UNDECIDED_STATES[item.proposal.level]


def state_name(item: Item) -> str:
    state, action = state_of(item), item.proposal.action
    if item.proposal.is_correction:
        return _CORRECTION_NAMES.get(action, "Moved" if item.result == item.proposal.before else "Corrected")
    if state in (State.ACCEPTED, State.KEPT) and leaves_text(item.proposal):
        return "Left as it is"
    if action is Action.NOTICE and state not in (State.OPEN, State.WITHDRAWN):
        return "Acknowledged" if item.decision else "Notice"
    if state is State.KEPT:
        return "Rejected" if action is Action.ADD_FIELD else "Original kept"
    return {State.OPEN: "To review", State.CHECK: "Applied, worth a look"}.get(state, state.name.capitalize())


def leaves_text(proposal: Proposal) -> bool:
    """Return whether accepting a proposal gives the same result as keeping the original."""
    return proposal.action in _REPLACING_ACTIONS and proposal.after == proposal.before


def plain_reason(reason: str) -> tuple[str, str]:
    """Return a reason without its citations of the specification, and those citations by themselves."""
    cited = [match[1] for match in _CITATION.finditer(reason) if match[1]]
    return _CITATION.sub(lambda match: "" if match[1] else match[0], for_display(reason)), "; ".join(cited)


def verbs(proposal: Proposal) -> Verbs:
    if proposal.is_correction:
        return Verbs("Next item", "Edit the record")
    if proposal.action is Action.NOTICE:
        return Verbs("Acknowledge", "Correct", accept_all="Acknowledge all")
    if proposal.action is Action.ADD_FIELD:
        return Verbs("Accept", "Edit", keep="Reject", keep_all="Reject all")
    if proposal.action in (Action.REMOVE_FIELD, Action.REMOVE_SUBFIELD):
        return Verbs("Remove", "Correct", keep="Keep original", accept_all="Remove all", keep_all="Keep all")
    if leaves_text(proposal):
        return Verbs("Leave as it is", "Edit", accept_all="Leave all")
    return Verbs("Accept", "Edit", keep="Keep original", keep_all="Keep all")


def summary(item: Item) -> str:
    """Return the line shown under a field for an item that is neither a subfield's text nor a new field."""
    proposal = item.proposal
    if proposal.action is Action.SET_INDICATORS:
        return f"Change the indicators to {(item.shown or proposal.after).replace(' ', '#')}"
    if proposal.pairs:
        return "Romanize this field, and keep its characters in an 880"
    return {
        Action.REMOVE_SUBFIELD: f"Remove ${proposal.code}",
        Action.REMOVE_FIELD: "Remove this field",
        Action.REPLACE_FIELD: "Replace this field",
    }.get(proposal.action, plain_reason(proposal.reason)[0])


def describe(subject: Item | None, is_item: bool, has_items: bool) -> tuple[str, str]:
    """Return a title and an explanation for the selection, which is an item, a subfield without one, or nothing."""
    if subject is None:
        title = "No item selected" if has_items else "Nothing to decide in this record"
        return title, (
            "To correct a subfield, click it or reach it with the up and down arrows. "
            f"{key_text('edit_record')} edits the whole record."
        )
    proposal = subject.proposal
    if not is_item:
        return _target_name(proposal), "No change is proposed here, but you can correct it."
    if proposal.is_correction:
        return _target_name(proposal), f"{proposal.reason} Any other changes start from the corrected record."
    reason = plain_reason(proposal.reason)[0]
    if subject.withdrawn:
        reason = f"Not applied: it depends on a change that is not made, or your own correction replaces it. {reason}"
    elif subject.is_open and proposal.partial not in (None, proposal.before):
        reason += " Until you decide, only what is certain is converted."
    # The rule comes last, since a narrow window cuts off the end.
    likelihood = f"{percent(proposal.likelihood)} likely" if subject.is_open and proposal.likelihood is not None else ""
    rule = "" if proposal.rule == proposal.tag else proposal.rule.removeprefix(f"{proposal.tag} ")
    return "  ·  ".join(filter(None, [_target_name(proposal), likelihood, rule])), reason


def percent(likelihood: float) -> str:
    """Return a likelihood in whole percent. None is shown as certain, or as impossible."""
    return "<1%" if likelihood < 0.01 else ">99%" if likelihood > 0.99 else f"{likelihood:.0%}"


def _target_name(proposal: Proposal) -> str:
    """Return what a proposal is about, such as "245 $a", "New 382" or "Record"."""
    if proposal.action is Action.ADD_FIELD:
        return f"New {proposal.tag}"
    if proposal.action is Action.SET_INDICATORS:
        return f"{proposal.tag} indicators"
    if proposal.tag == LEADER_TAG:
        return "Leader"
    return f"{proposal.tag} ${proposal.code}" if proposal.code else proposal.tag or "Record"
