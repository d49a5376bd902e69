"""Where the shipped files and the user's own are kept."""

import os
from functools import cache
from pathlib import Path

from platformdirs import user_data_path

HOME_VARIABLE = "MARC_WORKBENCH_HOME"


@cache
def shipped(folder: str) -> Path:
    """`dictionaries`, `docs` or `resources`: inside the package once installed, beside it in a checkout."""
    package = Path(__file__).parent
    return package / folder if (package / folder).is_dir() else package.parent / folder


def user_folder() -> Path:
    """Holds settings, local dictionaries, imported vocabularies, authority indexes and remembered overrides."""
    return Path(os.environ.get(HOME_VARIABLE) or user_data_path("marc-workbench", appauthor=False))


def log_file() -> Path:
    return user_folder() / "marc-workbench.log"
