"""A preview shows what corrections would do to a record, before they are saved."""

from collections.abc import Iterator
from typing import NamedTuple

from workbench import marc
from workbench.fieldline import for_display, to_line
from workbench.options import Stamp
from workbench.proposal import Action, Choice, Decision, Item
from workbench.review.corrections import LEADER_TAG
from workbench.review.editing.editable_record import Corrections
from workbench.review.entry import Entry, SignedDecision
from workbench.review.matching import lapsed_among, match_decisions, reattach_decisions
from workbench.review.project.history import Rules
from workbench.review.revision import revise, revised_fields
from workbench.review.versions.carrying import with_carried_decisions


class CorrectionPreview(NamedTuple):
    lines: list[str]  # the record as it would be exported
    consequences: list[str]


def preview_corrections(entry: Entry, corrections: Corrections, rules: Rules, stamp: Stamp) -> CorrectionPreview:
    corrected = corrected_entry(entry, corrections, rules)
    return CorrectionPreview(exported_lines(corrected, stamp), consequences(entry, corrected))


def corrected_entry(entry: Entry, corrections: Corrections, rules: Rules) -> Entry:
    """Return the entry as saving these corrections would leave it. Nothing is stored."""
    if not corrections:
        return entry
    made = {key: p and SignedDecision(p, Decision(Choice.OVERRIDE, p.after)) for key, p in corrections.items()}
    decisions = {**{signed.key: signed for signed in entry.decisions}, **with_carried_decisions(entry, made)}
    corrected = entry._replace(decisions=tuple(filter(None, decisions.values())))
    corrected = corrected._replace(outcomes=rules.examine(entry, corrected))
    return corrected._replace(decisions=tuple(reattach_decisions(corrected.proposals, corrected.decisions)))


def exported_lines(entry: Entry, stamp: Stamp) -> list[str]:
    source = marc.parse(entry.data)
    revision = revise(source, entry.outcomes, match_decisions(entry.proposals, entry.decisions), stamp).revision
    leader = revision.leader if revision else source.leader
    return [f"{LEADER_TAG} {leader}", *map(to_line, revised_fields(source, revision))]


def consequences(before: Entry, after: Entry) -> list[str]:
    """Return a sentence for each thing that a record's new corrections change besides the text that was typed."""
    old, new = (
        {i.proposal.key: i for i in match_decisions(entry.proposals, entry.decisions) if not i.proposal.is_correction}
        for entry in (before, after)
    )
    edited = {s.proposal.field for s in set(before.decisions) ^ set(after.decisions) if s.is_correction}
    sentences = [text for key in old | new for text in _describe_change(old.get(key), new.get(key), edited)]
    lapsed = {signed.identity for signed in lapsed_among(before.proposals, before.decisions)}
    for signed in lapsed_among(after.proposals, after.decisions):
        if signed.identity not in lapsed:
            sentences.append(f"The decision on the {signed.proposal.where} no longer applies.")
    return list(dict.fromkeys(sentences))


def _describe_change(old: Item | None, new: Item | None, edited: set[int | None]) -> Iterator[str]:
    """Yield what becomes of one item, which may be there only before the correction or only after it."""
    was, now = (item.result if item and item.changes_record else None for item in (old, new))
    proposal = next(item for item in (new, old) if item).proposal
    if was != now and proposal.is_derived:
        yield f"{'Adds' if now else 'No longer adds'} “{for_display(now or was or '')}”."
    elif now is not None and was != now:
        is_removal = proposal.action in (Action.REMOVE_FIELD, Action.REMOVE_SUBFIELD) and not now
        yield (
            f"The {proposal.where} is removed." if is_removal else f"The {proposal.where} becomes “{for_display(now)}”."
        )
    elif was != now and (new or proposal.field not in edited):  # otherwise its text is what was typed over
        yield f"The {proposal.where} is left as “{for_display(proposal.before)}”."
    if new and new.is_open and not (old and old.is_open):
        yield f"The {proposal.where or 'record'} waits for review."
