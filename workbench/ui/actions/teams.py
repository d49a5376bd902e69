"""These actions split the open project among reviewers, and merge their parts back."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog

from workbench.review.browse.filters import Filter, View
from workbench.review.browse.overview import lapsed_decisions
from workbench.review.project.records import record_ids
from workbench.review.project.rules import ProjectRules
from workbench.review.project.store import Project
from workbench.review.project.working_copies import is_working_copy, mark_as_kept
from workbench.review.teams.merging import merge
from workbench.review.teams.record_merge import MergeCount
from workbench.review.teams.splitting import split
from workbench.ui.actions.export import output_folder
from workbench.ui.dialogs.split import SplitDialog
from workbench.ui.pages.review import ReviewPage
from workbench.ui.project.workspace import PROJECT_FILES, Workspace
from workbench.ui.shortcuts import key_text
from workbench.ui.tasks import wait_for
from workbench.ui.user import User
from workbench.ui.widgets.messages import show_message


def split_project(page: ReviewPage, workspace: Workspace, user: User) -> None:
    if (project := workspace.complete_project()) is None:
        return
    condition = page.filters.filter.records, page.filters.filter.values
    everything, filtered = wait_for(page, "Counting…", lambda _: (record_ids(project), record_ids(project, *condition)))
    dialog = SplitDialog(page, len(everything), len(filtered), _parts_folder(project, user))
    if not dialog.run():
        return
    records, folder = filtered if dialog.filtered.isChecked() else everything, dialog.folder
    parts = wait_for(page, "Splitting…", partial(split, project, records, dialog.parts.value(), folder))
    mark_as_kept(project)
    user.settings.folder = str(folder)
    advice = f"Send each reviewer one file. When they come back, open “{project.path.stem}” and merge them into it."
    show_message(page, "\n".join([f"Written to {folder}:\n", *(part.description for part in parts), "", advice]))


def merge_parts(page: ReviewPage, workspace: Workspace, user: User) -> None:
    if (project := workspace.complete_project()) is None:
        return
    if not (names := QFileDialog.getOpenFileNames(page, "Merge parts", user.settings.folder, PROJECT_FILES)[0]):
        return
    rules = ProjectRules(project, user.dictionaries, user.home)
    result = wait_for(page, "Merging…", partial(merge, project, list(map(Path, names)), rules))
    if result.counts[MergeCount.DISAGREEMENTS]:
        page.show_filter(Filter(View.TO_REVIEW))
    else:
        page.refresh_now()
    lines = [f"{label}: {count:,}" for label, count in result.summary]
    lines += ["", f"{key_text('undo')} undoes the merge." if result.is_changed else "The parts hold nothing new."]
    show_message(page, "\n\n".join(["\n".join(lines), *result.notices]), warning=bool(result.notices))
    if result.is_changed and wait_for(page, "Comparing the decisions…", lambda _: lapsed_decisions(project)):
        workspace.show_lapsed()


def _parts_folder(project: Project, user: User) -> Path:
    is_saved_by_user = not is_working_copy(project.path, user.home)
    parent = project.path.absolute().parent if is_saved_by_user else output_folder(project, user)
    return parent / f"{project.path.stem} parts"
