from PySide6.QtCore import QSize, QUrl
from PySide6.QtGui import QScreen, QTextDocument
from PySide6.QtWidgets import QApplication


def test_help_opens_the_manual_and_its_links_lead_to_other_folders_and_back(reviewer):
    reviewer.key("Shift+F1")
    guide = reviewer.window.guide
    reviewer.qtbot.waitUntil(lambda: QApplication.focusWidget() is guide.page)
    assert guide.windowTitle() == "The MARC Workbench manual"
    assert "## " not in guide.page.toPlainText()
    reviewer.key("Tab")
    reviewer.key("Return")
    assert guide.windowTitle() == "Install MARC Workbench"
    guide.page.anchorClicked.emit(QUrl("../reference/window.md#exporting"))
    assert guide.page.textCursor().block().text() == "Exporting"
    guide.page.anchorClicked.emit(QUrl("#keys"))
    assert guide.page.textCursor().block().text() == "Keys"
    reviewer.key("Alt+B")
    assert guide.windowTitle() == "Install MARC Workbench"
    reviewer.key("Esc")
    assert not guide.isVisible()


def test_a_wide_picture_shrinks_with_the_manuals_window(reviewer):
    guide = reviewer.window.guide
    guide.open_at("README.md")
    guide.page.anchorClicked.emit(QUrl("guides/first-steps.md"))
    for width in (guide.width(), 500, 700):
        guide.resize(width, guide.height())
        QApplication.processEvents()
        picture = guide.page.document().resource(QTextDocument.ResourceType.ImageResource, "../pictures/window.png")
        assert width - 150 < picture.deviceIndependentSize().width() < width
        assert guide.page.horizontalScrollBar().maximum() == 0


def test_a_key_pressed_in_the_guide_decides_nothing(reviewer, batch):
    reviewer.open(batch)
    reviewer.key("Shift+F1")
    reviewer.qtbot.waitUntil(lambda: QApplication.focusWidget() is reviewer.window.guide.page)
    reviewer.press("A", "R", "Esc")
    assert reviewer.progress.startswith("4 open")


def test_the_key_sheet_fits_a_small_screen(reviewer, monkeypatch):
    monkeypatch.setattr(QScreen, "availableSize", lambda _: QSize(1024, 600))
    seen = []

    def measure(sheet):
        seen.extend([sheet.width() <= 1024, sheet.height() <= 560, sheet.area.horizontalScrollBar().maximum()])
        sheet.reject()

    reviewer.press("?", then=[measure])
    assert seen == [True, True, 0]
