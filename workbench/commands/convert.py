"""The `convert` command converts files of records, with the decisions of a project if one is named."""

from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path

from workbench import marc
from workbench.commands.export import destination_from, print_result, stamp_from
from workbench.commands.opening import open_project
from workbench.errors import WorkbenchError
from workbench.folders import user_folder
from workbench.options import ALL_JOBS, USER_OPTIONS, Options
from workbench.review.export.from_files import convert_files
from workbench.review.export.from_project import ProjectLookup
from workbench.review.project.loading import load, new_project, options_of
from workbench.review.project.local_copy import differences
from workbench.review.project.store import Project
from workbench.review.run.examiner import index_files
from workbench.review.run.pool import tune_for_batches
from workbench.review.run.surveying import (
    NOT_SURVEYED,
    can_be_read_twice,
    frames_of_files,
    lacks_survey,
    survey_finding,
    with_survey,
)
from workbench.tables import Dictionaries
from workbench.terminal import Terminal


def convert(args: Namespace) -> int:
    tune_for_batches()
    if args.audit and not args.project:
        raise WorkbenchError("--audit lists a project's decisions, so it needs --project.")
    destination = destination_from(args)
    destination.check([*args.inputs, *args.authorities, *args.reference, *filter(None, [args.project])])
    with closing(Terminal()) as terminal, _options_and_lookup(args, terminal) as (options, lookup):
        for stray in Dictionaries(options.home).unused_table_warnings():
            terminal.warn(stray)
        stamp = stamp_from(args, destination, options, terminal)
        tally = convert_files(
            args.inputs,
            destination,
            options,
            stamp,
            tell=terminal.report,
            progress=terminal.progress,
            processes=args.jobs,
            lookup=lookup,
        )
    remarks = [survey_finding(options)]
    if lookup and (missing := lookup.missing_count):
        remarks.append(f"Records with decisions in the project that the input does not hold: {missing:,}.")
    return print_result(tally, destination, stamp, filter(None, remarks))


def _options_from_flags(args: Namespace, base: Options) -> Options:
    """Return `base`, changed by the flags that were given."""
    flags = {option.name: value for option in USER_OPTIONS if (value := getattr(args, option.name)) is not None}
    jobs = tuple(job for job in ALL_JOBS if job in args.only) if args.only else base.jobs
    authorities, reference = tuple(args.authorities or base.authorities), tuple(args.reference or base.reference)
    options = replace(base, jobs=jobs, authorities=authorities, reference=reference, **flags)
    return replace(options, encoding=marc.encoding_named(options.encoding))


def _survey_inputs(options: Options, inputs: Sequence[Path], terminal: Terminal) -> Options:
    if can_be_read_twice(inputs):
        return with_survey(options, frames_of_files(inputs, options.encoding))
    if lacks_survey(options):
        terminal.warn(NOT_SURVEYED)
    return options


@contextmanager
def _options_and_lookup(args: Namespace, terminal: Terminal) -> Iterator[tuple[Options, ProjectLookup | None]]:
    """Yield the options to convert with and, if a project was named, a lookup of its decisions."""
    if not args.project:
        yield _survey_inputs(_options_from_flags(args, Options(home=user_folder())), args.inputs, terminal), None
        return
    with _open_or_create_project(args, terminal) as project:
        project_options = options_of(project, user_folder())
        options = _options_from_flags(args, project_options)
        if options != project_options:  # under the same options its proposals stand, and need no survey
            options = _survey_inputs(options, args.inputs, terminal)
            if paragraphs := differences(project, options).paragraphs:
                terminal.warn("The rules run afresh, with other local dictionaries than the project was made with.")
                for line in "\n".join(paragraphs).splitlines():
                    terminal.warn(line)
        yield options, ProjectLookup(project, options)


@contextmanager
def _open_or_create_project(args: Namespace, terminal: Terminal) -> Iterator[Project]:
    """Open the project that was named, or create it. A new one is kept only if the block succeeds."""
    if args.project.exists():
        with open_project(args.project, terminal, writable=False) as project:
            yield project
        return
    options = _options_from_flags(args, Options(home=user_folder()))
    for problem in index_files(options, terminal.progress):
        terminal.warn(problem)
    project = new_project(args.project, args.inputs, options)
    try:
        load(project, options.home, args.jobs, terminal.progress)
        yield project
    except BaseException:
        project.discard()
        raise
    project.close()
