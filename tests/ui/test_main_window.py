from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractItemView, QApplication, QComboBox, QLabel, QLineEdit, QMenu

from tests import samples
from tests.support import make_record, write_records
from workbench.folders import log_file
from workbench.log import LogSetup, logging_to
from workbench.options import Options
from workbench.review.browse.filters import View
from workbench.settings import read_settings, settings_path
from workbench.ui.shortcuts import SHORTCUTS


def test_the_overview_counts_by_reason_and_a_click_filters_the_queue(reviewer, tmp_path):
    reviewer.open(
        write_records(tmp_path / "in.mrc", samples.pure(), samples.mixed(), samples.english(), samples.DAMAGED)
    )
    reviewer.press("Ctrl+2")
    overview = reviewer.window.overview
    chart, unreadable = overview.breakdowns[2], overview.unreadable
    bars = [overview.totals.topLevelItem(n) for n in range(4)]
    assert [bar.text(0) + bar.text(1) for bar in bars] == ["To review1", "Converted1", "Untouched1", "Unreadable1"]
    reviewer.click(chart.viewport(), chart.visualItemRect(chart.topLevelItem(0)).center())
    reviewer.settle()
    assert (reviewer.page.isVisible(), reviewer.page.queue.filter.view, reviewer.number) == (
        True,
        View.UNTOUCHED,
        "english",
    )
    reviewer.press("Ctrl+2")
    cause = unreadable.model().index(0, 1).data()
    unreadable.setFocus()
    reviewer.press("Return")
    assert "record 4" in reviewer.pane.message.text()
    assert cause in reviewer.pane.message.text()


def test_preferences_change_the_rules_and_are_kept(reviewer, batch):
    def music_only(dialog):
        dialog.jobs["pinyin"].setFocus()
        reviewer.key("Space")
        reviewer.key("Return")

    reviewer.open(batch)
    reviewer.press("Ctrl+,", then=[music_only, "Return"])
    assert reviewer.progress.startswith("Nothing open in 7 records")
    reviewer.quit()
    reviewer.start()
    assert reviewer.window.user.settings.jobs == ["music", "cjk"]


def test_preferences_offer_each_kind_of_option(reviewer, home):
    def choose(dialog):
        for name, key in ("marks", "End"), ("romanize", "Space"):
            dialog.offered[name].setFocus()
            reviewer.key(key)
        dialog.offered["encoding"].setFocus()
        reviewer.type("big5")
        reviewer.key("Return")

    reviewer.press("Ctrl+,", then=[choose])
    assert read_settings(home).options(None) == Options(marks="mixed", romanize=True, encoding="big5")


def test_preferences_refuse_an_unknown_encoding(reviewer):
    def mistype(dialog):
        dialog.offered["encoding"].setText("klingon")
        reviewer.key("Return")
        dialog.reject()

    reviewer.press("Ctrl+,", then=[mistype, "Return"])
    assert ("klingon" in reviewer.told[-1], reviewer.window.user.settings.offered["encoding"]) == (True, "")


def test_diagnostics_hold_a_faults_record_text_only_when_asked(reviewer):
    def fail(_):
        raise KeyError(samples.MIXED)

    with logging_to(LogSetup(log_file())):
        reviewer.window.commands["zoom_reset"].triggered.connect(fail)
        reviewer.press("Ctrl+0", then=["Return"])
    copied = []
    for answer in "Return", "Alt+I":
        reviewer.choose("diagnostics", then=[answer])
        copied.append(QApplication.clipboard().text())
    assert ["KeyError" in text and "in fail" in text for text in copied] == [True, True]
    assert [samples.MIXED in text for text in copied] == [False, True]


def test_theme_zoom_and_size_are_kept(reviewer, batch):
    reviewer.open(batch)
    height = reviewer.page.list.rowHeight(0)
    reviewer.window.showNormal()
    reviewer.window.resize(780, 560)
    reviewer.press("Ctrl+Shift+L", "Ctrl+=", "Ctrl+=")
    size = reviewer.window.size()
    reviewer.quit()
    reviewer.start()
    reviewer.open(batch)
    assert (reviewer.window.theme.is_dark, reviewer.window.height()) == (True, size.height())
    assert reviewer.page.list.rowHeight(0) > height


def test_newer_settings_are_left_as_they_are(reviewer, batch, home):
    reviewer.quit()
    settings_path(home).write_bytes(b'{"format_version": 9}')
    reviewer.start()
    reviewer.open(batch)
    assert "newer" in reviewer.window.user.problems[0]
    assert settings_path(home).read_bytes() == b'{"format_version": 9}'


def test_the_shortcut_sheet_and_the_menus_hold_every_command(reviewer):
    shown = set()
    reviewer.press(
        "F1", then=[lambda sheet: (shown.update(label.text() for label in sheet.findChildren(QLabel)), sheet.reject())]
    )
    listed = [shortcut for shortcut in SHORTCUTS if shortcut.section != "Offers"]
    assert {shortcut.text.replace("&", "").rstrip("…") for shortcut in listed if shortcut.keys} <= shown
    in_menus = {action.objectName() for menu in reviewer.window.findChildren(QMenu) for action in menu.actions()}
    of_the_window = [shortcut for shortcut in listed if shortcut.section != "Record editor"]  # a dialog has no menus
    assert {shortcut.name for shortcut in of_the_window if not shortcut.local} <= in_menus


def test_controls_have_accessible_names_and_record_text_is_never_markup(reviewer, tmp_path):
    reviewer.open(write_records(tmp_path / "in.mrc", make_record("001 <i>1", "245 10 $a <b>Tʻang</b> shih hsüan.")))
    controls = [c for kind in (QLineEdit, QComboBox, QAbstractItemView) for c in reviewer.window.findChildren(kind)]
    assert [c for c in controls if c.isVisible() and not c.accessibleName()] == []
    marked_up = [label for label in reviewer.window.findChildren(QLabel) if "<" in label.text()]
    assert {label.textFormat() for label in marked_up} == {Qt.TextFormat.PlainText}
    assert "&lt;b&gt;" in reviewer.page.list.lines.index(0, 0).data(Qt.ItemDataRole.ToolTipRole)
