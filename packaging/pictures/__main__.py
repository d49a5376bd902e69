"""This command writes every picture of the manual. It needs no screen, and leaves the user's own files alone."""

import argparse
import json
import os
import shutil
import sys
from collections.abc import Sequence
from contextlib import ExitStack, chdir
from datetime import date
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

from PySide6.QtCore import QDate
from PySide6.QtGui import QFont, QFontDatabase
from PySide6.QtWidgets import QApplication

from pictures.scenes import SCENES
from pictures.steps import Step, Walk
from workbench.errors import WorkbenchError
from workbench.folders import shipped_folder
from workbench.review.browse.spot_check import draw_sample
from workbench.settings import Settings
from workbench.ui.main_window import MainWindow
from workbench.ui.user import User

_FONTS = ("DejaVu Sans", "Noto Sans CJK SC")
_SCREEN = {"name": "manual", "width": 1280, "height": 860, "logicalDpi": 96, "logicalBaseDpi": 96}
_WINDOW_SIZE = 1180, 740
_HOME = Path("marc-workbench")
_DAY = date(2026, 1, 2)


def main() -> int:
    parser = argparse.ArgumentParser(prog="run.py pictures", description=__doc__)
    parser.add_argument("--folder", type=Path, default=shipped_folder("docs") / "pictures", help="where they go")
    folder = parser.parse_args().folder.absolute()
    try:
        make_pictures(list(SCENES.values()), folder)
    except WorkbenchError as error:
        print(f"No picture was changed. {error}", file=sys.stderr)
        return 2
    print(f"The pictures are in {folder}. Look at them before you commit them.")
    return 0


def make_pictures(scenes: Sequence[Sequence[Step]], folder: Path) -> None:
    # The window works in a folder of its own, by relative names, so that no picture shows a path of this computer.
    with TemporaryDirectory() as scratch, chdir(scratch), _same_on_every_run():
        _start_qt()
        for steps in scenes:
            _play(steps)
        folder.mkdir(parents=True, exist_ok=True)
        for picture in Path().glob("*.png"):
            shutil.copyfile(picture, folder / picture.name)


def _same_on_every_run() -> ExitStack:
    """Fix today's date and the draw of a spot check, which would otherwise change the pictures at each run."""
    stack = ExitStack()
    for module in ("workbench.options", "workbench.review.browse.spot_check"):
        stack.enter_context(patch(f"{module}.date", wraps=date)).today.return_value = _DAY
    qt_date = stack.enter_context(patch("workbench.ui.dialogs.export.QDate"))
    qt_date.currentDate.return_value = QDate(_DAY.year, _DAY.month, _DAY.day)
    stack.enter_context(patch("workbench.ui.pages.spot_check.draw_sample", partial(draw_sample, seed=1)))
    return stack


def _start_qt() -> None:
    Path("screen.json").write_text(json.dumps({"screens": [_SCREEN]}), encoding="utf-8")
    os.environ["QT_QPA_PLATFORM"] = "offscreen:configfile=screen.json"
    os.environ["QT_LOGGING_RULES"] = "default.warning=false"  # without a screen, Qt warns of each dialog's size
    QApplication([]).setCursorFlashTime(0)
    if missing := [font for font in _FONTS if not QFontDatabase.hasFamily(font)]:
        raise WorkbenchError(
            f"The pictures need the font {missing[0]}. On Debian, install fonts-dejavu-core and fonts-noto-cjk."
        )
    font = QFont(_FONTS[0], 9)
    font.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)  # coloured fringes would show in a scaled picture
    QApplication.setFont(font)


def _play(steps: Sequence[Step]) -> None:
    user = User(_HOME)
    user.settings = Settings(reviewer="Cataloger", theme="light", folder=".", export_folder=".", queue_width=320)
    window = MainWindow(user)
    window.showNormal()
    window.resize(*_WINDOW_SIZE)
    try:
        Walk(window, steps).run()
    finally:
        for pane in window.workspace.panes:
            pane.discard_edit()
        window.close()
    shutil.rmtree(_HOME)


if __name__ == "__main__":
    sys.exit(main())
