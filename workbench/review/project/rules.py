"""This module keeps an open project's rules ready, to run on a record as soon as it is corrected."""

import sqlite3
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from pymarc import Record

from workbench.local_data import LocalData
from workbench.options import Options
from workbench.proposal import Outcome
from workbench.review.entry import Entry
from workbench.review.project.inputs import options_of
from workbench.review.project.local_copy import EDITION_FACT, add_local_data, local_data_of
from workbench.review.project.store import Project
from workbench.review.run.examiner import Examiner
from workbench.review.versions.corrected_proposals import examine_corrected, outcomes_after_correction
from workbench.tables import Dictionaries

if TYPE_CHECKING:
    from workbench.pinyin.choosing.drafts import Drafts


class _ReadyRules(NamedTuple):
    examiner: Examiner
    local_data: LocalData


class ProjectRules:
    """These are the rules with a project's options and its copy of the local data, whatever this computer has."""

    def __init__(self, project: Project, dictionaries: Dictionaries, home: Path | None) -> None:
        self._project, self._dictionaries, self._home = project, dictionaries, home

    def examine(self, before: Entry, after: Entry) -> tuple[Outcome, ...]:
        """Return a record's outcomes once its corrections have changed. The first call may take seconds."""
        return outcomes_after_correction(self._ready().examiner.examine, before, after)

    def examine_afresh(self, entry: Entry) -> tuple[Outcome, ...]:
        """Return what the rules make of a corrected record, whatever proposals it has now."""
        return examine_corrected(self._ready().examiner.examine, entry)

    def drafts(self, record: Record) -> "Drafts | None":
        """Return the means to choose a record's pinyin by syllable, or None if the project does not convert."""
        return self._ready().examiner.drafts(record)

    def prepare_drafts(self) -> None:
        """Load all that drafts need. That takes about a second, so the window does it in a thread."""
        if drafts := self.drafts(Record()):
            drafts.load_word_list()

    def keep_found(self, db: sqlite3.Connection) -> None:
        """Add to the project what has newly been found for corrected text in the authority and reference files."""
        add_local_data(db, self._ready().local_data.take_found())

    def _ready(self) -> _ReadyRules:
        """Return the rules, which are built again whenever the project's options or local data have changed."""
        options = options_at_hand(self._project, self._home)
        cache, key = self._dictionaries.cached(_cache), (options, self._project.path, self._project.fact(EDITION_FACT))
        if (ready := cache.get(key)) is None:
            local_data = local_data_of(self._project)
            cache.clear()
            ready = cache[key] = _ReadyRules(Examiner(options, local_data), local_data)
        return ready


def options_at_hand(project: Project, home: Path | None) -> Options:
    """Return the project's options with only those of its authority and reference files that are here."""
    options = options_of(project, home)
    return options.with_files(lambda paths: filter(Path.is_file, paths))


def _cache(_: Dictionaries) -> dict[tuple[Options, Path, str | None], _ReadyRules]:
    """Return an empty cache, which is dropped when the dictionaries change.

    A project of an earlier release has no copy of its local data, so its rules are built from this computer's.
    """
    return {}
