"""The choices that govern a run. They travel to worker processes, so they hold only plain values."""

from dataclasses import dataclass
from datetime import date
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

    def __post_init__(self) -> None:
        # Scripts pass lists and strings.
        object.__setattr__(self, "jobs", tuple(map(Job, [self.jobs] if isinstance(self.jobs, str) else self.jobs)))
        object.__setattr__(self, "authorities", tuple(map(Path, self.authorities)))
        object.__setattr__(self, "home", self.home and Path(self.home))


@dataclass(frozen=True)
class Stamp:
    """What an export puts into each 987: who converted, and when."""

    agency: str  # empty omits $b
    date: str  # YYYYMMDD
    list_fields: bool = False  # $f also lists the fields under review: 245r 260r (note I)


def today() -> str:
    return date.today().strftime("%Y%m%d")
