"""Try an installed or frozen marc-workbench from outside the checkout: convert, the process pool, and the window.

python3 packaging/check_install.py PATH/TO/marc-workbench
"""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

DEMO = Path(__file__).resolve().parents[1] / "resources" / "demo.mrk"
# Enough copies of the demo batch that `convert` starts its process pool.
COPIES = 400
# One result each of the pinyin dictionaries, the readings of 880 characters and the music dictionaries.
EXPECTED = ("$aHong lou meng /", "$aShaanxi Sheng (China)", "$acello$n1$apiano$n1")


def run(program: Path, folder: Path, *arguments: str) -> None:
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    environment["MARC_WORKBENCH_HOME"] = str(folder / "home")
    print("marc-workbench", *arguments, flush=True)
    done = subprocess.run([program, *arguments], cwd=folder, env=environment, capture_output=True, timeout=600)
    require(done.returncode == 0, f"it exited with {done.returncode}\n{done.stderr.decode(errors='replace')}")


def require(condition: bool, otherwise: str) -> None:
    if not condition:
        sys.exit(f"The installation does not work: {otherwise}")


def check_convert(program: Path, folder: Path) -> None:
    (folder / "small.mrk").write_bytes(DEMO.read_bytes())
    (folder / "large.mrk").write_bytes((DEMO.read_bytes() + b"\n") * COPIES)
    date = ("--date", "20010101")
    run(program, folder, "convert", "small.mrk", "-o", "out.mrk", "--report", "report.html")
    converted = (folder / "out.mrk").read_text(encoding="utf-8")
    for text in EXPECTED:
        require(text in converted, f"the converted demo batch lacks {text}")
    require("lou meng" in (folder / "report.html").read_text(encoding="utf-8"), "the report lacks the changes")
    run(program, folder, "convert", "small.mrk", "-o", "small.mrc", "--jobs", "1", *date)
    run(program, folder, "convert", "large.mrk", "-o", "large.mrc", "--jobs", "2", *date)
    same = (folder / "large.mrc").read_bytes() == (folder / "small.mrc").read_bytes() * COPIES
    require(same, "two processes give other bytes than one")


def check_window(program: Path, folder: Path) -> None:
    picture = folder / "window.png"
    run(program, folder, "--demo", "--screenshot", picture.name)
    require(picture.is_file() and picture.read_bytes().startswith(b"\x89PNG"), "the window saved no picture")


def main() -> None:
    parser = argparse.ArgumentParser(description="Try an installed marc-workbench from outside the checkout.")
    parser.add_argument("program", type=Path, help="the marc-workbench executable")
    program = parser.parse_args().program.absolute()
    with tempfile.TemporaryDirectory() as folder:
        check_convert(program, Path(folder))
        check_window(program, Path(folder))
    print(f"{program} works.")


if __name__ == "__main__":
    main()
