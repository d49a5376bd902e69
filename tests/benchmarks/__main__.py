"""Measures speed, memory and the window's responsiveness, on catalogs that it makes, or speed on real records."""

import argparse
import compileall
import os
import platform
import tempfile
from pathlib import Path

from tests.support import ROOT
from workbench.folders import HOME_VARIABLE

PARTS = ("speed", "memory", "length", "window")


def main():
    parser = argparse.ArgumentParser(prog="run.py benchmark", description=__doc__)
    parser.add_argument("--only", action="append", choices=PARTS)
    parser.add_argument("--scale", type=float, default=1.0, help="a share of the usual number of records")
    parser.add_argument("--records", type=Path, metavar="FOLDER", help="time only `convert`, on its .mrc files")
    asked = parser.parse_args()
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    compileall.compile_dir(ROOT / "workbench", quiet=1)  # as an installation would
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    os.environ.setdefault("QT_LOGGING_RULES", "default.warning=false")  # the offscreen platform's chatter
    from tests.benchmarks import converting, long_fields, window

    if asked.records:
        with tempfile.TemporaryDirectory() as folder:
            os.environ[HOME_VARIABLE] = folder
            converting.speed_on_real_records(Path(folder), asked.records)
        return
    measures = converting.speed, converting.memory, long_fields.growth, window.responsiveness
    for part, measure in zip(PARTS, measures, strict=True):
        if part in (asked.only or PARTS):
            with tempfile.TemporaryDirectory() as folder:
                os.environ[HOME_VARIABLE] = folder
                print(f"\n## {part}\n")
                measure(Path(folder), asked.scale)


if __name__ == "__main__":
    main()
