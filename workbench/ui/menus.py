"""This table says which commands each menu holds, and when they are enabled."""

from collections.abc import Mapping

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QMenuBar

_EDIT, _RECORD, _REVIEW, _GO = "&Edit", "Re&cord", "&Review", "&Go"
# Each string is a group of names from the shortcut table. A separator stands between groups.
_MENUS = {
    "&File": (
        "open open_server demo recent",
        "save_as refresh refresh_server export",
        "split merge",
        "encoding purposes project_options preferences",
        "close quit",
    ),
    _EDIT: ("undo redo",),
    _RECORD: ("edit_record edit_positions add_field delete_field", "copy_field paste_fields", "replace"),
    _REVIEW: (
        "accept edit keep reopen toggle_word",
        "accept_in_sight accept_alike keep_alike reopen_alike",
        "accept_filtered keep_filtered reopen_filtered accept_likely",
        "put_aside",
        "look_up look_up_all search_in_browser",
        "promote exclude",
    ),
    _GO: (
        "next_open next_item previous_item next_record previous_record next_doubt previous_doubt",
        "search search_all choose_view group order clear_filters",
    ),
    "&View": (
        "show_review show_overview show_terms show_spot_check show_headings",
        "fold_unchanged tint_proposal",
        "zoom_in zoom_out zoom_reset switch_theme",
    ),
    "&Tools": ("rerun lapsed remembered house_rules", "authorities reference vocabulary dictionaries servers"),
    "&Help": ("guide shortcuts", "diagnostics about"),
}
_PROJECT_COMMANDS = (
    "save_as",
    "export",
    "close",
    "show_review",
    "show_overview",
    "show_terms",
    "show_headings",
    "show_spot_check",
    "rerun",
    "lapsed",
    "refresh",
    "refresh_server",
    "split",
    "merge",
    "encoding",
    "purposes",
    "project_options",
)


class Menus:
    def __init__(self, bar: QMenuBar, actions: Mapping[str, QAction]) -> None:
        self._actions = actions
        self._menus: dict[str, QMenu] = {}
        for title, groups in _MENUS.items():
            menu = self._menus[title] = bar.addMenu(title)
            for group in groups:
                menu.addSeparator()  # Qt hides the first
                menu.addActions([actions[name] for name in group.split()])

    def enable(self, has_project: bool, shows_record: bool) -> None:
        for name in _PROJECT_COMMANDS:
            self._actions[name].setEnabled(has_project)
        self._menus[_EDIT].menuAction().setEnabled(has_project)
        # A key must never decide an item that is out of sight.
        for title in (_RECORD, _REVIEW, _GO):
            self._menus[title].menuAction().setEnabled(shows_record)
