"""This module makes the options of `convert` from its flags, and from a survey of its input."""

from argparse import Namespace
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from workbench import marc
from workbench.options import ALL_JOBS, USER_OPTIONS, Options
from workbench.review.run.surveying import NOT_SURVEYED, can_be_read_twice, frames_of_files, lacks_survey, with_survey
from workbench.terminal import Terminal


def options_from_flags(args: Namespace, base: Options) -> Options:
    """Return `base`, changed by the flags that were given."""
    flags = {option.name: value for option in USER_OPTIONS if (value := getattr(args, option.name)) is not None}
    jobs = tuple(job for job in ALL_JOBS if job in args.only) if args.only else base.jobs
    authorities, reference = tuple(args.authorities or base.authorities), tuple(args.reference or base.reference)
    options = replace(base, jobs=jobs, authorities=authorities, reference=reference, **flags)
    return replace(options, encoding=marc.encoding_named(options.encoding))


def with_survey_of_inputs(options: Options, inputs: Sequence[Path], terminal: Terminal) -> Options:
    if can_be_read_twice(inputs):
        return with_survey(options, frames_of_files(inputs, options.encoding))
    if lacks_survey(options):
        terminal.warn(NOT_SURVEYED)
    return options
