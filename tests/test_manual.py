"""The manual's links lead somewhere, and the keys, labels and options that it names are the program's."""

import ast
import re
from pathlib import Path

import pytest

from pictures.scenes import SCENES
from pictures.steps import Picture
from tests.support import ROOT
from workbench.cli import main
from workbench.ui.dialogs.guide import heading_anchor
from workbench.ui.main_window import MainWindow
from workbench.ui.shortcuts import SHORTCUTS
from workbench.ui.user import User

DOCS = ROOT / "docs"
PAGES = {path: path.read_text("utf-8") for path in [ROOT / "README.md", *DOCS.rglob("*.md")]}
LINKS = [
    (page, (page.parent / target).resolve() if target else page, anchor)
    for page, text in PAGES.items()
    for target, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", text)
]
IN_BOLD = {
    " ".join(words.split())
    for page, text in PAGES.items()
    if page.parent != DOCS and page.parent != ROOT
    for words in re.findall(r"\*\*([^*]+)\*\*", text)
}
KEY_NAMES = {"←": "Left", "→": "Right", "↑": "Up", "↓": "Down"}
KEY = re.compile(r"((Ctrl|Shift|Alt)\+)*(.|F\d+|Enter|Esc|Tab|Space|Del|Ins)")


def anchors(page):
    return {"", *map(heading_anchor, re.findall(r"^#+ (.*)", PAGES.get(page, ""), re.MULTILINE))}


def label(text):
    return text.replace("&", "").rstrip("…:")


def test_every_link_leads_to_a_file_and_a_heading():
    assert len(LINKS) > len(PAGES)
    assert [link for link in LINKS if not link[1].is_file() or link[2] not in anchors(link[1])] == []


def test_the_manual_links_to_nothing_that_is_not_installed_with_it():
    assert [(page, target) for page, target, _ in LINKS if DOCS in page.parents and DOCS not in target.parents] == []


def test_the_contents_list_every_page():
    listed = {target for page, target, _ in LINKS if page == DOCS / "README.md"}
    assert set(PAGES) - listed == {ROOT / "README.md", DOCS / "README.md"}


def test_the_pictures_are_those_that_the_command_makes_and_each_is_shown_with_a_description():
    made = {f"{step.name}.png" for steps in SCENES.values() for step in steps if isinstance(step, Picture)}
    shown = [found for text in PAGES.values() for found in re.findall(r"!\[([^\]]*)\]\(([^)]*)\)", text)]
    assert {path.name for path in DOCS.rglob("*.png")} == made == {Path(path).name for _, path in shown}
    assert all(description for description, _ in shown)


def test_the_keys_in_bold_are_the_windows():
    named = {"".join(KEY_NAMES.get(sign, sign) for sign in words) for words in IN_BOLD if KEY.fullmatch(words)}
    assert "Ctrl+E" in named
    assert named - {key for shortcut in SHORTCUTS for key in shortcut.keys} == {"Shift+Down"}  # every list has that


def test_the_menu_items_in_bold_are_in_those_menus(qtbot, home):
    window = MainWindow(User(home))
    qtbot.addWidget(window)
    items = {
        f"{label(menu.text())} > {label(item.text())}"
        for menu in window.menuBar().actions()
        for item in menu.menu().actions()
    }
    named = {words for words in IN_BOLD if " > " in words}
    assert named
    assert named - items == set()


def test_the_labels_in_bold_begin_some_text_of_the_program():
    texts = {
        label(node.value)
        for path in (ROOT / "workbench").rglob("*.py")
        if {"ui", "review", "options.py"} & set(path.parts)
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Constant) and isinstance(node.value, str)
    }
    named = {words for words in IN_BOLD if " > " not in words and not KEY.fullmatch(words)}
    assert named
    assert [words for words in named if not any(text.startswith(words) for text in texts)] == []


@pytest.mark.parametrize("command", ["convert", "fetch", "project export", "project refresh", "project split"])
def test_every_option_is_documented(command, capsys):
    with pytest.raises(SystemExit):
        main([*command.split(), "--help"])
    options = set(re.findall(r"--[\w-]*\w", capsys.readouterr().out.partition("options:")[2]))
    assert len(options) > 1
    assert options - set(re.findall(r"--[\w-]+", PAGES[DOCS / "reference/command-line-and-api.md"])) == set()
