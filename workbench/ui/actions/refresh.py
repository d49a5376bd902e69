"""These actions take a fresh export of the catalog as the open project's source."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog

from workbench.catalog_systems import catalog_system, catalog_systems
from workbench.review.project.inputs import system_of
from workbench.review.refresh.records import RefreshCount
from workbench.review.refresh.refreshing import CONFLICTS, refresh
from workbench.ui.dialogs.refresh import RefreshDialog
from workbench.ui.pages.review import ReviewPage
from workbench.ui.project.workspace import RECORD_FILES, Workspace
from workbench.ui.shortcuts import key_text
from workbench.ui.tasks import wait_for
from workbench.ui.user import User
from workbench.ui.widgets.messages import show_message

_WARNINGS_IN_SIGHT = 5


def refresh_from_files(page: ReviewPage, workspace: Workspace, user: User) -> None:
    if workspace.complete_project() is None:
        return
    title, file_types = "A fresh export of the catalog", f"{RECORD_FILES};;All files (*)"
    if names := QFileDialog.getOpenFileNames(page, title, user.settings.folder, file_types)[0]:
        refresh_from(page, workspace, user, list(map(Path, names)))


def refresh_from(page: ReviewPage, workspace: Workspace, user: User, paths: Sequence[Path]) -> None:
    if (project := workspace.complete_project()) is None:
        return
    systems = catalog_systems(user.dictionaries)
    # A project may name a system that only a colleague's table has.
    known = {system.name for system in systems}
    name = next((name for name in (system_of(project), user.settings.catalog_system) if name in known), "")
    dialog = RefreshDialog(page, paths, systems, catalog_system(name, user.dictionaries))
    if not dialog.run():
        return
    work = partial(refresh, project, paths, dialog.system, user.home, user.settings.processes or None)
    with page.replacing_records():
        result = wait_for(page, "Refreshing…", work)
    workspace.status_message.emit(f"Saved: refresh from the catalog. {key_text('undo')} undoes it.")
    if result.counts[RefreshCount.CONFLICTS]:
        page.show_filter(CONFLICTS)
    counts = "\n".join(f"{label}: {count:,}" for label, count in result.summary)
    in_sight, others = result.warnings[:_WARNINGS_IN_SIGHT], result.warnings[_WARNINGS_IN_SIGHT:]
    text = "\n\n".join([counts, *in_sight, f"{key_text('undo')} undoes the refresh."])
    show_message(page, text, details="\n".join(others), warning=bool(result.warnings))
    if result.counts[RefreshCount.LAPSED]:
        workspace.show_lapsed()
