"""What belongs to the person at the window, whatever project is open."""

from contextlib import suppress
from pathlib import Path

from workbench.errors import WorkbenchError
from workbench.review.learning.remembered import Remembered
from workbench.settings import Settings, read_settings, write_settings
from workbench.tables import Dictionaries


class User:
    """A stored file that is damaged or newer is done without, and never written over."""

    def __init__(self, home: Path) -> None:
        self.home = home
        self.dictionaries = Dictionaries(home)
        self.problems = self.dictionaries.strays()
        self.remembered: Remembered | None = None
        self.settings, self._may_save = Settings(), False
        with suppress(OSError):  # whatever first needs the folder says what is wrong
            home.mkdir(parents=True, exist_ok=True)
        try:
            self.settings, self._may_save = read_settings(home), True
        except WorkbenchError as error:
            self.problems.append(f"{error} Until it is mended or removed, preferences are not kept.")
        try:
            self.remembered = Remembered(home)
        except WorkbenchError as error:
            self.problems.append(f"{error} Until it is mended or removed, overrides are not remembered.")

    def save_settings(self) -> None:
        if self._may_save:
            write_settings(self.settings, self.home)
