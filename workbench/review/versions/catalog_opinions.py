"""This module applies what earlier refreshes found out about a record's decisions, each time that the rules run.

A refresh keeps a decision as an opinion once the catalog has changed its text. If the catalog has what the reviewer
decided, that is not proposed again. If it has something else, the reviewer is asked.
"""

from collections.abc import Iterable

from workbench.fieldline import for_display, to_line
from workbench.proposal import Action, Choice, Job, Level, Outcome, Proposal
from workbench.review.disagreements import SOURCE_CHANGED, wanted_text
from workbench.review.entry import SignedDecision, Standing
from workbench.review.versions.record_version import RecordVersion
from workbench.review.versions.three_way import merge_lines

_ONLY_ASKED = "The rules propose nothing, but the catalog has changed text that a reviewer had decided on."
_TAKEN_OUT = (
    "The catalog lacks this field, although it had it once or seems to have loaded an export with it. Someone may "
    "have taken it out or changed it, so it is not added again until you say so."
)


def is_catalog_opinion(signed: SignedDecision) -> bool:
    """Return whether this is a decision on a rule's proposal that a refresh found to be loaded, or overtaken."""
    return signed.standing in (Standing.IN_CATALOG, Standing.OVERTAKEN) and signed.proposal.job is not Job.MANUAL


def with_catalog_opinions(
    outcomes: tuple[Outcome, ...], version: RecordVersion, decisions: Iterable[SignedDecision]
) -> tuple[Outcome, ...]:
    """Return a version's outcomes without the proposals that are settled, and with a question for each conflict."""
    by_key = {signed.key: signed for signed in decisions}
    by_job = {outcome.job: outcome for outcome in outcomes}
    opinions = filter(is_catalog_opinion, by_key.values())
    for signed in sorted(opinions, key=lambda signed: signed.standing is Standing.IN_CATALOG):
        job, key = signed.proposal.job, signed.proposal.key
        outcome = by_job.get(job, Outcome(job, False, _ONLY_ASKED))
        proposals = {proposal.key: proposal for proposal in outcome.proposals}
        if signed.standing is Standing.OVERTAKEN:
            if question := _question(signed, proposals.get(key), version):
                proposals[key] = question
        elif key not in by_key:
            proposals.pop(key, None)
        by_job[job] = outcome._replace(proposals=tuple(proposals.values()))
    in_order = (by_job[job] for job in Job if job in by_job)
    return tuple(outcome for outcome in in_order if outcome.selected or outcome.proposals)


def subject_text(proposal: Proposal, version: RecordVersion) -> str | None:
    """Return the subfield, indicators or field that a proposal's indexes point to, or None if there is none."""
    if proposal.field is None or proposal.field >= len(version.record.fields) or not version.line(proposal.field):
        return None
    field = version.record.fields[proposal.field]
    if proposal.subfield is not None:
        return field.subfields[proposal.subfield].value if proposal.subfield < len(field.subfields) else None
    if proposal.action is Action.SET_INDICATORS:
        return field.indicator1 + field.indicator2
    return field.data if proposal.action is Action.REPLACE_TEXT else to_line(field)


def anchored_text(proposal: Proposal, version: RecordVersion) -> str | None:
    """Return the text that a proposal's anchor names, or None if that text has changed or gone."""
    text = subject_text(proposal, version)
    return text if text is not None and version.anchor_of(proposal._replace(before=text)) == proposal.anchor else None


def _question(opinion: SignedDecision, proposed: Proposal | None, version: RecordVersion) -> Proposal | None:
    """Return the review item for an opinion that the catalog has overtaken, in place of what the rules propose."""
    seen, wanted = opinion.proposal, wanted_text(opinion)
    if proposed and proposed.rule == SOURCE_CHANGED:
        return proposed
    if seen.is_derived or seen.pairs:
        offers = (wanted,) if wanted and wanted != seen.after else ()
        return proposed and _as_conflict(proposed, _TAKEN_OUT, proposed.after, offers)
    if (now := anchored_text(seen, version)) is None:
        return None
    wanted = wanted or seen.before
    who = opinion.who or "someone"
    change = f"{who} kept that" if opinion.decision.choice is Choice.KEEP else f"{who} made it “{for_display(wanted)}”"
    reason = f"It was “{for_display(seen.before)}”, and {change}. The catalog now has “{for_display(now)}”."
    if seen.action is Action.REPLACE_FIELD:
        wanted = merge_lines(seen.before, wanted, now) or wanted
    converted = proposed.after if proposed else now
    if now == seen.before:
        first = now  # a colleague has undone the change
    elif now in (seen.after, seen.partial):
        first = wanted  # the catalog only has what the rules gave, from a load before the decision
    else:
        first = now if wanted == seen.before else converted  # either keeps the colleague's edit
    others = dict.fromkeys(text for text in (wanted, converted) if text not in (first, now))
    base = proposed or seen._replace(before=now, notes=(), derived_from=(), needs=(), from_format_1=False)
    return _as_conflict(base, reason, first, tuple(others))


def _as_conflict(proposal: Proposal, reason: str, first: str, others: tuple[str, ...]) -> Proposal:
    """Return a proposal as a review item about a change in the catalog, with these offers."""
    question = proposal._replace(rule=SOURCE_CHANGED, level=Level.REVIEW, reason=reason, partial=None)
    return question._replace(after=first, alternatives=others, likelihoods=())
