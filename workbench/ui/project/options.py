"""These functions describe a project's options, and reconcile them with the user's preferences."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import QWidget

from workbench.options import FILE_OPTIONS, USER_OPTIONS, Options
from workbench.review.project.inputs import options_of
from workbench.review.project.local_copy import Differences
from workbench.review.project.store import Project
from workbench.review.run.jobs import JOB_NAMES
from workbench.review.run.purposes import look_at, purposes_of, with_purposes
from workbench.review.run.surveying import can_be_read_twice, survey_finding
from workbench.tables import Dictionaries
from workbench.ui.dialogs.purposes import PurposeDialog
from workbench.ui.tasks import Cancelled, wait_for
from workbench.ui.widgets.messages import ask

# A label from Preferences is shortened to its name, without the explanation after a colon.
_LABELS = {
    "jobs": "Jobs",
    **{option.name: option.label.replace("&", "").partition(":")[0] for option in USER_OPTIONS},
    "authorities": "Authority files",
    "reference": "Reference files",
}
# The encoding plays no part in a rerun, because a project's records are decoded already.
_RERUN_OPTIONS = [name for name in _LABELS if name != "encoding"]
_PREFERRED_FACT = "preferred purposes"  # those of the user's preferences when the batch's own were chosen


def describe_options(options: Options) -> list[str]:
    lines = [f"{label}: {_describe_value(options, name)}" for name, label in _LABELS.items()]
    return [*lines, "", finding] if (finding := survey_finding(options)) else lines


def ask_purposes(parent: QWidget, paths: Sequence[Path], preferred: Options, dictionaries: Dictionaries) -> Options:
    """Ask what a new batch is for, and return the preferences changed to serve that. This may raise Cancelled."""
    ticked, look = purposes_of(preferred), None
    if can_be_read_twice(paths):
        look = wait_for(parent, "Opening…", lambda _: look_at(paths, preferred.encoding, dictionaries))
        ticked = look.suggested(ticked)
    if (chosen := PurposeDialog(parent, ticked, look, "&Open").choose()) is None:
        raise Cancelled
    return with_purposes(preferred, chosen)


def note_purposes_as_chosen(project: Project, preferred: Options) -> None:
    project.set_fact(_PREFERRED_FACT, sorted(purposes_of(preferred)))


def preferences_for(project: Project, preferred: Options) -> Options:
    """Return the preferences with the batch's own purposes, if those were chosen over these very preferences."""
    if project.fact(_PREFERRED_FACT) != sorted(purposes_of(preferred)):
        return preferred
    return with_purposes(preferred, purposes_of(options_of(project, None)))


def choose_rerun_options(parent: QWidget, current: Options, preferred: Options) -> Options:
    """Ask whether to rerun with the project's options or the preferences, if they differ. This may raise Cancelled."""
    if not (names := _differing_names(current, preferred)):
        return current
    lines = [
        f"{_LABELS[name]}: {_describe_value(current, name)} (you prefer: {_describe_value(preferred, name)})"
        for name in names
    ]
    question = "\n".join(["This project's options differ from your preferences.\n", *lines])
    use_preferences = "Use my &preferences"
    if (answer := ask(parent, question, "&Keep the project's", use_preferences)) is None:
        raise Cancelled
    changes = {name: getattr(preferred, name) for name in names}
    return replace(current, **changes) if answer == use_preferences else current


def with_preference_changes(current: Options, before: Options, now: Options) -> Options:
    """Return the project's options with only the changes that the user has just made to their preferences."""
    changed = {name: getattr(now, name) for name in _differing_names(before, now)}
    for name in changed.keys() & {"jobs", *FILE_OPTIONS}:
        old_values, new_values = getattr(before, name), getattr(now, name)
        kept = [value for value in getattr(current, name) if value in new_values or value not in old_values]
        changed[name] = tuple(dict.fromkeys([*kept, *(value for value in new_values if value not in old_values)]))
    return replace(current, **changed)


def choose_local_data(parent: QWidget, differences: Differences, question: str = "") -> bool:
    """Say how this computer's local data differs from the project's copy, and return whether to rerun with the copy.

    `question` offers a rerun after the user has changed something. Without it, only a difference is asked about. This
    may raise Cancelled.
    """
    if not (differences.paragraphs or question):
        return False
    introduction = question or "The project was made with other local dictionaries than this computer has."
    use_ours, keep_copy = "Use this &computer's", "&Keep the project's"
    if differences.only_in_project:
        answers = [keep_copy, use_ours]  # Enter must not throw a colleague's rules away
    else:
        answers = ["&Run again"] if question else [use_ours, keep_copy]
    text = "\n\n".join([introduction, *differences.paragraphs])
    if (answer := ask(parent, text, *answers, refusal="Later" if question else "Cancel")) is None:
        raise Cancelled
    return answer == keep_copy


def with_local_files(parent: QWidget, options: Options, preferred: Options, kept: Sequence[Path]) -> Options:
    """Return the options with the authority and reference files that can be used here. Ask about any that is missing.

    A project from a colleague names their paths, so a file of the same name in the user's preferences stands in.
    Failing that, the project's copy of some records stands in for the files in `kept`. This may raise Cancelled.
    """
    by_name = {path.name: path for path in preferred.files if os.path.isfile(path)}
    options = options.with_files(lambda paths: (p if os.path.isfile(p) else by_name.get(p.name, p) for p in paths))
    if missing := [path for path in options.files if not os.path.isfile(path)]:
        kinds = {"authority": options.authorities, "reference": options.reference}
        kind = " and ".join(name for name, paths in kinds.items() if not set(missing).isdisjoint(paths))
        outlook = (
            f"the {kind} records that the project has kept are used, and other headings are not matched."
            if set(missing) <= set(kept)
            else "names that they settled may be raised again."
        )
        question = (
            f"These {kind} files are not on this computer: {', '.join(path.name for path in missing)}. Put them "
            f"beside the project, or load them from the Tools menu. Without them, {outlook}"
        )
        if not ask(parent, question, "Run &without them"):
            raise Cancelled
    return options.with_files(lambda paths: dict.fromkeys(p for p in paths if p not in missing or p in kept))


def _differing_names(first: Options, second: Options) -> list[str]:
    def comparable(options: Options, name: str) -> object:
        option = getattr(options, name)
        return set(option) if isinstance(option, tuple) else option

    return [name for name in _RERUN_OPTIONS if comparable(first, name) != comparable(second, name)]


def _describe_value(options: Options, name: str) -> str:
    value = getattr(options, name)
    if name == "jobs":
        return ", ".join(label for job, label in JOB_NAMES.items() if job in value) or "none"
    if name in FILE_OPTIONS:
        return ", ".join(path.name for path in value) or "none"
    return ("yes" if value else "no") if isinstance(value, bool) else str(value) or "as each record says"
