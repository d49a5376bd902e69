"""This table holds every command of the window, with its label and its keys.

A text box claims plain keys before any shortcut sees them, so single letters act only when nothing is being typed.
"""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QWidget


class Shortcut(NamedTuple):
    name: str
    text: str  # for menus and the shortcut sheet
    keys: tuple[str, ...]
    section: str  # its heading on the shortcut sheet
    local: bool = False  # acts only while its widget has the focus, because lists and search boxes use the key too
    repeats: bool = False  # acts again while held down, which a decision must never do


OFFER_KEYS = range(1, 10)
DECIDE, OFFERS = "Decide", "Offers"  # the sections that the shortcut sheet joins

SHORTCUTS = (
    Shortcut("accept", "&Accept", ("A",), DECIDE),
    Shortcut("edit", "&Edit", ("E", "F2"), DECIDE),
    Shortcut("keep", "Keep the o&riginal, or reject", ("R",), DECIDE),
    Shortcut("accept_alike", "Accept all a&like", ("Shift+A",), DECIDE),
    Shortcut("keep_alike", "&Keep or reject all alike", ("Shift+R",), DECIDE),
    Shortcut("accept_in_sight", "Accept the record's open items on the s&creen", ("W",), DECIDE),
    Shortcut("accept_likely", "Accept the likel&y first offers…", ("Shift+Y",), DECIDE),
    Shortcut("reopen", "Take the decision &back", ("U",), DECIDE),
    Shortcut("reopen_alike", "Take back all alike", ("Shift+U",), DECIDE),
    Shortcut("accept_filtered", "Accept all that are &filtered…", ("Ctrl+Shift+A",), DECIDE),
    Shortcut("keep_filtered", "Keep or re&ject all that are filtered…", ("Ctrl+Shift+R",), DECIDE),
    Shortcut("reopen_filtered", "Take back all that are filtered…", ("Ctrl+Shift+U",), DECIDE),
    Shortcut("put_aside", "Put the record a&side…", ("S",), DECIDE),
    Shortcut("undo", "&Undo", ("Ctrl+Z",), DECIDE),
    Shortcut("redo", "&Redo", ("Ctrl+Y", "Ctrl+Shift+Z"), DECIDE),
    Shortcut("confirm", "Accept, or save what you typed", ("Return", "Enter"), DECIDE, local=True),
    Shortcut("confirm_alike", "Accept or save for all alike", ("Shift+Return", "Shift+Enter"), DECIDE, local=True),
    *(Shortcut(f"offer_{key}", f"Try offer {key}", (str(key), f"Alt+{key}"), OFFERS) for key in OFFER_KEYS),
    Shortcut("edit_record", "Edit the whole re&cord…", ("M",), "Edit"),
    Shortcut("edit_positions", "Edit the leader and 008 by &position…", ("Ctrl+B",), "Edit"),
    Shortcut("add_field", "&Add a field…", ("Ins", "Shift+M"), "Edit"),
    Shortcut("delete_field", "&Delete the field", ("Del",), "Edit", local=True),
    Shortcut("copy_field", "Cop&y the field", ("Ctrl+C",), "Edit", local=True),
    Shortcut("paste_fields", "Pa&ste fields…", ("Ctrl+V",), "Edit", local=True),
    Shortcut("replace", "&Find and replace…", ("Ctrl+H",), "Edit"),
    Shortcut("save_edits", "Save the record, or replace all", ("Ctrl+Return", "Ctrl+Enter"), "Record editor"),
    Shortcut("link_880", "Add a linked 880, or go to it", ("Ctrl+8",), "Record editor"),
    Shortcut("delete_line", "Delete the field", ("Ctrl+Shift+K",), "Record editor"),
    Shortcut("line_up", "Move the field up", ("Alt+Up",), "Record editor", repeats=True),
    Shortcut("line_down", "Move the field down", ("Alt+Down",), "Record editor", repeats=True),
    Shortcut("previous_word", "Previous word", ("Left",), "Words", local=True, repeats=True),
    Shortcut("next_word", "Next word", ("Right",), "Words", local=True, repeats=True),
    Shortcut("next_doubt", "Next &doubt, with its readings", ("D",), "Words"),
    Shortcut("previous_doubt", "Previous dou&bt", ("Shift+D",), "Words"),
    Shortcut("toggle_word", "Switch the &word: original or converted", ("Space", "Ctrl+T"), "Words", local=True),
    Shortcut("insert_umlaut", "Type ü", ("Ctrl+U",), "Typing", local=True),
    Shortcut("add_breve", "Turn the last o or u into ŏ or ŭ", ("Ctrl+K",), "Typing", local=True),
    Shortcut("insert_ayn", "Type the ayn (ʻ)", ("Ctrl+'", "Ctrl+L"), "Typing", local=True),
    Shortcut("complete_term", "Take the nearest term", ("Tab",), "Typing", local=True),
    Shortcut("cancel_edit", "Discard the changes", ("Esc",), "Typing", local=True),
    Shortcut("previous_subfield", "Previous subfield", ("Up",), "Move", local=True, repeats=True),
    Shortcut("next_subfield", "Next subfield", ("Down",), "Move", local=True, repeats=True),
    Shortcut("next_open", "Next &open item", ("O",), "Move", repeats=True),
    Shortcut("next_item", "Next &item", ("J",), "Move", repeats=True),
    Shortcut("previous_item", "Previous i&tem", ("K",), "Move", repeats=True),
    Shortcut("next_record", "&Next record or group", ("N",), "Move", repeats=True),
    Shortcut("previous_record", "&Previous record or group", ("P",), "Move", repeats=True),
    Shortcut("search", "&Search", ("/", "Ctrl+F"), "Queue"),
    Shortcut("search_all", "Search &all records", ("Ctrl+Shift+F",), "Queue"),
    Shortcut("choose_view", "&Filter by status", ("F",), "Queue"),
    Shortcut("group", "&Group identical items", ("G",), "Queue"),
    Shortcut("order", "Sort by likelihood, or in ord&er", ("Y",), "Queue"),
    Shortcut("clear_filters", "&Clear the filters", ("Shift+F",), "Queue"),
    Shortcut("divide", "Divide the selected records off a heading", ("V",), "Headings", local=True),
    Shortcut("join", "Join a divided heading again", ("Shift+V",), "Headings", local=True),
    Shortcut("show_records", "Show a heading's records in the queue", ("Q",), "Headings", local=True),
    Shortcut("fold_unchanged", "Fold unc&hanged fields", ("H",), "View"),
    Shortcut("tint_proposal", "Tint syllables in &both columns", ("Shift+H",), "View"),
    Shortcut("show_review", "&Review", ("Ctrl+1",), "View"),
    Shortcut("show_overview", "&Overview", ("Ctrl+2",), "View"),
    Shortcut("show_terms", "&Terms", ("T", "Ctrl+3"), "View"),
    Shortcut("show_spot_check", "Spot &check", ("C", "Ctrl+4"), "View"),
    Shortcut("show_headings", "Headin&gs", ("I", "Ctrl+5"), "View"),
    Shortcut("zoom_in", "Zoom &in", ("Ctrl++", "Ctrl+="), "View", repeats=True),
    Shortcut("zoom_out", "Zoom o&ut", ("Ctrl+-",), "View", repeats=True),
    Shortcut("zoom_reset", "&Actual size", ("Ctrl+0",), "View"),
    Shortcut("switch_theme", "Light or &dark", ("Ctrl+Shift+L",), "View"),
    Shortcut("shortcuts", "&Keyboard shortcuts", ("?", "F1"), "View"),
    Shortcut("guide", "&Manual", ("Shift+F1",), "View"),
    Shortcut("open", "&Open…", ("Ctrl+O",), "File"),
    Shortcut("open_server", "Open from &a server…", ("Ctrl+Shift+O",), "File"),
    Shortcut("demo", "Open the &demo batch", (), "File"),
    Shortcut("save_as", "&Save the project as…", ("Ctrl+S",), "File"),
    Shortcut("refresh", "Re&fresh from the catalog…", ("Ctrl+F5",), "File"),
    Shortcut("refresh_server", "Refres&h from a server…", ("Ctrl+Shift+F5",), "File"),
    Shortcut("export", "&Export…", ("Ctrl+E",), "File"),
    Shortcut("purposes", "&What this batch is for…", (), "File"),
    Shortcut("project_options", "Options of this pro&ject…", (), "File"),
    Shortcut("encoding", "Read again in another e&ncoding…", (), "File"),
    Shortcut("split", "Split among re&viewers…", (), "File"),
    Shortcut("merge", "&Merge reviewers' parts…", (), "File"),
    Shortcut("preferences", "&Preferences…", ("Ctrl+,",), "File"),
    Shortcut("close", "&Close", ("Ctrl+W",), "File"),
    Shortcut("quit", "&Quit", ("Ctrl+Q",), "File"),
    Shortcut("look_up", "Look u&p the record and its heading", ("L",), "Tools"),
    Shortcut("look_up_all", "Look up all &open records…", ("Shift+L",), "Tools"),
    Shortcut("search_in_browser", "Searc&h in the browser", ("B",), "Tools"),
    Shortcut("promote", "Add to the local &dictionary", ("Ctrl+D",), "Tools"),
    Shortcut("exclude", "Add to the e&xclusion list", ("Ctrl+Shift+D",), "Tools"),
    Shortcut("rerun", "&Run the rules again", ("F5",), "Tools"),
    Shortcut("lapsed", "Decisions that no &longer apply…", (), "Tools"),
    Shortcut("remembered", "Remembered &overrides…", ("Ctrl+R",), "Tools"),
    Shortcut("house_rules", "&House rules…", (), "Tools"),
    Shortcut("authorities", "Load &authority files…", (), "Tools"),
    Shortcut("reference", "Load re&ference files, already in pinyin…", (), "Tools"),
    Shortcut("vocabulary", "Import a &vocabulary…", (), "Tools"),
    Shortcut("dictionaries", "Show the &dictionaries folder", (), "Tools"),
    Shortcut("servers", "&Servers…", (), "Tools"),
    Shortcut("diagnostics", "Copy &diagnostics…", (), "Tools"),
    Shortcut("about", "&About", (), "Tools"),
)
_BY_NAME = {shortcut.name: shortcut for shortcut in SHORTCUTS}


def make_action(name: str, widget: QWidget, slot: Callable[[], object]) -> QAction:
    """Create the table's action of that name, and add it to `widget` so that its keys work."""
    shortcut = _BY_NAME[name]
    action = QAction(shortcut.text, widget)
    action.setObjectName(name)
    action.setShortcuts([QKeySequence(key) for key in shortcut.keys])
    action.setAutoRepeat(shortcut.repeats)
    if shortcut.local:
        action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
    action.triggered.connect(slot)
    widget.addAction(action)
    return action


def key_text(name: str, index: int = 0) -> str:
    """Return a command's first key, or the one at `index`, as this platform writes it."""
    return key_name(_BY_NAME[name].keys[index])


def key_name(key: str) -> str:
    return QKeySequence(key).toString(QKeySequence.SequenceFormat.NativeText).replace("Return", "Enter")
