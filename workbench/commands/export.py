"""The `project export` command writes a project's records with its decisions."""

from argparse import Namespace
from contextlib import closing

from workbench.commands.opening import open_project
from workbench.commands.outputs import destination_from, print_result, stamp_from
from workbench.review.export.from_project import export_project
from workbench.review.project.inputs import is_complete, options_of, system_of
from workbench.review.run.pool import tune_for_batches
from workbench.terminal import Terminal


def export(args: Namespace) -> int:
    tune_for_batches()
    with closing(Terminal()) as terminal, open_project(args.project, terminal, writable=False) as project:
        destination = destination_from(args, system_of(project))
        if not is_complete(project):
            terminal.warn(f"Only part of the input was read into {args.project}, and only that part is exported.")
        stamp = stamp_from(args, destination, options_of(project, None), terminal)
        tally = export_project(
            project, destination, stamp, tell=terminal.report, progress=terminal.progress, processes=args.jobs
        )
    return print_result(tally, destination, stamp)
