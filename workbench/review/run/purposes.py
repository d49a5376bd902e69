"""A purpose is something that a cataloger opens a batch to do. A quick look at its records suggests which apply."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from enum import StrEnum
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from workbench import marc
from workbench.cjk.scripts import has_cjk, has_kana
from workbench.options import Options
from workbench.pinyin.field_987 import arrived_status
from workbench.proposal import Job
from workbench.review.run.jobs import JOBS
from workbench.review.run.surveying import frames_of_files
from workbench.tables import Dictionaries

_RECORDS_LOOKED_AT = 2000  # this many take a fraction of a second


class Purpose(StrEnum):
    """A project stores these values."""

    CONVERT = "convert"
    CLEAR = "clear"  # records marked r
    CLEAN_UP = "clean up"
    ROMANIZE = "romanize"
    CHECK_SERIALS = "check serials"
    CHECK_BOOKS = "check books"  # and all else that is no serial
    MUSIC = "music"


# The rules cannot serve the first of these purposes without serving the second.
IMPLIED = {Purpose.CONVERT: Purpose.CLEAR, Purpose.CLEAN_UP: Purpose.CLEAR, Purpose.CHECK_BOOKS: Purpose.CHECK_SERIALS}
# These raise questions on records that most libraries leave as they are, so a few such records do not suggest them.
_OPTIONAL = (Purpose.ROMANIZE, Purpose.CHECK_BOOKS, Purpose.CLEAN_UP)


class QuickLook(NamedTuple):
    records: int
    is_whole: bool  # whether those were all the records
    counts: Counter[Purpose]  # how many of them each purpose could concern
    unconcerned: int  # how many no purpose concerns

    def suggested(self, preferred: Collection[Purpose]) -> set[Purpose]:
        """Return the purposes that the batch seems to have, given those of the user's preferences."""
        # In a general catalog, the first records say little of the rest.
        is_general = self.unconcerned == self.records or (not self.is_whole and 2 * self.unconcerned > self.records)
        purposes = {purpose for purpose in preferred if is_general or purpose in _OPTIONAL or self.counts[purpose]}
        if 2 * self.counts[Purpose.ROMANIZE] > self.records:
            purposes.add(Purpose.ROMANIZE)
        fallback = [purpose for purpose in _OPTIONAL if self.counts[purpose]]
        return purposes or set(fallback[:1] or preferred)


def look_at(paths: Sequence[Path], encoding: str, dictionaries: Dictionaries) -> QuickLook:
    """Look at the first records of each file, by the quick tests with which the jobs pass records over."""
    share = max(_RECORDS_LOOKED_AT // len(paths), 1)
    samples = [list(islice(frames_of_files([path], encoding), share + 1)) for path in paths]
    frames = [frame for sample in samples for frame in sample[:share]]
    sorter = _Sorter(dictionaries)
    sources = (source for source in map(marc.check_frame, frames) if not isinstance(source, marc.Unreadable))
    found = [purposes for source in sources if (purposes := list(sorter.purposes_for(marc.RawRecord(source.data))))]
    counts = Counter(purpose for purposes in found for purpose in purposes)
    is_whole = all(len(sample) <= share for sample in samples)
    return QuickLook(len(frames), is_whole, counts, unconcerned=len(frames) - len(found))


def purposes_of(options: Options) -> set[Purpose]:
    has_pinyin, has_checks = Job.PINYIN in options.jobs, Job.CJK in options.jobs
    is_served = {
        Purpose.CONVERT: has_pinyin and not options.marked_only,
        Purpose.CLEAR: has_pinyin,
        Purpose.CLEAN_UP: has_pinyin and options.recheck,
        Purpose.ROMANIZE: options.romanize,
        Purpose.CHECK_SERIALS: has_checks,
        Purpose.CHECK_BOOKS: has_checks and options.cjk_all,
        Purpose.MUSIC: Job.MUSIC in options.jobs,
    }
    return {purpose for purpose in Purpose if is_served[purpose]}


def with_purposes(options: Options, chosen: Collection[Purpose]) -> Options:
    """Return the options changed to serve these purposes, those that they imply, and no others."""
    purposes = {*chosen, *(IMPLIED[purpose] for purpose in chosen if purpose in IMPLIED)}
    jobs = {Job.PINYIN: Purpose.CLEAR, Job.MUSIC: Purpose.MUSIC, Job.CJK: Purpose.CHECK_SERIALS}
    return replace(
        options,
        jobs=tuple(job for job, purpose in jobs.items() if purpose in purposes),
        marked_only=Purpose.CLEAR in purposes and Purpose.CONVERT not in purposes,
        recheck=Purpose.CLEAN_UP in purposes,
        romanize=Purpose.ROMANIZE in purposes,
        cjk_all=Purpose.CHECK_BOOKS in purposes,
    )


class _Sorter:
    def __init__(self, dictionaries: Dictionaries) -> None:
        self._pinyin, self._music, self._cjk = (
            JOBS[job].rules(dictionaries, Options(cjk_all=True)) for job in (Job.PINYIN, Job.MUSIC, Job.CJK)
        )

    def purposes_for(self, raw: marc.RawRecord) -> Iterator[Purpose]:
        title = raw.text("245", "a")
        lacks_romanization = has_cjk(title) and not raw.text("245", "6")
        if status := raw.has("987") and arrived_status(marc.parse(raw.data)):
            yield Purpose.CLEAR if status == "r" else Purpose.CLEAN_UP
        elif self._pinyin.could_select(raw) and not lacks_romanization:
            yield Purpose.CONVERT
        if lacks_romanization and not has_kana(title) and raw.text("008")[35:38] != "jpn":
            yield Purpose.ROMANIZE
        elif self._cjk.could_select(raw):
            yield Purpose.CHECK_SERIALS if raw.leader[7:8] == b"s" else Purpose.CHECK_BOOKS
        if self._music.could_select(raw):
            yield Purpose.MUSIC
