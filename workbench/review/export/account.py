"""An account says what happened to one record, in the plain values that reports are written from."""

from collections.abc import Sequence
from typing import NamedTuple

from pymarc import Field, Record

from workbench.fieldline import to_line
from workbench.proposal import Action, Item, Job
from workbench.review.corrections import corrected_data, is_gap, source_line
from workbench.review.entry import Entry, SignedDecision, title_of
from workbench.review.matching import lapsed_among
from workbench.review.revision import RevisedRecord
from workbench.review.status import Status, state_of, status_of

# These are the access points under authority control (pinyin specification 2.4.1 A). A 490 is transcribed.
_HEADING_RANGES = ((100, 130), (240, 240), (400, 440), (600, 651), (700, 730), (800, 830))
_HEADING_TAGS = frozenset(str(tag) for first, last in _HEADING_RANGES for tag in range(first, last + 1))
_REWORDINGS = (Action.REPLACE_TEXT, Action.REPLACE_FIELD)


class Change(NamedTuple):
    job: str
    rule: str
    level: str
    action: str
    tag: str
    subfield: str
    before: str
    suggestion: str
    exported: str | None  # None: nothing was applied
    state: str
    reason: str
    decision: str
    decided_by: str
    decided_at: str
    likelihood: float | None  # that the suggestion is right
    evidence: tuple[dict[str, object], ...]  # what the reference files have


class HeadingChange(NamedTuple):
    before: str
    after: str
    complete: bool  # False while a subfield of it is open for review


class Account(NamedTuple):
    file: str
    position: int
    control_number: str
    title: str
    status: str
    pinyin_status: str  # 987 $d
    selection: tuple[str, ...]
    problems: tuple[str, ...]
    note: str  # of a record put aside
    changes: tuple[Change, ...]
    headings: tuple[HeadingChange, ...]


def account_for(entry: Entry, revised: RevisedRecord | None) -> Account:
    items = revised.items if revised else []
    decisions = {signed.key: signed for signed in entry.decisions}
    changes = [_change(item, decisions.get(item.proposal.key) if item.decision else None) for item in items]
    if entry.cause:
        status = "not written" if entry.data else Status.UNREADABLE
    else:
        status = status_of(items)
        for signed in lapsed_among(entry.proposals, entry.decisions):
            changes.append(_change(Item(signed.proposal, withdrawn=True), signed)._replace(state="lapsed"))
    return Account(
        file=entry.file,
        position=entry.position,
        control_number=entry.control_number,
        title=title_of(corrected_data(entry)),
        status=status,
        pinyin_status=revised.pinyin_status if revised else "",
        selection=tuple(outcome.why for outcome in entry.outcomes),
        problems=(entry.cause, *entry.warnings) if entry.cause else entry.warnings,
        note=entry.aside.decision.text if entry.aside else "",
        changes=tuple(changes),
        headings=tuple(_headings(revised.record, items)) if revised else (),
    )


def _change(item: Item, signed: SignedDecision | None) -> Change:
    proposal = item.proposal
    return Change(
        job=proposal.job,
        rule=proposal.rule,
        level=proposal.level,
        action=proposal.action,
        tag=proposal.tag,
        subfield=proposal.code,
        before=proposal.before,
        suggestion=proposal.after,
        exported=item.result,
        state=state_of(item),
        reason=proposal.reason,
        decision=signed.decision.choice if signed else "",
        decided_by=signed.who if signed else "",
        decided_at=signed.at if signed else "",
        likelihood=proposal.likelihood,
        evidence=tuple(evidence._asdict() for evidence in proposal.evidence),
    )


def _headings(record: Record, items: Sequence[Item]) -> list[HeadingChange]:
    """Return the record's headings before and after conversion (pinyin specification 1.5 and 2.1)."""
    by_field: dict[int, list[Item]] = {}
    for item in items:
        proposal = item.proposal
        is_conversion = proposal.job in (Job.PINYIN, Job.MANUAL) and proposal.action in _REWORDINGS
        if is_conversion and proposal.tag in _HEADING_TAGS and proposal.field is not None:
            by_field.setdefault(proposal.field, []).append(item)
    headings = []
    for index, field_items in by_field.items():
        if is_gap(field := record.fields[index]) or not (before := source_line(record, items, index)):
            continue  # deleted or added by the reviewer
        if (
            after := _converted_line(field, [item for item in field_items if not item.proposal.is_correction])
        ) != before:
            headings.append(HeadingChange(before, after, not any(item.is_open for item in field_items)))
    return headings


def _converted_line(source: Field, items: Sequence[Item]) -> str:
    texts = {item.proposal.subfield: item.result for item in items}
    subfields = [sub._replace(value=texts.get(n) or sub.value) for n, sub in enumerate(source.subfields)]
    # A name that gains or loses a subfield is replaced whole.
    return texts.get(None) or to_line(Field(source.tag, source.indicators, subfields))
