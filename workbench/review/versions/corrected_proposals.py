"""This module runs the rules on a corrected record, and changes only the proposals that depend on the correction.

A project's proposals may have been made by an earlier release, or with local data that is not on this computer. So the
rules are run on the record both before and after a correction, and where the two runs agree, the project's own stay.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import cache

from pymarc import Record

from workbench.fieldline import from_line
from workbench.options import ALL_JOBS
from workbench.pinyin.glosses import leftover_wade_giles
from workbench.proposal import Action, Item, Job, Level, Outcome, Proposal
from workbench.review.corrections import corrections_of, without_gaps
from workbench.review.entry import Entry
from workbench.review.versions.catalog_opinions import with_catalog_opinions
from workbench.review.versions.counterparts import Counterparts, comparison_form, form_of_line
from workbench.review.versions.record_version import RecordVersion, with_new_grounds
from workbench.review.versions.rejected_terms import with_rejected_terms
from workbench.tables import Dictionaries

_TYPED_REASON = " You typed this text, so it is not converted until you say so."
_REMOVED_REASON = " You took this field out, so it is not added again until you say so."
_OTHER_RULES_REASON = " The rules that made this project did not do this, so it waits until you say so."
_CLOSING = " .,:;/="
_shipped_dictionaries = cache(Dictionaries)

ExamineData = Callable[[bytes], tuple[Outcome, ...]]  # the method `examine` of an Examiner
_Subject = tuple[int | None, int | None]  # a field's number, and a subfield's index unless it is the whole field


def examine_corrected(examine: ExamineData, entry: Entry) -> tuple[Outcome, ...]:
    """Run the rules afresh on the entry's corrected record."""
    if entry.data and entry.decisions:
        version = RecordVersion.of(entry)
        outcomes = with_rejected_terms(_examine_version(examine, entry.data, version), entry.decisions)
        return with_catalog_opinions(outcomes, version, entry.decisions)
    outcomes = examine(entry.data) if entry.data else ()
    return RecordVersion.of(entry).with_anchors(outcomes) if outcomes else ()


def outcomes_after_correction(examine: ExamineData, before: Entry, after: Entry) -> tuple[Outcome, ...]:
    """Return the outcomes of `before`, changed as far as the corrections of `after` make the rules change them."""
    new = RecordVersion.of(after)
    counterparts = Counterparts(RecordVersion(new.source, corrections_of(before)), new)
    return with_catalog_opinions(outcomes_of_version(examine, before, after.data, counterparts), new, after.decisions)


def outcomes_of_version(
    examine: ExamineData, before: Entry, new_data: bytes, counterparts: Counterparts
) -> tuple[Outcome, ...]:
    """Return the outcomes of `before`, changed as far as the rules differ between its version and the new one.

    `new_data` is the stored form of the new version's source.
    """
    fresh = _examine_version(examine, new_data, counterparts.new)
    if fresh == before.outcomes:
        return fresh
    if new_data != before.data and not any(outcome.proposals for outcome in fresh):
        return fresh  # as after a load, which leaves nothing to compare
    if any(proposal.from_format_1 for proposal in before.proposals):
        # Format 1's proposals were made without its corrections.
        counterparts = Counterparts(RecordVersion(counterparts.old.source), counterparts.new, counterparts.exported)
    if (earlier := _examine_version(examine, before.data, counterparts.old)) == before.outcomes:
        return fresh
    runs = [{outcome.job: outcome for outcome in outcomes} for outcomes in (before.outcomes, earlier, fresh)]
    updated = (
        _update_outcome(counterparts, *(run.get(job, Outcome(job, False, "")) for run in runs)) for job in ALL_JOBS
    )
    return tuple(outcome for outcome in updated if outcome.selected or outcome.proposals)


def _examine_version(examine: ExamineData, source_data: bytes, version: RecordVersion) -> tuple[Outcome, ...]:
    """Run the rules on a version, and return their outcomes with that version's field numbers and anchors."""
    source, record = version.source, version.record
    if not version.corrections:
        return version.with_anchors(examine(source_data))
    data, numbers = without_gaps(record, version.corrections)
    outcomes = examine(data)
    keys = {proposal.key: _renumbered(proposal, numbers).key for outcome in outcomes for proposal in outcome.proposals}

    # A field that a person took out does not come back by itself.
    removed = {
        comparison_form(original)
        for original, field in zip(source.fields, record.fields, strict=False)
        if field is not original
    }

    def adjust(proposal: Proposal) -> Proposal:
        proposal = _protect_typed_text(_renumbered(proposal, numbers), source, record)
        if proposal.action is Action.ADD_FIELD and form_of_line(proposal.after) in removed:
            proposal = _lowered_to_review(proposal, _REMOVED_REASON)
        return with_new_grounds(proposal, keys)

    return version.with_anchors(
        outcome._replace(proposals=tuple(map(adjust, outcome.proposals))) for outcome in outcomes
    )


def _update_outcome(counterparts: Counterparts, stored: Outcome, earlier: Outcome, fresh: Outcome) -> Outcome:
    """Return one job's stored outcome, with the fresh proposals wherever the change has made a difference.

    `stored` is what the project holds. `earlier` and `fresh` are what today's rules make of the two versions.
    """
    everything = (*stored.proposals, *earlier.proposals, *fresh.proposals)
    # A proposal on a whole field may stand in place of others on its subfields, so those are kept or changed with it.
    whole_fields = {proposal.field for proposal in everything if proposal.subfield is None}

    def subject_of(proposal: Proposal) -> _Subject:
        return proposal.field, None if proposal.field in whole_fields else proposal.subfield

    def by_subject(proposals: Iterable[Proposal]) -> dict[_Subject, list[Proposal]]:
        groups: dict[_Subject, list[Proposal]] = {}
        for proposal in proposals:
            groups.setdefault(subject_of(proposal), []).append(proposal)
        return groups

    followed = _follow_all(stored.proposals, counterparts)
    kept, expected, made = map(by_subject, (followed, _follow_all(earlier.proposals, counterparts), fresh.proposals))
    changed = {subject for subject in expected | made if expected.get(subject) != made.get(subject)}
    changed |= {(p.field, None) for p in stored.proposals if p.subfield is None and not counterparts.follow(p)}
    # A record that is selected only in part would get a 987 that says more than was done.
    is_renewed = earlier.selected != fresh.selected or (bool(changed) and stored.selected != fresh.selected)
    changed = _with_dependents(set(kept | made) if is_renewed else changed, kept, made)

    # Today's rules may do something that the project's did not, even without the correction. Nobody asked for that.
    unasked = set(map(_effect_of, earlier.proposals)) - set(map(_effect_of, stored.proposals))
    proposals = {p.key: p._replace(from_format_1=False) for p in followed if subject_of(p) not in changed}
    for proposal in (proposal for proposal in fresh.proposals if subject_of(proposal) in changed):
        is_unasked = Item(proposal).changes_record and _effect_of(proposal) in unasked
        proposals[proposal.key] = _lowered_to_review(proposal, _OTHER_RULES_REASON) if is_unasked else proposal
    # New fields are added in the order of their proposals, so those that the project had keep theirs.
    in_order = (proposals[key] for key in {p.key: p for p in followed} | proposals if key in proposals)
    selection = fresh if is_renewed or (stored.selected == fresh.selected and earlier.why != fresh.why) else stored
    return selection._replace(proposals=tuple(in_order))


def _follow_all(proposals: Sequence[Proposal], counterparts: Counterparts) -> list[Proposal]:
    """Return the proposals whose text is unchanged, as they stand in the new version."""
    moved = {proposal.key: new for proposal in proposals if (new := counterparts.follow(proposal))}
    keys = {proposal.key: moved.get(proposal.key, proposal).key for proposal in proposals}
    return [with_new_grounds(proposal, keys) for proposal in moved.values()]


def _with_dependents(
    changed: set[_Subject], kept: dict[_Subject, list[Proposal]], made: dict[_Subject, list[Proposal]]
) -> set[_Subject]:
    """Return the subjects to take from the fresh run, so that no proposal loses another that it depends on."""
    fresh_subjects = {proposal.key: subject for subject, proposals in made.items() for proposal in proposals}
    while True:
        taken = [p for subject in changed for p in made.get(subject, ())]
        staying = [(subject, p) for subject in kept.keys() - changed for p in kept[subject]]
        keys = {"", *(p.key for p in taken), *(p.key for _, p in staying)}
        more = {fresh_subjects[key] for p in taken for key in p.derived_from + p.needs if key in fresh_subjects}
        more |= {subject for subject, p in staying if not keys.issuperset(p.derived_from + p.needs)}
        if more <= changed:
            return changed
        changed = changed | more


def _effect_of(proposal: Proposal) -> tuple[str, str, str | None]:
    """Return what a proposal does to the record while nobody decides on it."""
    return proposal.where, "" if proposal.is_derived else proposal.before, Item(proposal).result


def _lowered_to_review(proposal: Proposal, further_reason: str) -> Proposal:
    return proposal._replace(level=Level.REVIEW, partial=None, reason=proposal.reason + further_reason)


def _renumbered(proposal: Proposal, numbers: Sequence[int]) -> Proposal:
    return proposal if proposal.field is None else proposal._replace(field=numbers[proposal.field])


def _protect_typed_text(proposal: Proposal, source: Record, record: Record) -> Proposal:
    """Lower a conversion of typed text to review unless it is plainly Wade-Giles, since it may be pinyin already."""
    number = proposal.field
    if proposal.job is not Job.PINYIN or number is None or proposal.after == proposal.before:
        return proposal
    subfields = record.fields[number].subfields
    if proposal.action is Action.REPLACE_TEXT and proposal.subfield is not None:
        changing = [subfields[proposal.subfield]]
    elif proposal.action is Action.REPLACE_FIELD:
        changing = [subfield for subfield in subfields if subfield not in from_line(proposal.after).subfields]
    else:
        return proposal
    # Adding a subfield changes the closing punctuation of the one before, whose words were not typed.
    source_subfields = source.fields[number].subfields if number < len(source.fields) else []
    source_texts = {value.rstrip(_CLOSING) for _, value in source_subfields}
    if not (typed := [value for _, value in changing if value.rstrip(_CLOSING) not in source_texts]):
        return proposal
    if leftover_wade_giles(" ".join(typed), _shipped_dictionaries()):
        return proposal
    return _lowered_to_review(proposal, _TYPED_REASON)
