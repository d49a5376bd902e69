"""This module opens a project for a command, and prints its notices."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from workbench.review.project.store import Project
from workbench.terminal import Terminal


@contextmanager
def open_project(path: Path, terminal: Terminal, writable: bool) -> Iterator[Project]:
    with closing(Project.open(path, writable)) as project:
        for notice in project.notices:
            terminal.warn(notice)
        yield project
