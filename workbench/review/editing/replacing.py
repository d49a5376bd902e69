"""This module finds and replaces text in the records as they would be exported.

Text that a rule proposed is overridden. Any other text is corrected, and the rules then run again on its record.
"""

from collections.abc import Container, Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

from pymarc import Field, Subfield

from workbench.fieldline import from_line, to_line
from workbench.progress import Progress, no_progress
from workbench.proposal import Action, Choice, Decision, Item, Job, Proposal
from workbench.review.browse.displayed_record import short_location
from workbench.review.browse.filters import Filter
from workbench.review.editing.checks import Checker, EditProblem
from workbench.review.editing.editable_record import Corrections, EditableRecord, signed_corrections, subfields_of
from workbench.review.editing.preview import consequences, corrected_entry
from workbench.review.editing.substitution import Substitution
from workbench.review.entry import Changes, Entry, SignedDecision
from workbench.review.matching import decision_for, match_decisions
from workbench.review.project.history import History, Rules, Target
from workbench.review.project.records import entry_chunks, entry_of, iter_entries, record_ids
from workbench.review.project.store import Project

_HAS_REQUIRED_TEXT = """(id IN (SELECT record FROM items WHERE instr(items.search, :required))
    OR EXISTS (SELECT 1 FROM sources WHERE record = records.id AND instr(lower(CAST(data AS TEXT)), :required)))"""


class Replacement(NamedTuple):
    """A replacement is the substitution as it would be made in one field."""

    record: int
    location: str
    before: str  # field lines, as they would be exported
    after: str  # empty when nothing is left of the field
    decisions: tuple[tuple[Proposal, Decision], ...] = ()
    correction: tuple[int, str] | None = None  # the field's number, and its line before the rules
    is_question: bool = False  # it would decide an item that waits for review
    warning: str = ""


class SearchResult(NamedTuple):
    replacements: list[Replacement]
    questions: int  # fields passed over because they wait for review
    refusals: list[str]  # why other fields were passed over


def find_replacements(
    project: Project,
    wanted: Filter,
    substitution: Substitution,
    checker: Checker,
    rules: Rules,
    progress: Progress = no_progress,
) -> SearchResult:
    """Return the replacements that a substitution would make in the wanted records. Nothing is changed."""
    substitution.check()
    required = substitution.required_text
    condition = f"cause = '' AND {wanted.records}" + (f" AND {_HAS_REQUIRED_TEXT}" if required else "")
    records = record_ids(project, condition, wanted.values | {"required": required})
    entries = (entry for chunk in entry_chunks(project, records, progress) for entry in chunk)
    replacements, questions, refusals = [], 0, []
    for record, entry in zip(records, entries, strict=True):
        search = _RecordSearch(record, entry, substitution, checker)
        replacements += search.run(rules)
        questions += search.questions
        refusals += search.refusals
    return SearchResult(replacements, questions, refusals)


def consequences_of(project: Project, replacements: Sequence[Replacement], rules: Rules) -> list[str]:
    """Return what else the replacements in one record would change, because the rules run again on it."""
    entry = entry_of(project, replacements[0].record)
    decided = {p.key: SignedDecision(p, decision) for change in replacements for p, decision in change.decisions}
    entry = entry._replace(decisions=tuple(({signed.key: signed for signed in entry.decisions} | decided).values()))
    return consequences(entry, corrected_entry(entry, _corrections_for(replacements, EditableRecord(entry)), rules))


def make_replacements(
    project: Project, history: History, replacements: Sequence[Replacement], progress: Progress = no_progress
) -> None:
    """Save the replacements as one step. They must be in record order, as they were found."""
    changes: dict[int, Changes] = {}
    to_correct = iter_entries(project, dict.fromkeys(change.record for change in replacements if change.correction))
    for record, group in groupby(replacements, lambda replacement: replacement.record):
        in_record = list(group)
        changes[record] = {p.key: history.sign(p, decision) for change in in_record for p, decision in change.decisions}
        if any(change.correction for change in in_record):
            corrections = _corrections_for(in_record, EditableRecord(next(to_correct)))
            changes[record] = {**changes[record], **signed_corrections(corrections, history)}
        progress(0, len(replacements))  # so that it can be stopped
    first = replacements[0].record
    label = f"replace in {len(replacements):,} field{'s' * (len(replacements) != 1)}"
    history.change(changes, label, Target(first, next(iter(changes[first]), "")), progress)


def _corrections_for(replacements: Iterable[Replacement], editable: EditableRecord) -> Corrections:
    lines = dict(change.correction for change in replacements if change.correction)
    return editable.with_fields(lines) if lines else {}


class _RecordSearch:
    """This finds the replacements in one record, and counts the fields that it has to pass over."""

    def __init__(self, record: int, entry: Entry, substitution: Substitution, checker: Checker) -> None:
        self._entry, self._substitution, self._checker = entry, substitution, checker
        self._blank, self._editable = Replacement(record, short_location(entry), "", ""), EditableRecord(entry)
        self.questions, self.refusals = 0, list[str]()

    def run(self, rules: Rules) -> list[Replacement]:
        items, by_field = _items_of_rules(self._entry), dict[int | None, list[Item]]()
        for item in items:
            by_field.setdefault(item.proposal.field, []).append(item)
        numbers = (number for number, _ in self._editable.lines if number is not None)
        own = self._allowed(self._in_own_field(number, by_field.get(number, [])) for number in numbers)
        derived = [item for item in items if item.proposal.is_derived and self._in_proposed_field(item)]
        texts = {subfield for item in derived for subfield in subfields_of(from_line(item.shown or ""))}
        # A correction may change what is derived. Only text that is derived with it as without is then replaced, since
        # the rest comes from text in which the replacement has been made already.
        if derived and (corrections := _corrections_for(own, self._editable)):
            items = _items_of_rules(corrected_entry(self._entry, corrections, rules))
            derived = [item for item in items if item.proposal.is_derived]
        return own + self._allowed(self._in_proposed_field(item, texts) for item in derived)

    def _allowed(self, replacements: Iterable[Replacement | None]) -> list[Replacement]:
        """Return the replacements that may be made, each with any warning that it calls for."""
        allowed = []
        for replacement in filter(None, replacements):
            problems = self._problems(replacement)
            if replacement.is_question and not self._substitution.settles_questions:
                self.questions += 1
            elif fatal := next((problem for problem in problems if problem.is_fatal), None):
                self.refusals.append(f"{replacement.location}, {replacement.before[:3]}: {fatal.text}")
            else:
                allowed.append(replacement._replace(warning=" ".join(problem.text for problem in problems)))
        return allowed

    def _problems(self, replacement: Replacement) -> list[EditProblem]:
        lines = self._editable.lines
        if replacement.after:
            return self._checker.problems([lines[0].text, replacement.before], [lines[0].text, replacement.after])
        # Whether a field may go depends on the rest of the record.
        deleted = replacement.correction[0] if replacement.correction else -1
        return self._checker.problems([text for _, text in lines], [text for n, text in lines if n != deleted])

    def _in_own_field(self, number: int, items: Sequence[Item]) -> Replacement | None:
        """Return the replacement in one of the record's own fields, or None."""
        field = self._editable.record.fields[number]
        if any(item.proposal.action is Action.REMOVE_FIELD and item.result is not None for item in items):
            return None
        whole = next((i for i in items if i.proposal.action is Action.REPLACE_FIELD and i.shown is not None), None)
        if whole is None:
            return self._in_subfields(number, field, items)
        proposed = self._in_proposed_field(whole)
        if whole.proposal.pairs and not whole.is_open:
            # The romanization and the characters are both exported. New characters are romanized anew.
            return self._in_subfields(number, field, items, exported_tag="880") or proposed
        if not whole.is_open or (proposed and self._substitution.settles_questions):
            return proposed
        return self._in_subfields(number, field, items) or proposed

    def _in_subfields(
        self, number: int, field: Field, items: Sequence[Item], exported_tag: str = ""
    ) -> Replacement | None:
        """Return the replacement in a field whose subfields each have their own proposal, or none."""
        if not self._substitution.applies_to(field, exported_tag):
            return None
        texts = {item.proposal.subfield or 0: item for item in items if item.proposal.action is Action.REPLACE_TEXT}
        removals = (
            item for item in items if item.proposal.action is Action.REMOVE_SUBFIELD and item.result is not None
        )
        removed = {item.proposal.subfield for item in removals}
        before, after, corrected, decisions, is_question = [], [], subfields_of(field), [], False
        for index, (code, source_text) in enumerate(subfields_of(field)):
            if index in removed:
                continue
            text, item = self._text_to_search(code, source_text, texts.get(index))
            replaced = self._substitution.apply(code, text)
            before.append(Subfield(code, text))
            after.append(Subfield(code, replaced))
            if replaced == text:
                continue
            is_question |= bool(item and item.is_open)
            if item and replaced.strip():
                decisions.append((item.proposal, decision_for(item.proposal, replaced)))
            else:
                corrected[index] = Subfield(code, replaced)
        if before == after:
            return None
        correction = None if corrected == subfields_of(field) else (number, _line(field, corrected))
        replacement = self._blank._replace(before=_line(field, before), after=_line(field, after))
        return replacement._replace(decisions=tuple(decisions), correction=correction, is_question=is_question)

    def _text_to_search(self, code: str, source_text: str, item: Item | None) -> tuple[str, Item | None]:
        """Return a subfield's text, and the item to override with the replaced text, or None to correct the source.

        An open item has a suggestion besides the text that is exported meanwhile. Correcting the source decides
        nothing, so that is preferred, unless the reviewer wants the questions settled.
        """
        exported = (item.result if item else None) or source_text
        if item is None or not item.is_open:
            return exported, item
        suggestion = item.proposal.after
        matching = {
            text for text in (suggestion, exported, source_text) if self._substitution.apply(code, text) != text
        }
        if suggestion in matching and (self._substitution.settles_questions or exported not in matching):
            return suggestion, item
        return (source_text, None) if {exported, source_text} <= matching else (exported, item)

    def _in_proposed_field(self, item: Item, only: Container[Subfield] | None = None) -> Replacement | None:
        """Return the replacement in a field that a rule wrote whole, or in `only` some subfields of it, or None."""
        if (line := item.shown) is None or not self._substitution.applies_to(field := from_line(line)):
            return None
        subfields = [
            old._replace(value=self._substitution.apply(*old)) if only is None or old in only else old
            for old in subfields_of(field)
        ]
        if subfields == subfields_of(field):
            return None
        proposal, after = item.proposal, _line(field, subfields)
        replacement = self._blank._replace(before=line, after=after, is_question=item.is_open)
        if not after and proposal.action is Action.REPLACE_FIELD and proposal.field is not None:
            return replacement._replace(correction=(proposal.field, ""))
        decision = decision_for(proposal, after) if after else Decision(Choice.KEEP)
        return replacement._replace(decisions=((proposal, decision),))


def _items_of_rules(entry: Entry) -> list[Item]:
    items = match_decisions(entry.proposals, entry.decisions)
    return [item for item in items if item.proposal.job is not Job.MANUAL and not item.withdrawn]


def _line(field: Field, subfields: Sequence[Subfield]) -> str:
    """Return a field's line without the subfields that were emptied, or an empty string if it has no text left."""
    kept = [subfield for subfield in subfields if subfield.value.strip() or subfield in field.subfields]
    if len(kept) < len(subfields) and not any(subfield.code.isalpha() for subfield in kept):
        return ""
    if field.control_field:
        return f"{field.tag} {kept[0].value}"
    return to_line(Field(field.tag, field.indicators, kept))
