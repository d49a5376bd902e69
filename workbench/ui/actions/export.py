"""An export from the window asks what to write, writes it in a thread, and reports what was written."""

import os
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from workbench.folders import shipped_folder
from workbench.review.browse.filters import Filter
from workbench.review.export.chunk_export import LoadWarning, Problem
from workbench.review.export.from_project import ending_for_originals, export_project, protected_files
from workbench.review.export.notes import closing_notes
from workbench.review.project.inputs import options_of, source_files, system_of
from workbench.review.project.store import Project
from workbench.review.run.tally import Count, Tally, rejected_count, summary
from workbench.safe_writing import FileSet
from workbench.ui.dialogs.export import ExportDialog, ExportRequest
from workbench.ui.dialogs.export_summary import export_summary
from workbench.ui.tasks import Cancelled, wait_for
from workbench.ui.user import User
from workbench.ui.widgets.messages import ask, format_count, show_message

_MAX_PROBLEMS_SHOWN = 500
_MAX_IN_QUESTION = 4
_LOAD_COUNTS = (Count.WITHOUT_NUMBER, Count.SHARED_NUMBER, Count.WITH_ITEMS)


def run_export(parent: QWidget, project: Project, queue_filter: Filter, user: User) -> None:
    settings = user.settings
    dialog = _make_dialog(parent, project, queue_filter, user)
    if not dialog.run():
        return
    request = dialog.request
    destination, stamp = request.destination, request.stamp
    settings.agency, settings.agency_asked, settings.update_005_040 = stamp.agency, True, stamp.update_005_040
    settings.format, settings.export_folder = str(destination.to), str(destination.output.parent)
    settings.export_reports = request.report_names
    settings.catalog_system, settings.keep_originals = request.system_name, bool(destination.originals)
    problems: list[Problem] = []
    load_warnings: list[str] = []

    def collect(problem: Problem) -> None:
        if problem.rejected or len(problems) < _MAX_PROBLEMS_SHOWN:
            problems.append(problem)
        if isinstance(problem, LoadWarning) and len(load_warnings) < _MAX_PROBLEMS_SHOWN:
            load_warnings.append(problem.text)

    work = partial(export_project, project, destination, stamp, tell=collect, scope=request.scope, wanted=queue_filter)
    processes = settings.processes or None
    with FileSet() as files:  # no file appears unless this block ends well
        tally = wait_for(
            parent, "Exporting…", lambda progress: work(progress=progress, processes=processes, file_set=files)
        )
        if destination.system and load_warnings:
            _confirm_load(parent, load_warnings, tally)
    problems.sort(key=lambda problem: not problem.rejected)
    details = [f"{label}: {count:,}" for label, count in summary(tally)]
    details += ["", *(problem.text for problem in problems[:_MAX_PROBLEMS_SHOWN])]
    show_message(
        parent, _result_text(request, tally, problems), "\n".join(details), warning=bool(rejected_count(tally))
    )
    user.save_settings()


def output_folder(project: Project, user: User) -> Path:
    """Return the folder of the last export, or else that of the input unless the input is the program's own."""
    input_folder = source_files(project)[0].path.parent
    is_program_folder = input_folder == shipped_folder("resources") or input_folder.is_relative_to(user.home.absolute())
    folders = (user.settings.export_folder, "" if is_program_folder else input_folder, user.settings.folder)
    return Path(next(filter(os.path.isdir, folders), Path.home()))


def _make_dialog(parent: QWidget, project: Project, queue_filter: Filter, user: User) -> ExportDialog:
    options = options_of(project, None)
    project_summary = wait_for(parent, "Counting…", lambda _: export_summary(project, queue_filter))
    ending = ending_for_originals(project)
    provenance = options.provenance or user.settings.options(user.home).provenance
    protected, suggestion = protected_files(project), _suggestion(project, user)
    system_name = user.settings.catalog_system or system_of(project)
    return ExportDialog(parent, user, project_summary, protected, suggestion, ending, provenance, system_name)


def _confirm_load(parent: QWidget, warnings: list[str], tally: Tally) -> None:
    """Name the records that a load could harm, and raise Cancelled unless the user wants the export all the same."""
    lines = ["Loading this export could harm your catalog. Nothing has been written yet.", *warnings[:_MAX_IN_QUESTION]]
    if warnings[_MAX_IN_QUESTION:]:
        lines.append("The details name more, and a report names them all.")
    details = [f"{count}: {tally[count]:,}" for count in _LOAD_COUNTS if tally[count]]
    if not ask(parent, "\n\n".join(lines), "&Export anyway", details="\n".join([*details, "", *warnings])):
        raise Cancelled


def _suggestion(project: Project, user: User) -> Path:
    name = source_files(project)[0].path.name
    return output_folder(project, user) / f"{Path(name.removesuffix('.gz')).stem}-reviewed.mrc"


def _result_text(request: ExportRequest, tally: Tally, problems: list[Problem]) -> str:
    destination = request.destination
    lines = [f"{format_count(tally[Count.WRITTEN], 'record')} written to {destination.output}."]
    if destination.originals:
        lines.append(f"The originals, for taking the load back, are in {destination.originals}.")
    if tally[Count.NOTHING_TO_LOAD]:
        lines.append(f"{format_count(tally[Count.NOTHING_TO_LOAD], 'record')} left out, with nothing to load.")
    if tally[Count.NOT_CHOSEN]:
        lines.append(
            f"{format_count(tally[Count.NOT_CHOSEN], 'record')} that no job selected, in {destination.not_chosen}."
        )
    if tally[Count.PARTLY_CONVERTED]:
        lines.append(f"Still marked 987 r: {tally[Count.PARTLY_CONVERTED]:,}.")
    if count := rejected_count(tally):
        lines.append(f"{format_count(count, 'record')} not written, but kept in {destination.rejects}. The first:")
        lines.append(problems[0].text)
    if tally[Count.WARNINGS]:
        lines.append(f"{format_count(tally[Count.WARNINGS], 'warning')}: see the details.")
    return "\n\n".join([*lines, *closing_notes(tally, destination, request.stamp)])
