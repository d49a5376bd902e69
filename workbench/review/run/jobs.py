"""This is the one table of jobs. The examiner, the counts in reports and the window's lists all read it."""

from collections.abc import Callable
from typing import NamedTuple, Protocol

from pymarc import Record

from workbench import marc
from workbench.options import Options
from workbench.proposal import Item, Job, Level, Outcome
from workbench.review.run.tally import Count
from workbench.tables import Dictionaries


class Rules(Protocol):
    """A job's rules examine a record. `could_select` is a quick test of its bytes, which may err only towards yes."""

    def could_select(self, raw: marc.RawRecord) -> bool: ...

    def examine(self, record: Record) -> Outcome: ...


class JobRow(NamedTuple):
    name: str
    label: str  # its switch in Preferences
    module: str  # that of its rules, which a worker process can import ahead of its work
    rules: Callable[[Dictionaries, Options], Rules]
    counted: tuple[Count, Callable[[Item], bool]] | None = None  # its line in a report, and the items that add to it
    defers: bool = False  # whether it leaves alone what an earlier job is changing


# Each job's rules are imported when they are needed, so that a run loads only the jobs that it asks for.
def _pinyin(dictionaries: Dictionaries, options: Options) -> Rules:
    from workbench.pinyin.job import PinyinRules

    return PinyinRules(dictionaries, options)


def _music(dictionaries: Dictionaries, options: Options) -> Rules:
    from workbench.music.job import MusicRules

    return MusicRules(dictionaries, options)


def _cjk(dictionaries: Dictionaries, options: Options) -> Rules:
    from workbench.cjk.rules import CjkRules

    return CjkRules(dictionaries, options)


JOBS = {
    Job.PINYIN: JobRow("Pinyin", "Convert Wade-Giles to &pinyin", "workbench.pinyin.job", _pinyin),
    Job.MUSIC: JobRow(
        "Music",
        "Derive &music facets",
        "workbench.music.job",
        _music,
        (Count.FIELDS_DERIVED, lambda item: item.result is not None),
    ),
    Job.CJK: JobRow(
        "CJK checks",
        "Check &CJK parallel fields",
        "workbench.cjk.rules",
        _cjk,
        (Count.FINDINGS, lambda item: item.proposal.level is Level.REVIEW),
        defers=True,
    ),
}
JOB_NAMES = {job: row.name for job, row in JOBS.items()} | {Job.MANUAL: "Corrections"}
