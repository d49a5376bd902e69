"""The rules of an open project, kept ready to run on a record as soon as it is corrected."""

from dataclasses import replace
from pathlib import Path

from workbench.options import Options
from workbench.proposal import Outcome
from workbench.review.corrections import examined
from workbench.review.entry import Entry
from workbench.review.project.history import Examine
from workbench.review.project.loading import options_of
from workbench.review.project.store import Project
from workbench.review.run.examiner import Examiner
from workbench.tables import Dictionaries


def rules_for(project: Project, dictionaries: Dictionaries, home: Path | None) -> Examine:
    """With the project's options. The first call may take seconds, so the window makes it in a worker thread."""

    def examine(entry: Entry) -> tuple[Outcome, ...]:
        options = options_of(project, home)
        # A colleague's authority files are not on this machine, and must not keep anyone from correcting a record.
        options = replace(options, authorities=tuple(path for path in options.authorities if path.is_file()))
        ready = dictionaries.built(_examiners)
        if options not in ready:
            ready.clear()
            ready[options] = Examiner(options)
        return examined(ready[options].examine, entry)

    return examine


def _examiners(_: Dictionaries) -> dict[Options, Examiner]:
    """Kept with the dictionaries, so that they are built again when those change."""
    return {}
