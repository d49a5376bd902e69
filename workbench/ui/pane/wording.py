"""What an item's state and choices are called, for every kind of proposal."""

import re
from enum import IntEnum
from typing import NamedTuple

from workbench.fieldline import for_reading
from workbench.proposal import Action, Choice, Item, Level, Proposal
from workbench.review.corrections import LEADER_TAG
from workbench.ui.shortcuts import key_text


class State(IntEnum):
    """Most pressing first: a row with several items shows the lowest."""

    OPEN = 1
    CHECK = 2
    OVERRIDDEN = 3
    ACCEPTED = 4
    KEPT = 5
    APPLIED = 6
    WITHDRAWN = 7


class Verbs(NamedTuple):
    accept: str
    edit: str
    keep: str  # empty where there is nothing to refuse


_SECTION = r"(?:\d+|[A-Z])(?:\.\d+)+(?: [A-Z])?"
_NAMED = r"(?:MXTXT|IsWadeGiles|CONSER|NON-CHI) [^()]+|STD|PER|EXC|MXT|G[123]|List \d"
# Quoted record text is matched too, so that nothing in it is taken for a citation.
_CITATION = re.compile(rf"“[^”]*”| \(({_NAMED}|{_SECTION}(?:, {_SECTION})*)\)")
_REWORDINGS = (Action.REPLACE_TEXT, Action.REPLACE_FIELD, Action.SET_INDICATORS)
_CORRECTIONS = {Action.ADD_FIELD: "Added", Action.REMOVE_FIELD: "Deleted"}
SIGNS = dict(zip(State, "?!✎✓✕→–", strict=True))
_STATES = {Choice.ACCEPT: State.ACCEPTED, Choice.OVERRIDE: State.OVERRIDDEN, Choice.KEEP: State.KEPT}
_UNDECIDED = {Level.REVIEW: State.OPEN, Level.CHECK: State.CHECK, Level.CERTAIN: State.APPLIED}


def state_of(item: Item) -> State:
    if item.withdrawn:
        return State.WITHDRAWN
    return _STATES[item.decision.choice] if item.decision else _UNDECIDED[item.proposal.level]


def state_name(item: Item) -> str:
    state, action = state_of(item), item.proposal.action
    if item.proposal.is_correction:
        return _CORRECTIONS.get(action, "Moved" if item.result == item.proposal.before else "Corrected")
    if state in (State.ACCEPTED, State.KEPT) and leaves_text(item.proposal):
        return "Left as it is"
    if action is Action.NOTICE and state not in (State.OPEN, State.WITHDRAWN):
        return "Acknowledged" if item.decision else "Notice"
    if state is State.KEPT:
        return "Rejected" if action is Action.ADD_FIELD else "Original kept"
    return {State.OPEN: "To review", State.CHECK: "Applied, worth a look"}.get(state, state.name.capitalize())


def leaves_text(proposal: Proposal) -> bool:
    """Whether accepting it and keeping the original come to the same."""
    return proposal.action in _REWORDINGS and proposal.after == proposal.before


def plain_reason(reason: str) -> tuple[str, str]:
    """A reason without the specification's names and section numbers, and those by themselves."""
    cited = [found[1] for found in _CITATION.finditer(reason) if found[1]]
    return _CITATION.sub(lambda found: "" if found[1] else found[0], for_reading(reason)), "; ".join(cited)


def verbs(proposal: Proposal) -> Verbs:
    if proposal.is_correction:
        return Verbs("Go on", "Edit the record", "")
    if proposal.action is Action.NOTICE:
        return Verbs("Acknowledge", "Correct", "")
    if proposal.action is Action.ADD_FIELD:
        return Verbs("Accept", "Edit", "Reject")
    if proposal.action in (Action.REMOVE_FIELD, Action.REMOVE_SUBFIELD):
        return Verbs("Remove", "Correct", "Keep original")
    return (
        Verbs("Leave as it is", "Override", "")
        if leaves_text(proposal)
        else Verbs("Accept", "Override", "Keep original")
    )


def summary(item: Item) -> str:
    """The line under a field for an item that is neither a subfield's text nor a new field."""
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
    """A title and a sentence or two for the selection: an item, a subfield that has none, or nothing."""
    if subject is None:
        title = "No item selected" if has_items else "Nothing to decide in this record"
        return title, (
            "To correct a subfield, click it or reach it with the up and down arrows. "
            f"{key_text('edit_record')} edits the whole record."
        )
    proposal = subject.proposal
    if not is_item:
        return _place_name(proposal), "No change is proposed here, but you can correct it."
    if proposal.is_correction:
        return _place_name(proposal), f"{proposal.reason} The rules work from the record as it is now."
    reason = plain_reason(proposal.reason)[0]
    if subject.withdrawn:
        reason = f"Withdrawn: it depends on a change that is not applied, or your own correction replaces it. {reason}"
    elif subject.is_open and proposal.partial not in (None, proposal.before):
        reason += " Until you decide, only the safe parts are converted."
    return f"{_place_name(proposal)}  ·  {proposal.rule.removeprefix(proposal.tag + ' ')}", reason


def _place_name(proposal: Proposal) -> str:
    """`245 $a`, `New 382`, `Record`."""
    if proposal.action is Action.ADD_FIELD:
        return f"New {proposal.tag}"
    if proposal.action is Action.SET_INDICATORS:
        return f"{proposal.tag} indicators"
    if proposal.tag == LEADER_TAG:
        return "Leader"
    return f"{proposal.tag} ${proposal.code}" if proposal.code else proposal.tag or "Record"
