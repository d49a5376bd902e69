"""A scene is what a cataloger does for one guide of the manual, with its pictures. Each starts with a new user."""

from PySide6.QtWidgets import QWidget

from pictures.steps import Choose, Click, NameFile, Picture, Resize, Step, Type, press
from workbench.ui.main_window import MainWindow


def _record(window: MainWindow) -> QWidget:
    return window.review.pane


def _question(window: MainWindow) -> QWidget:
    return window.review.pane.panel


def _find(text: str) -> list[Step]:
    """Return the steps that search all records for some text."""
    return [*press("Shift+F /"), Type(text), *press("Return Ctrl+Shift+F")]


_OPEN_DEMO: list[Step] = [Choose("demo"), *press("Return")]

SCENES: dict[str, list[Step]] = {
    "first-steps": [
        Choose("demo"),
        Picture("purposes", "What is this batch for?"),
        *press("Return"),
        Picture("window", "po can be bai or bo"),
        *press("A"),
        Picture("alike", "Wade-Giles stands among other words", _question),
        *press("Shift+A A A A A A A A A A A A Ctrl+E"),
        Type("XxU"),
        Click("Web page"),
        Picture("export", "Still open"),
    ],
    "convert-wade-giles": [
        *_OPEN_DEMO,
        *press("D"),
        Picture("syllables", "po can be bai or bo", _question),
        *press("Esc Shift+Y"),
        Type("80"),
        Picture("likely", "Errors to expect"),
        *press("Esc"),
        Resize(1180, 580),
        *press("Ctrl+2"),
        Picture("overview", "32 records"),
        *press("I"),
        Picture("headings", "Titles with Li, Po"),
    ],
    "clean-up": [
        Choose("demo"),
        Click("Clean up"),
        *press("Return"),
        Resize(1180, 530),
        *_find("shi ji xuan"),
        Picture("marked-r", "987 $f names this subfield", _record),
        *_find("ben cao"),
        *press("J"),
        Picture("old-damage", "Old damage", _record),
    ],
    "parallel-fields": [
        Choose("demo"),
        Click("Romanize"),
        *press("Return"),
        Resize(1180, 690),
        *_find("li shi yan jiu"),
        *press("J"),
        Picture("cjk-check", "no spaces between them", _record),
        *_find("booksellers"),
        *press("J"),
        Picture("romanize", "This 245 is in characters only", _record),
    ],
    "music": [
        *_OPEN_DEMO,
        Resize(1180, 660),
        *_find("arpeggione"),
        Picture("music-question", "not a recognized instrument", _record),
        Resize(1180, 530),
        *press("T /"),
        Type("655"),
        *press("Return"),
        Picture("terms", "sources of 655"),
        *press("/ Ctrl+A"),
        Type("art music"),
        *press("Return R"),
        Picture("reject-term", "Reject 655 Art music"),
    ],
    "correct-records": [
        *_OPEN_DEMO,
        *_find("arpeggione"),
        *press("M"),
        Resize(1060, 480),
        *press("Home Ctrl+Shift+K Return"),
        Type("650 #0 $a Sonatas (Arpeggione and piano) $v Scores and parts."),
        Picture("record-editor", "As it would be exported"),
        *press("Ctrl+Return Ctrl+H"),
        Resize(1000, 400),
        Type("ill."),
        *press("Tab"),
        Type("illustrations"),
        *press("Return"),
        Picture("replace", "would change"),
    ],
    "spot-check": [
        *_OPEN_DEMO,
        Resize(900, 530),
        *press("C Return"),
        Type("40"),
        Picture("draw-sample", "40 of"),
        *press("Return" + " A" * 40 + " C"),
        Picture("spot-check", "in 40 checked"),
    ],
    "teams": [
        *_OPEN_DEMO,
        *press("Ctrl+S"),
        NameFile("batch"),
        Choose("split"),
        *press("Tab Tab Ctrl+A"),
        Type("parts"),
        Picture("split", "Each part is a project"),
    ],
    # The first export stands in for the catalog, in which a colleague has chosen the other reading.
    "catalog": [
        *_OPEN_DEMO,
        Resize(1180, 600),
        *press("1 A Ctrl+E Return Return Ctrl+Z A Ctrl+F5"),
        NameFile("demo-reviewed.mrc"),
        Picture("refresh", "take the place of the project's"),
        *press("Return Return"),
        Picture("conflict", "Changed in the catalog", _record),
        Choose("servers"),
        Click("Add"),
        Picture("server", "SRU address"),
    ],
    "own-data": [
        *_OPEN_DEMO,
        *_find("arpeggione"),
        *press("A Ctrl+D"),
        Picture("add-to-dictionary", "arpeggione"),
        *press("Esc"),
        Choose("preferences"),
        Picture("preferences", "Reference files"),
    ],
}
