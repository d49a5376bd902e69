"""The choices that govern a run. They travel to worker processes, so they hold only plain values."""

from dataclasses import dataclass
from pathlib import Path

from workbench.proposal import Job

ALL_JOBS = (Job.PINYIN, Job.MUSIC, Job.CJK)


@dataclass(frozen=True)
class Options:
    jobs: tuple[Job, ...] = ALL_JOBS
    strict: bool = False  # the pinyin specification's letter, without the evidence rules
    recheck: bool = False  # also look for leftovers in records marked c or n
    cjk_all: bool = False  # run the CONSER checks on any CJK record, not only serials
    authorities: tuple[Path, ...] = ()  # MARC authority files
    home: Path | None = None  # the user's data folder; None uses only what is shipped


@dataclass(frozen=True)
class Stamp:
    """Who converted and when, for 987 $b and $c."""

    agency: str  # empty omits $b
    date: str  # YYYYMMDD
