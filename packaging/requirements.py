"""This script prints what the product and its tests need, as a requirements file for pip.

With --lowest, each of the product's dependencies is pinned to the lowest version that pyproject.toml allows.
"""

import argparse
import re
import tomllib
from pathlib import Path

PYPROJECT = Path(__file__).resolve().parents[1] / "pyproject.toml"


def requirements(lowest: bool) -> list[str]:
    project = tomllib.loads(PYPROJECT.read_text(encoding="utf-8"))["project"]
    needs = [re.sub(r">=([\w.]+).*", r"==\1", line) if lowest else line for line in project["dependencies"]]
    return [*needs, *project["optional-dependencies"]["test"]]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Print what the product and its tests need.")
    parser.add_argument("--lowest", action="store_true", help="the lowest versions that are allowed")
    print(*requirements(parser.parse_args().lowest), sep="\n")
