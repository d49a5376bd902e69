"""Which command stands in which menu, and when each menu can be used."""

from collections.abc import Mapping

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QMenuBar

# Names from the shortcut table, in the groups that separators part.
_MENUS = {
    "&File": (
        "open demo recent",
        "save_as export",
        "split merge",
        "encoding project_options preferences",
        "close quit",
    ),
    "&Edit": ("undo redo",),
    "Re&cord": ("edit_record edit_positions add_field delete_field", "copy_field paste_fields", "replace"),
    "&Review": (
        "accept edit keep reopen toggle_word",
        "accept_alike keep_alike reopen_alike",
        "accept_filtered keep_filtered reopen_filtered",
        "put_aside",
        "promote exclude",
    ),
    "&Go": (
        "next_open next_item previous_item next_record previous_record next_doubt",
        "search search_all choose_view group clear_filters",
        "hide_unchanged",
    ),
    "&View": ("show_review show_overview show_terms show_spot_check", "zoom_in zoom_out zoom_reset switch_theme"),
    "&Tools": ("rerun lapsed remembered house_rules", "authorities vocabulary dictionaries"),
    "&Help": ("guide shortcuts", "diagnostics about"),
}
_ON_THE_RECORD = ("Re&cord", "&Review", "&Go")
_NEED_A_PROJECT = (
    "save_as",
    "export",
    "close",
    "show_review",
    "show_overview",
    "show_terms",
    "show_spot_check",
    "rerun",
    "lapsed",
    "split",
    "merge",
    "encoding",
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
        for name in _NEED_A_PROJECT:
            self._actions[name].setEnabled(has_project)
        self._menus["&Edit"].menuAction().setEnabled(has_project)
        # A key must never decide an item that is out of sight.
        for title in _ON_THE_RECORD:
            self._menus[title].menuAction().setEnabled(shows_record)
