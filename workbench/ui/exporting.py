"""An export from the window: ask, write in a worker thread, and say what was written."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from workbench.folders import shipped
from workbench.progress import Progress
from workbench.review.browse.filters import Filter
from workbench.review.browse.overview import counts_of
from workbench.review.export.finish import Problem
from workbench.review.export.from_project import export_project, protected_files
from workbench.review.export.reports.audit import write_audit
from workbench.review.project.loading import source_files
from workbench.review.project.records import record_ids
from workbench.review.project.store import Project
from workbench.review.run.tally import Count, Tally, rejected, summary
from workbench.ui.dialogs.export import ExportDialog, Order
from workbench.ui.messages import counted, tell
from workbench.ui.tasks import wait_for
from workbench.ui.user import User

_MOST_PROBLEMS_SHOWN = 500


def export(parent: QWidget, project: Project, wanted: Filter, user: User) -> None:
    settings = user.settings
    counts, filtered = wait_for(
        parent, "Counting…", lambda _: (counts_of(project), len(record_ids(project, wanted.records, wanted.values)))
    )
    dialog = ExportDialog(parent, settings, counts, filtered, protected_files(project), _suggestion(project, user))
    is_wanted, order = dialog.exec(), dialog.order
    dialog.deleteLater()
    if not is_wanted:
        return
    settings.agency, settings.agency_asked, settings.format = order.stamp.agency, True, str(order.destination.to)
    settings.folder = str(order.destination.output.parent)
    problems: list[Problem] = []

    def note(problem: Problem) -> None:
        if problem.rejected or len(problems) < _MOST_PROBLEMS_SHOWN:
            problems.append(problem)

    tally = wait_for(parent, "Exporting…", partial(_write, project, order, wanted, note, settings.processes or None))
    problems.sort(key=lambda problem: not problem.rejected)
    details = [f"{label}: {count:,}" for label, count in summary(tally)]
    details += ["", *(problem.text for problem in problems[:_MOST_PROBLEMS_SHOWN])]
    tell(parent, _outcome(order, tally, problems), "\n".join(details), warning=bool(rejected(tally)))
    user.save_settings()


def _write(
    project: Project,
    order: Order,
    wanted: Filter,
    tell: Callable[[Problem], None],
    processes: int | None,
    progress: Progress,
) -> Tally:
    if order.audit:
        write_audit(project, order.audit, protected_files(project), progress)
    return export_project(
        project,
        order.destination,
        order.stamp,
        tell=tell,
        scope=order.scope,
        wanted=wanted,
        progress=progress,
        processes=processes,
    )


def _suggestion(project: Project, user: User) -> Path:
    source = source_files(project)[0].path
    is_own = source.parent.is_dir() and source.parent != shipped("resources")
    return (source.parent if is_own else Path(user.settings.folder or Path.home())) / f"{source.stem}-reviewed.mrc"


def _outcome(order: Order, tally: Tally, problems: list[Problem]) -> str:
    destination = order.destination
    lines = [f"{counted(tally[Count.WRITTEN], 'record')} written to {destination.output}."]
    if tally[Count.NOT_CHOSEN]:
        lines.append(f"{counted(tally[Count.NOT_CHOSEN], 'record')} not chosen, in {destination.not_chosen}.")
    if tally[Count.PARTLY_CONVERTED]:
        lines.append(f"Still marked 987 r: {tally[Count.PARTLY_CONVERTED]:,}.")
    if rejected(tally):
        lines.append(f"{counted(rejected(tally), 'record')} not written, but kept in {destination.rejects}. The first:")
        lines.append(problems[0].text)
    if tally[Count.WARNINGS]:
        lines.append(f"{counted(tally[Count.WARNINGS], 'warning')}: see the details.")
    if tally[Count.MARKERS] and not order.stamp.agency:
        lines.append("No agency code was given, so the 987 fields have no $b.")
    return "\n\n".join(lines)
