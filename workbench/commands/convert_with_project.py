"""`convert --project` applies a project's decisions to the input, and first creates the project if there is none."""

from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager

from workbench.commands.input_options import options_from_flags, with_survey_of_inputs
from workbench.commands.opening import open_project
from workbench.folders import user_folder
from workbench.options import Options
from workbench.review.export.from_project import ProjectLookup
from workbench.review.project.inputs import options_of
from workbench.review.project.loading import load, new_project
from workbench.review.project.local_copy import differences
from workbench.review.project.store import Project
from workbench.review.run.examiner import index_files
from workbench.terminal import Terminal


@contextmanager
def options_and_lookup(args: Namespace, terminal: Terminal) -> Iterator[tuple[Options, ProjectLookup]]:
    """Yield the options to convert with, and a lookup of the project's decisions."""
    with _open_or_create_project(args, terminal) as project:
        project_options = options_of(project, user_folder())
        options = options_from_flags(args, project_options)
        if options != project_options:  # under the same options its proposals stand, and need no survey
            options = with_survey_of_inputs(options, args.inputs, terminal)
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
    options = options_from_flags(args, Options(home=user_folder()))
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
