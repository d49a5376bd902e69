"""This module keeps a term rejected when the rules run again and give it a URI, another one, or none.

A derived field is known by its text, so with another $0 it would count as a new field, and be added unasked.
"""

import re
from collections.abc import Sequence

from workbench.proposal import Choice, Outcome, Proposal
from workbench.review.entry import SignedDecision
from workbench.review.versions.record_version import with_new_grounds

_URI = re.compile(r" \$0 [^$]*?(?= \$|$)")


def with_rejected_terms(outcomes: Sequence[Outcome], decisions: Sequence[SignedDecision]) -> tuple[Outcome, ...]:
    """Return anchored outcomes in which each field that was rejected is proposed in the form that was rejected."""
    decided = {signed.key for signed in decisions}
    proposed = {proposal.key for outcome in outcomes for proposal in outcome.proposals}
    rejected = {
        _URI.sub("", signed.proposal.after): signed.proposal
        for signed in decisions
        if signed.decision.choice is Choice.KEEP and signed.proposal.is_derived
        if not signed.is_opinion and signed.key not in proposed
    }
    if not rejected:
        return tuple(outcomes)

    def as_rejected(proposal: Proposal) -> Proposal:
        is_undecided = proposal.is_derived and proposal.key not in decided
        seen = rejected.pop(_URI.sub("", proposal.after), None) if is_undecided else None
        return proposal._replace(after=seen.after, anchor=seen.anchor) if seen else proposal

    by_key = {proposal.key: as_rejected(proposal) for outcome in outcomes for proposal in outcome.proposals}
    new_keys = {key: proposal.key for key, proposal in by_key.items()}
    return tuple(
        outcome._replace(proposals=tuple(with_new_grounds(by_key[old.key], new_keys) for old in outcome.proposals))
        for outcome in outcomes
    )
