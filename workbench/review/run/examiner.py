"""An examiner runs the rules of the chosen jobs over records."""

from collections.abc import Container
from typing import TYPE_CHECKING, cast

from pymarc import Record

from workbench import marc
from workbench.errors import WorkbenchError
from workbench.local_data import LocalData
from workbench.log import log
from workbench.options import ALL_JOBS, Options
from workbench.pinyin.file_index import index_problems
from workbench.pinyin.names.authority_index import index_authorities
from workbench.progress import Progress
from workbench.proposal import Action, Job, Level, Outcome, Proposal
from workbench.review.entry import Entry
from workbench.review.run.chunks import FrameChunk
from workbench.review.run.jobs import JOBS
from workbench.tables import Dictionaries

if TYPE_CHECKING:
    from workbench.pinyin.choosing.drafts import Drafts
    from workbench.pinyin.job import PinyinRules

NOT_EXAMINED = "Not examined"


class Examiner:
    def __init__(self, options: Options, local_data: LocalData | None = None) -> None:
        dictionaries = Dictionaries(options.home, local_data)
        # The CJK rules also romanize, and then leave out their checks unless that job was chosen.
        jobs = (*options.jobs, Job.CJK) if options.romanize else options.jobs
        self._rules = {job: JOBS[job].rules(dictionaries, options) for job in ALL_JOBS if job in jobs}

    def read(self, chunk: FrameChunk) -> list[tuple[Entry, Record | None]]:
        """Return each frame as an entry with its proposals, and with the parsed record if any job needed that."""
        # Taking all the records through one stage before the next is a fifth faster: its code stays in the processor.
        screened = [self._screen(chunk.file, frame) for frame in chunk.frames]
        records = [marc.parse(entry.data) if jobs else None for entry, jobs in screened]
        return [
            (entry if record is None else entry._replace(outcomes=_relevant(self.explain(record, jobs))), record)
            for (entry, jobs), record in zip(screened, records, strict=True)
        ]

    def examine(self, data: bytes) -> tuple[Outcome, ...]:
        """Return the outcomes of the jobs that select a stored record or propose something for it."""
        jobs = self._jobs_for(marc.RawRecord(data))
        return _relevant(self.explain(marc.parse(data), jobs)) if jobs else ()

    def explain(self, record: Record, jobs: Container[Job] = ALL_JOBS) -> list[Outcome]:
        """Return each job's outcome, including why it did not select the record."""
        outcomes: list[Outcome] = []
        for job in (job for job in self._rules if job in jobs):
            outcome = self._run(job, record)
            outcomes.append(_without_conflicts(outcome, outcomes) if outcomes and JOBS[job].defers else outcome)
        return outcomes

    def drafts(self, record: Record) -> "Drafts | None":
        """Return the means to choose a record's pinyin by syllable, or None if that job is not run."""
        return cast("PinyinRules", self._rules[Job.PINYIN]).drafts(record) if Job.PINYIN in self._rules else None

    def _screen(self, file: str, frame: marc.Frame) -> tuple[Entry, list[Job]]:
        """Return a frame as an entry that has no proposals yet, and the jobs that might select it."""
        source = marc.check_frame(frame)
        if isinstance(source, marc.Unreadable):
            return Entry(file, frame.position, source.data, b"", source.control_number, source.cause), []
        raw = marc.RawRecord(source.data)
        original, number = marc.original_bytes(frame), raw.text("001").strip()
        return Entry(file, frame.position, original, source.data, number, "", source.warnings), self._jobs_for(raw)

    def _jobs_for(self, raw: marc.RawRecord) -> list[Job]:
        """Return the jobs that might select a record. Most records are ruled out here, without being parsed."""
        return [job for job, rules in self._rules.items() if rules.could_select(raw)]

    def _run(self, job: Job, record: Record) -> Outcome:
        try:
            return self._rules[job].examine(record)
        except WorkbenchError:
            raise
        except Exception as error:  # one odd record must not end the batch
            log.exception("The %s rules failed on %s", job, record.get("001") or "a record with no 001")
            return _failure_outcome(job, error)


def index_files(options: Options, progress: Progress) -> list[str]:
    """Index the authority and reference files before each worker process would. Return warnings of what is left out."""
    if Job.PINYIN not in options.jobs:
        return []
    indexes = [index_authorities(path, options.home, progress) for path in options.authorities]
    if options.reference:
        from workbench.pinyin.reference.index import REFERENCE_INDEX  # this loads the pinyin rules

        indexes += [REFERENCE_INDEX.index_of(path, options.home, progress) for path in options.reference]
    return [problem for index in indexes for problem in index_problems(index)]


def _relevant(outcomes: list[Outcome]) -> tuple[Outcome, ...]:
    return tuple(outcome for outcome in outcomes if outcome.selected or outcome.proposals)


def _failure_outcome(job: Job, error: Exception) -> Outcome:
    why = f"The {job} rules failed on this record and left it alone ({type(error).__name__}: {error})."
    return Outcome(job, False, why, (Proposal(job, NOT_EXAMINED, Level.REVIEW, why, Action.NOTICE),))


def _without_conflicts(later: Outcome, earlier: list[Outcome]) -> Outcome:
    """Drop the proposals on text that an earlier job is changing. A later run checks that text in its new form."""
    proposed = [proposal for outcome in earlier for proposal in outcome.proposals]
    taken: set[tuple[int | None, int | None]] = {(p.field, p.subfield) for p in proposed if p.subfield is not None}
    replaced = {p.field for p in proposed if p.action is Action.REPLACE_FIELD}
    taken |= {(p.field, p.subfield) for p in later.proposals if p.field in replaced and p.code not in ("", "6")}
    changing = {p.field for p in proposed if p.action in (Action.REPLACE_TEXT, Action.REPLACE_FIELD)}
    taken |= {
        (p.field, None)
        for p in later.proposals
        if (p.pairs or p.action is Action.REPLACE_FIELD) and p.field in changing
    }
    return later._replace(proposals=tuple(p for p in later.proposals if (p.field, p.subfield) not in taken))
