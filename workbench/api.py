"""This is the Python interface, for people who script with pymarc. See docs/reference/command-line-and-api.md."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from copy import copy, deepcopy
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from pymarc import Leader, RawField, Record

from workbench import marc
from workbench.errors import WorkbenchError
from workbench.options import Marks, Options, agency_problem, date_problem, stamp_for
from workbench.pinyin.glosses import convert_text
from workbench.proposal import Action, Job, Level, Proposal
from workbench.review.export.changed_only import needs_loading
from workbench.review.export.linked_883s import with_883s
from workbench.review.export.modifying_agency import with_005_040
from workbench.review.matching import match_decisions
from workbench.review.revision import revise, revised_fields
from workbench.review.run.examiner import Examiner
from workbench.review.run.surveying import frames_of_records, with_survey
from workbench.tables import Dictionaries

__all__ = [
    "Action",
    "Job",
    "Level",
    "Marks",
    "Options",
    "Processed",
    "Proposal",
    "WorkbenchError",
    "process",
    "proposals",
    "survey",
    "to_pinyin",
]

_DEFAULTS = Options()
_dictionaries = lru_cache(maxsize=4)(Dictionaries)
_examiner = lru_cache(maxsize=4)(Examiner)


class Processed(NamedTuple):
    record: Record  # a copy, with the certain and check-level proposals and the 987 applied
    proposals: list[Proposal]


def to_pinyin(text: str, options: Options = _DEFAULTS) -> str:
    """Convert every word that is valid Wade-Giles, asking no questions. Use it on text known to be Wade-Giles."""
    return convert_text(text, _dictionaries(options.home))


def proposals(record: Record, options: Options = _DEFAULTS) -> list[Proposal]:
    """Return what the rules propose for a record. The record is not changed."""
    outcomes = _examiner(options).examine(_stored_form(record, "The record"))
    return [proposal for outcome in outcomes for proposal in outcome.proposals]


def survey(records: Iterable[Record], options: Options = _DEFAULTS) -> Options:
    """Return the options with a survey of the records' Wade-Giles marks."""
    return with_survey(replace(options, survey=None), frames_of_records(_valid_records(records)))


def process(
    records: Iterable[Record],
    options: Options = _DEFAULTS,
    *,
    agency: str = "",
    date: str | None = None,
    update_005_040: bool = False,
    changed_only: bool = False,
) -> Iterator[Processed]:
    """Yield each record as `marc-workbench convert` would write it. `date` is YYYYMMDD.

    A sequence is surveyed first. Any other iterable is read only as its results are asked for.
    """
    stamp = stamp_for(agency.strip(), date, update_005_040=update_005_040, provenance=options.provenance)
    if problem := agency_problem(stamp.agency) or date_problem(stamp.date):
        raise WorkbenchError(f"{problem}.")
    if isinstance(records, Sequence) and options.survey is None:
        options = survey(records, options)
    for position, source in enumerate(records, 1):
        outcomes = _examiner(options).examine(data := _stored_form(source, f"Record {position}"))
        proposed = [proposal for outcome in outcomes for proposal in outcome.proposals]
        if _is_undecoded(source):
            source = marc.parse(data)
        revision, marker, _ = revise(source, outcomes, items := match_decisions(proposed), stamp)
        if changed_only and not needs_loading(source, revision, marker):
            continue
        revision = with_005_040(source, with_883s(source, revision, items, stamp), stamp)
        record = copy(source)
        record.fields = deepcopy(revised_fields(source, revision))
        record.leader = Leader(revision.leader if revision else str(source.leader))
        yield Processed(record, proposed)


def _valid_records(records: Iterable[Record]) -> Iterator[bytes]:
    for record in records:
        with suppress(WorkbenchError):  # `process` reports a bad record when it comes to it
            yield _stored_form(record, "")


def _stored_form(record: Record, name: str) -> bytes:
    if not isinstance(record, Record):  # pymarc's reader gives None for a record it cannot read
        raise WorkbenchError(f"{name} is not a pymarc Record, but {record!r:.50}.")
    try:
        return marc.from_record(marc.parse(copy(record).as_marc()) if _is_undecoded(record) else record)
    except (WorkbenchError, TypeError, ValueError, AttributeError) as error:
        raise WorkbenchError(f"{name} is not a sound MARC record: {error}.") from error


def _is_undecoded(record: Record) -> bool:
    """Return whether pymarc read the record with `to_unicode=False`. Our own decoding then loses no MARC-8."""
    return any(isinstance(field, RawField) for field in record.fields)
