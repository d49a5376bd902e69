"""This module holds what belongs to the person at the window, whatever project is open."""

import os
import threading
import time
from contextlib import suppress
from pathlib import Path

from workbench.errors import WorkbenchError
from workbench.options import Options
from workbench.proposal import Proposal
from workbench.review.learning.overrides import RememberedOverrides
from workbench.review.project.working_copies import working_copies
from workbench.settings import Settings, read_settings, write_settings
from workbench.tables import Dictionaries

_FILE_CHECK_SECONDS = 0.3


class User:
    """A user has settings, dictionaries and remembered overrides.

    If one of their files is damaged or from a newer release, that is noted in `problems`. The window then works without
    the file, and never overwrites it.
    """

    def __init__(self, home: Path) -> None:
        self.home = home
        self.dictionaries = Dictionaries(home)
        self.problems: list[str] = []
        self.remembered: RememberedOverrides | None = None
        self.settings, self._may_save = Settings(), False
        with suppress(OSError):  # the first code that needs the folder reports the problem
            home.mkdir(parents=True, exist_ok=True)
        try:
            self.problems += self.dictionaries.unused_table_warnings()
        except OSError as error:
            self.problems.append(f"{error.filename} cannot be read: {error.strerror}.")
        try:
            self.settings, self._may_save = read_settings(home), True
        except WorkbenchError as error:
            self.problems.append(f"{error} Until it is mended or removed, preferences are not kept.")
        try:
            self.remembered = RememberedOverrides(home)
        except WorkbenchError as error:
            self.problems.append(f"{error} Until it is mended or removed, overrides are not remembered.")

    @property
    def options(self) -> Options:
        return self.settings.options(self.home)

    def remembered_offers(self, proposal: Proposal) -> list[str]:
        return self.remembered.offers(proposal, self.dictionaries) if self.remembered else []

    def recent_projects(self) -> list[Path]:
        """Return the recent projects, except those known to be gone. A slow file server is not waited for."""
        paths = dict.fromkeys([*map(Path, self.settings.recent), *working_copies(self.home)], True)

        def check_file(path: Path) -> None:
            paths[path] = os.path.isfile(path)

        threads = [threading.Thread(target=check_file, args=[path], daemon=True) for path in paths]
        for thread in threads:
            thread.start()
        deadline = time.monotonic() + _FILE_CHECK_SECONDS
        for thread in threads:
            thread.join(max(deadline - time.monotonic(), 0))
        return [path for path, may_exist in paths.items() if may_exist]

    def save_settings(self) -> None:
        if self._may_save:
            write_settings(self.settings, self.home)
