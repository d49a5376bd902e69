"""The survey of the input's Wade-Giles marks: when one is made, of what, and what it found."""

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from workbench import marc
from workbench.errors import WorkbenchError
from workbench.options import Marks, Options
from workbench.proposal import Job
from workbench.tables import Dictionaries

NOT_SURVEYED = "An input can be read only once, so its marks were not surveyed. If you know, give --marks kept or lost."


def uses_survey(options: Options) -> bool:
    return Job.PINYIN in options.jobs and options.marks is Marks.AUTO and not options.strict


def lacks_survey(options: Options) -> bool:
    return uses_survey(options) and options.survey is None


def surveyed(options: Options, frames: Iterable[marc.Frame]) -> Options:
    """It reads no more of the frames than it needs, and none if the options have a survey or no use for one."""
    if not lacks_survey(options):
        return options
    from workbench.pinyin.survey import survey_marks

    return replace(options, survey=survey_marks(frames, Dictionaries(options.home)))


def can_be_read_twice(paths: Sequence[Path]) -> bool:
    """If one cannot, none is surveyed: what holds for the other files may not hold for it."""
    return not any(map(_is_stream, paths))


def _is_stream(path: Path) -> bool:
    # On macOS, /dev/stdin keeps its place even when it stands for a file.
    is_descriptor = path.as_posix().startswith(("/dev/stdin", "/dev/fd/"))
    return is_descriptor or (os.path.exists(path) and not (os.path.isfile(path) or os.path.isdir(path)))


def frames_in(paths: Sequence[Path], encoding: str) -> Iterator[marc.Frame]:
    for path in paths:
        with suppress(WorkbenchError):  # the run itself reports it
            yield from marc.frames(path, encoding)


def frames_of(records: Iterable[bytes]) -> Iterator[marc.Frame]:
    """Of records in their stored form."""
    for position, data in enumerate(records, 1):
        with suppress(marc.Unwritable):
            yield marc.Frame(position, 0, marc.encode(data, None, marc.Format.MARC).data, "iso", "", "", "")


def survey_finding(options: Options) -> str:
    """A sentence, or nothing if no survey governed the run."""
    if options.survey is None or not uses_survey(options):
        return ""
    from workbench.pinyin.survey import describe_survey

    return describe_survey(options.survey)


def survey_for_reports(options: Options) -> dict[str, str] | None:
    finding = survey_finding(options)
    return {**options.survey._asdict(), "finding": finding} if options.survey and finding else None
