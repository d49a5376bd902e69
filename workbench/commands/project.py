"""The `project` commands split a project among reviewers, and merge their parts."""

import sys
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

from workbench.commands.opening import open_project
from workbench.folders import user_folder
from workbench.review.browse.filters import Filter, View
from workbench.review.browse.overview import counts_of, lapsed_decisions
from workbench.review.project.loading import drop_folder_names
from workbench.review.project.records import record_ids
from workbench.review.project.rules import rules_for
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
        rules = rules_for(project, Dictionaries(user_folder()), user_folder())
        result = merge(project, parts, rules, terminal.progress)
        for notice in result.notices:
            terminal.warn(notice)
        remaining = {Count.OPEN_ITEMS: counts_of(project).open_items, Count.LAPSED: len(lapsed_decisions(project))}
    print_counts([*result.summary, *((label, count) for label, count in remaining.items() if count)])
    if not result.is_changed:
        print_line("The parts hold nothing new.", sys.stdout)
    return 0
