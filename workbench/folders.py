"""This module says where the shipped files and the user's own are kept."""

import os
import stat
from functools import cache
from pathlib import Path

from platformdirs import user_data_path

HOME_VARIABLE = "MARC_WORKBENCH_HOME"


@cache
def shipped_folder(folder: str) -> Path:
    """Return a folder such as `dictionaries`, which is in the installed package or beside it in a checkout."""
    package = Path(__file__).parent
    return package / folder if (package / folder).is_dir() else package.parent / folder


def is_file(path: Path) -> bool:
    """Return whether a file is there. Unlike `Path.is_file` since Python 3.14, raise an error if it cannot be told."""
    try:
        return stat.S_ISREG(path.stat().st_mode)
    except (FileNotFoundError, NotADirectoryError):
        return False


def user_folder() -> Path:
    """Return the data folder, with the user's settings, dictionaries, vocabularies, authority indexes and overrides."""
    return Path(os.environ.get(HOME_VARIABLE) or user_data_path("marc-workbench", appauthor=False))


def log_file() -> Path:
    return user_folder() / "marc-workbench.log"
