"""This script tries an installed or frozen marc-workbench: `convert`, a round trip with a catalog, and the window.

python3 packaging/check_install.py PATH/TO/marc-workbench
"""

import argparse
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from sru_stand_in import serving

DEMO = Path(__file__).resolve().parents[1] / "resources" / "demo.mrk"
# An input of this size makes `convert` start its process pool.
LARGE_BYTES = 4_000_000
DATE = ("--date", "20010101")
# These results need the pinyin dictionaries, the readings of 880 characters and the music dictionaries.
EXPECTED = ("$aHong lou meng /", "$aShaanxi Sheng (China)", "$acello$n1$apiano$n1")
KOREAN = "ongsŏ"  # the end of the demo's series in hancha, which needs the Korean dictionaries
PROJECT = "round trip.marcproj"
RECORD_END = b"\x1d"

# A program runs marc-workbench with the given arguments in the test folder, and requires that it succeed.
Program = Callable[..., object]


def run(command: list[str], folder: Path, *arguments: str) -> None:
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    # An empty cache makes the program read the data files of other packages, which a build may have left out.
    environment |= {"MARC_WORKBENCH_HOME": str(folder / "home"), "MARC_WORKBENCH_CACHE": str(folder / "cache")}
    environment["no_proxy"] = "*"  # the only server is the stand-in
    print(Path(command[-1]).name, *arguments, flush=True)
    result = subprocess.run([*command, *arguments], cwd=folder, env=environment, capture_output=True, timeout=600)
    require(result.returncode == 0, f"it exited with {result.returncode}\n{result.stderr.decode(errors='replace')}")


def require(condition: object, message: str) -> None:
    if not condition:
        sys.exit(f"The installation does not work: {message}")


def check_convert(program: Program, folder: Path) -> None:
    demo = DEMO.read_bytes()
    (folder / "small.mrk").write_bytes(demo)
    program("convert", "small.mrk", "-o", "out.mrk", "--report", "report.html", *DATE)
    converted = (folder / "out.mrk").read_text(encoding="utf-8")
    for text in EXPECTED:
        require(text in converted, f"the converted demo batch lacks {text}")
    require("lou meng" in (folder / "report.html").read_text(encoding="utf-8"), "the report lacks the changes")
    program("convert", "small.mrk", "-o", "romanized.mrk", "--romanize", "--report", "romanized.html", *DATE)
    require(KOREAN in (folder / "romanized.html").read_text(encoding="utf-8"), "hancha are not romanized")
    copies = LARGE_BYTES // len(demo)
    (folder / "large.mrk").write_bytes((demo + b"\n") * copies)
    program("convert", "small.mrk", "-o", "small.mrc", "--jobs", "1", *DATE)
    program("convert", "large.mrk", "-o", "large.mrc", "--jobs", "2", *DATE)
    is_same = (folder / "large.mrc").read_bytes() == (folder / "small.mrc").read_bytes() * copies
    require(is_same, "two processes give other bytes than one")


def check_round_trip(program: Program, folder: Path) -> None:
    """Fetch the demo from a catalog, review it as a team, export it for a load, and refresh it after that load."""

    def read(name: str) -> bytes:
        return (folder / name).read_bytes()

    def export_for_load() -> bytes:
        program("project", "export", PROJECT, "-o", "load.mrc", "--changed-only", "--originals", "undo.mrc", *DATE)
        return read("load.mrc")

    program("convert", "small.mrk", "-o", "cjk.xml", "--only", "cjk")
    with serving(folder / "cjk.xml") as address:
        program("fetch", address, "--query", "dc.title=紅樓夢", "-o", "fetched.mrc")
    require(read("fetched.mrc").count(RECORD_END) == read("small.mrc").count(RECORD_END), "a fetch lost records")
    program("convert", "fetched.mrc", "-o", "loaded.mrc", "--project", PROJECT, "--reference", "small.mrc", *DATE)
    program("project", "split", PROJECT, "--parts", "2", "-o", "parts")
    program("project", "merge", PROJECT, "parts/*.marcproj")
    load = export_for_load()
    require(0 < load.count(RECORD_END) == read("undo.mrc").count(RECORD_END), "a load and its originals differ")
    program("project", "refresh", PROJECT, "loaded.mrc")
    require(not export_for_load(), "records that the catalog has taken in are exported for loading again")
    program("project", "undo-refresh", PROJECT)
    require(export_for_load() == load, "undoing a refresh does not bring back the export")


def check_window(program: Program, folder: Path) -> None:
    picture = folder / "window.png"
    picture.unlink(missing_ok=True)
    program("--demo", "--screenshot", picture.name)
    require(picture.is_file() and picture.read_bytes().startswith(b"\x89PNG"), "the window saved no picture")


def main() -> None:
    parser = argparse.ArgumentParser(description="Try an installed marc-workbench from outside the checkout.")
    parser.add_argument("program", type=Path, help="the marc-workbench executable")
    parser.add_argument("--window", type=Path, metavar="PROGRAM", help="open the window with this one instead")
    parser.add_argument("--packaged", action="store_true", help="it is a build that ships the word index")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        program = partial(run, [str(options.program.absolute())], folder)
        check_convert(program, folder)
        check_round_trip(program, folder)
        has_built_index = any((folder / "cache").glob("*.index"))
        require(not (options.packaged and has_built_index), "it built the word index, which it should have come with")
        check_window(partial(run, [str((options.window or options.program).absolute())], folder), folder)
    print(f"{options.program} works.")


if __name__ == "__main__":
    main()
