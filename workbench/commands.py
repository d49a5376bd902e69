"""What `convert` and `vocabulary import` do once their arguments are read, and what they print."""

import sys
from argparse import Namespace
from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from workbench.errors import WorkbenchError
from workbench.folders import user_folder
from workbench.marc import Format
from workbench.options import ALL_JOBS, Options, Stamp, today
from workbench.review.batch import convert_files
from workbench.review.export import Destination
from workbench.review.finish import Problem
from workbench.review.pool import collect_seldom
from workbench.review.reports import check_report_name
from workbench.review.review_sets import ReviewSet
from workbench.review.tally import Count, Tally, rejected, summary

if TYPE_CHECKING:
    from workbench.review.store import Project

SOME_REJECTED = 1
# A catalog can give the same warning a million times. Rejected records are always named.
MOST_WARNINGS_PRINTED = 200


class Terminal:
    """Progress and problems, on standard error."""

    def __init__(self) -> None:
        self._warnings = 0
        self._bar: Any = None
        if sys.stderr and sys.stderr.isatty():
            from tqdm import tqdm

            self._bar = tqdm(total=100, leave=False, delay=0.5, bar_format="{l_bar}{bar}| {elapsed}<{remaining}")

    def progress(self, done: int, total: int) -> None:
        if self._bar is not None:
            self._bar.update(min(100, 100 * done / max(total, 1)) - self._bar.n)

    def tell(self, problem: Problem) -> None:
        self._warnings += not problem.rejected
        if problem.rejected or self._warnings <= MOST_WARNINGS_PRINTED:
            self._print(f"{'error' if problem.rejected else 'warning'}: {problem.text}")

    def close(self) -> None:
        if self._warnings > MOST_WARNINGS_PRINTED:
            self._print(f"... and {self._warnings - MOST_WARNINGS_PRINTED:,} more warnings: see --report.")
        if self._bar is not None:
            self._bar.close()

    def _print(self, line: str) -> None:
        # Record text could hold a terminal's escape sequences.
        line = "".join(char if char.isprintable() else " " for char in line)
        (print if self._bar is None else self._bar.write)(line, file=sys.stderr)


def convert(asked: Namespace) -> int:
    collect_seldom()
    for report in asked.report:
        check_report_name(report)
    if asked.audit and not asked.project:
        raise WorkbenchError("--audit lists a project's decisions, so it needs --project.")
    sets = {name: path for name in ReviewSet if (path := getattr(asked, name))}
    destination = Destination(asked.output, asked.to and Format(asked.to), asked.not_chosen, sets, asked.report)
    stamp = Stamp(asked.agency, asked.date or today(), asked.list_fields)
    with closing(Terminal()) as terminal:
        if asked.project:
            tally = _convert_with_project(asked, destination, stamp, terminal)
        else:
            tally = _convert(asked, destination, _options(asked, Options(home=user_folder())), stamp, terminal)
    _print_counts(summary(tally))
    if rejected(tally):
        print(f"The records that were not written are in {destination.rejects}.")
    if tally[Count.MARKERS] and not stamp.agency:
        print("No agency code was given (--agency), so the 987 fields have no $b.")
    return SOME_REJECTED if rejected(tally) else 0


def import_vocabularies(files: Sequence[Path]) -> int:
    from workbench.music.vocabulary_import import import_vocabulary

    with closing(Terminal()) as terminal:
        imported = import_vocabulary(files, user_folder(), terminal.progress, lambda why: terminal.tell(Problem(why)))
    _print_counts([(f"Terms imported: {vocabulary}", count) for vocabulary, count in imported.items()])
    return 0


def _options(asked: Namespace, base: Options) -> Options:
    """`base`, changed by the flags that were given."""
    flags = {name: True for name in ("strict", "recheck", "cjk_all") if getattr(asked, name)}
    jobs = tuple(job for job in ALL_JOBS if job in asked.only) if asked.only else base.jobs
    authorities = tuple(asked.authorities or base.authorities)
    return replace(base, jobs=jobs, authorities=authorities, **flags)  # type: ignore[arg-type]


def _convert(
    asked: Namespace, to: Destination, options: Options, stamp: Stamp, terminal: Terminal, **more: Any
) -> Tally:
    watch: dict[str, Any] = {"tell": terminal.tell, "progress": terminal.progress, "processes": asked.jobs}
    return convert_files(asked.inputs, to, options, stamp, **watch, **more)


def _convert_with_project(asked: Namespace, destination: Destination, stamp: Stamp, terminal: Terminal) -> Tally:
    from workbench.review.loading import options_of
    from workbench.review.project_export import Recall
    from workbench.review.reports.audit import write_audit

    inputs = [*asked.inputs, *(asked.authorities or ()), asked.project]
    replace(destination, reports=[*asked.report, *filter(None, [asked.audit])]).check(inputs)
    with closing(_project(asked, terminal)) as project:
        options = _options(asked, options_of(project, user_folder()))
        recall = Recall(project, options)
        if asked.audit:
            write_audit(project, asked.audit, inputs, terminal.progress)
        tally = _convert(asked, destination, options, stamp, terminal, recall=recall)
        for problem in recall.problems():
            terminal.tell(problem)
            tally[Count.WARNINGS] += 1
        return tally


def _project(asked: Namespace, terminal: Terminal) -> "Project":
    from workbench.review.loading import load, new_project
    from workbench.review.store import Project

    if asked.project.exists():
        return Project.open(asked.project)
    project = new_project(asked.project, asked.inputs, _options(asked, Options()))
    try:
        load(project, user_folder(), asked.jobs, terminal.progress)
    except BaseException:
        project.discard()
        raise
    return project


def _print_counts(counts: Sequence[tuple[str, int]]) -> None:
    for label, count in counts:
        print(f"{label:<36}{count:>11,}")
