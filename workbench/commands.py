"""What the commands do once their arguments are read, and what they print."""

import sys
from argparse import Namespace
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from workbench import marc
from workbench.errors import WorkbenchError
from workbench.folders import user_folder
from workbench.options import ALL_JOBS, OFFERED, Options, stamp_for
from workbench.review.export.destination import Destination
from workbench.review.export.finish import ReviewSet
from workbench.review.export.from_files import convert_files
from workbench.review.run.examiner import prepare
from workbench.review.run.pool import tune_for_batches
from workbench.review.run.surveying import (
    NOT_SURVEYED,
    can_be_read_twice,
    frames_in,
    lacks_survey,
    survey_finding,
    surveyed,
)
from workbench.review.run.tally import Count, rejected, summary
from workbench.tables import Dictionaries
from workbench.terminal import Terminal, say, say_counts

if TYPE_CHECKING:
    from workbench.review.export.from_project import Recall
    from workbench.review.project.store import Project

SOME_REJECTED = 1


def convert(asked: Namespace) -> int:
    tune_for_batches()
    if asked.audit and not asked.project:
        raise WorkbenchError("--audit lists a project's decisions, so it needs --project.")
    sets = {name: path for name in ReviewSet if (path := getattr(asked, name))}
    to = asked.to and marc.Format(asked.to)
    destination = Destination(
        asked.output, to, asked.not_chosen, sets, asked.report, asked.audit, asked.source_headings
    )
    destination.check([*asked.inputs, *asked.authorities, *filter(None, [asked.project])])
    stamp = stamp_for(asked.agency, asked.date, asked.list_fields, asked.update_005_040)
    with closing(Terminal()) as terminal, _basis(asked, terminal) as (options, recall):
        for stray in Dictionaries(options.home).strays():
            terminal.warn(stray)
        tally = convert_files(
            asked.inputs,
            destination,
            options,
            stamp,
            tell=terminal.tell,
            progress=terminal.progress,
            processes=asked.jobs,
            recall=recall,
        )
    say_counts(summary(tally))
    if finding := survey_finding(options):
        say(finding, sys.stdout)
    if recall and recall.unmet:
        say(f"Records with decisions in the project that the input does not hold: {recall.unmet:,}.", sys.stdout)
    if rejected(tally):
        say(f"The records that were not written are in {destination.rejects}.", sys.stdout)
    if tally[Count.MARKERS] and not stamp.agency:
        say("No agency code was given (--agency), so the 987 fields have no $b.", sys.stdout)
    if tally[Count.CHANGED] and stamp.update_005_040 and not stamp.agency:
        say("No agency code was given (--agency), so no 040 $d was added.", sys.stdout)
    return SOME_REJECTED if rejected(tally) else 0


def import_vocabularies(files: Sequence[Path]) -> int:
    from workbench.music.vocabulary_import import import_vocabulary

    with closing(Terminal()) as terminal:
        imported = import_vocabulary(files, user_folder(), terminal.progress, terminal.warn)
    say_counts([(f"Terms imported: {vocabulary}", count) for vocabulary, count in imported.items()])
    return 0


def split_project(path: Path, parts: int, folder: Path, open_only: bool) -> int:
    from workbench.review.browse.filters import Filter, View
    from workbench.review.project.records import record_ids
    from workbench.review.teams.splitting import split

    wanted = Filter(View.TO_REVIEW if open_only else View.ALL)
    with closing(Terminal()) as terminal, _opened(path, terminal, writable=False) as project:
        written = split(project, record_ids(project, wanted.records, wanted.values), parts, folder, terminal.progress)
    for part in written:
        say(part.description, sys.stdout)
    return 0


def merge_project(path: Path, parts: Sequence[Path]) -> int:
    from workbench.review.browse.overview import counts_of, lapsed_decisions
    from workbench.review.project.loading import drop_folder_names
    from workbench.review.project.rules import rules_for
    from workbench.review.teams.merging import merge

    with closing(Terminal()) as terminal, _opened(path, terminal, writable=True) as project:
        drop_folder_names(project)
        rules = rules_for(project, Dictionaries(user_folder()), user_folder())
        result = merge(project, parts, rules, terminal.progress)
        for notice in result.notices:
            terminal.warn(notice)
        left = Counter({Count.OPEN_ITEMS: counts_of(project).open_items, Count.LAPSED: len(lapsed_decisions(project))})
    say_counts([*result.summary, *(+left).items()])
    if not result.is_changed:
        say("The parts hold nothing new.", sys.stdout)
    return 0


@contextmanager
def _opened(path: Path, terminal: Terminal, writable: bool) -> Iterator["Project"]:
    from workbench.review.project.store import Project

    with closing(Project.open(path, writable)) as project:
        for notice in project.notices:
            terminal.warn(notice)
        yield project


def _options(asked: Namespace, base: Options) -> Options:
    """`base`, changed by the flags that were given."""
    flags = {option.name: value for option in OFFERED if (value := getattr(asked, option.name)) is not None}
    jobs = tuple(job for job in ALL_JOBS if job in asked.only) if asked.only else base.jobs
    authorities = tuple(asked.authorities or base.authorities)
    options = replace(base, jobs=jobs, authorities=authorities, **flags)
    return replace(options, encoding=marc.encoding_named(options.encoding))


def _surveyed(options: Options, inputs: Sequence[Path], terminal: Terminal) -> Options:
    if can_be_read_twice(inputs):
        return surveyed(options, frames_in(inputs, options.encoding))
    if lacks_survey(options):
        terminal.warn(NOT_SURVEYED)
    return options


@contextmanager
def _basis(asked: Namespace, terminal: Terminal) -> Iterator[tuple[Options, "Recall | None"]]:
    """The options to convert with, and any project's decisions."""
    if not asked.project:
        yield _surveyed(_options(asked, Options(home=user_folder())), asked.inputs, terminal), None
        return
    from workbench.review.export.from_project import Recall
    from workbench.review.project.loading import options_of

    with _project(asked, terminal) as project:
        own = options_of(project, user_folder())
        if (options := _options(asked, own)) != own:  # or else the project's proposals stand
            options = _surveyed(options, asked.inputs, terminal)
        yield options, Recall(project, options)


@contextmanager
def _project(asked: Namespace, terminal: Terminal) -> Iterator["Project"]:
    """One that is created here is kept only if the block succeeds."""
    from workbench.review.project.loading import load, new_project

    if asked.project.exists():
        with _opened(asked.project, terminal, writable=False) as project:
            yield project
        return
    options = _options(asked, Options(home=user_folder()))
    for problem in prepare(options, terminal.progress):
        terminal.warn(problem)
    project = new_project(asked.project, asked.inputs, options)
    try:
        load(project, options.home, asked.jobs, terminal.progress)
        yield project
    except BaseException:
        project.discard()
        raise
    project.close()
