"""The `project` commands split a project among reviewers, merge their parts, and refresh it from the catalog."""

import sys
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

from workbench.catalog_systems import catalog_system
from workbench.commands.opening import open_project
from workbench.errors import WorkbenchError
from workbench.folders import user_folder
from workbench.review.browse.filters import Filter, View
from workbench.review.browse.overview import counts_of, lapsed_decisions
from workbench.review.project.history import History
from workbench.review.project.inputs import drop_folder_names, system_of
from workbench.review.project.records import record_ids
from workbench.review.project.rules import ProjectRules
from workbench.review.refresh.refreshing import refresh
from workbench.review.run.pool import tune_for_batches
from workbench.review.run.tally import Count
from workbench.review.teams.merging import merge
from workbench.review.teams.splitting import split
from workbench.tables import Dictionaries
from workbench.terminal import Terminal, print_counts, print_line


def split_project(path: Path, parts: int, folder: Path, open_only: bool) -> int:
    wanted = Filter(View.TO_REVIEW if open_only else View.ALL)
    with closing(Terminal()) as terminal, open_project(path, terminal, writable=False) as project:
        written = split(project, record_ids(project, wanted.records, wanted.values), parts, folder, terminal.progress)
    for part in written:
        print_line(part.description, sys.stdout)
    return 0


def merge_project(path: Path, parts: Sequence[Path]) -> int:
    with closing(Terminal()) as terminal, open_project(path, terminal, writable=True) as project:
        drop_folder_names(project)
        rules = ProjectRules(project, Dictionaries(user_folder()), user_folder())
        result = merge(project, parts, rules, terminal.progress)
        for notice in result.notices:
            terminal.warn(notice)
        remaining = {Count.OPEN_ITEMS: counts_of(project).open_items, Count.LAPSED: len(lapsed_decisions(project))}
    print_counts([*result.summary, *((label, count) for label, count in remaining.items() if count)])
    if not result.is_changed:
        print_line("The parts hold nothing new.", sys.stdout)
    return 0


def refresh_project(path: Path, inputs: Sequence[Path], system_name: str | None, processes: int | None) -> int:
    tune_for_batches()
    with closing(Terminal()) as terminal, open_project(path, terminal, writable=True) as project:
        system = catalog_system(system_name or system_of(project), Dictionaries(user_folder()))
        result = refresh(project, inputs, system, user_folder(), processes, terminal.progress)
        for warning in result.warnings:
            terminal.warn(warning)
    print_counts(result.summary)
    return 0


def undo_refresh(path: Path) -> int:
    with closing(Terminal()) as terminal, open_project(path, terminal, writable=True) as project:
        history = History(project, "", ProjectRules(project, Dictionaries(user_folder()), user_folder()))
        if (step := history.next_undo()) is None or not step.is_refresh:
            last = f"Its last step is “{step.label}”; later steps are undone in the window." if step else ""
            raise WorkbenchError(f"The last thing done in {path} was not a refresh. {last}".strip())
        history.reverse(step, terminal.progress)
    print_line("The refresh is undone. The project has the records and decisions that it had before.", sys.stdout)
    return 0
