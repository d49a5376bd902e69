"""The `convert` command converts files of records, with the decisions of a project if one is named."""

from argparse import Namespace
from contextlib import ExitStack, closing

from workbench.commands.input_options import options_from_flags, with_survey_of_inputs
from workbench.commands.outputs import destination_from, print_result, stamp_from
from workbench.errors import WorkbenchError
from workbench.folders import user_folder
from workbench.options import Options
from workbench.review.export.from_files import convert_files
from workbench.review.run.jobs import JOBS
from workbench.review.run.pool import Pool
from workbench.review.run.surveying import survey_finding
from workbench.tables import Dictionaries
from workbench.terminal import Terminal


def convert(args: Namespace, pool: Pool) -> int:
    if args.audit and not args.project:
        raise WorkbenchError("--audit lists a project's decisions, so it needs --project.")
    destination = destination_from(args)
    destination.check([*args.inputs, *args.authorities, *args.reference, *filter(None, [args.project])])
    with ExitStack() as stack:
        terminal = stack.enter_context(closing(Terminal()))
        if args.project:
            from workbench.commands.convert_with_project import options_and_lookup  # projects are slow to import

            options, lookup = stack.enter_context(options_and_lookup(args, terminal))
        else:
            options, lookup = options_from_flags(args, Options(home=user_folder())), None
            for job in options.jobs:
                pool.preload(JOBS[job].module)
            options = with_survey_of_inputs(options, args.inputs, terminal)
        for stray in Dictionaries(options.home).unused_table_warnings():
            terminal.warn(stray)
        stamp = stamp_from(args, destination, options, terminal)
        tally = convert_files(
            args.inputs,
            destination,
            options,
            stamp,
            pool,
            tell=terminal.report,
            progress=terminal.progress,
            lookup=lookup,
        )
    remarks = [survey_finding(options)]
    if lookup and (missing := lookup.missing_count):
        remarks.append(f"Records with decisions in the project that the input does not hold: {missing:,}.")
    return print_result(tally, destination, stamp, filter(None, remarks))
