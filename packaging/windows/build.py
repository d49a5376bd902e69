"""This is the command `python3 packaging/run.py windows --python ZIP`."""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path

from windows import embedded, programs, qt, wheels
from windows.layout import HERE, INSTALLER, NAME, NOTICES, PACKAGES, PORTABLE, ROOT, RUNTIME, BuildError
from windows.notices import notices_for
from workbench.chinese.index_file import SHIPPED_FOLDER, save_index
from workbench.chinese.word_tables import read_tables
from workbench.tables import Dictionaries


def assemble(python_zip: Path, folder: Path) -> None:
    """Make the folder that both the installer and the portable zip hold."""
    runtime = folder / RUNTIME
    embedded.unpack(python_zip, runtime)
    python = embedded.version_of(runtime)
    print(f"Installing the packages for Python {python} on Windows", flush=True)
    wheels.install_product(runtime / PACKAGES, python)
    qt.trim(runtime / PACKAGES, qt.modules_used_in(runtime / PACKAGES / "workbench"))
    save_index(read_tables(Dictionaries()), runtime / PACKAGES / "workbench" / SHIPPED_FOLDER)
    shutil.copy(HERE / "search_path.py", runtime)
    (folder / NOTICES).write_text(notices_for(runtime), encoding="utf-8-sig", newline="\r\n")
    programs.make_command(folder)
    programs.make_window(folder)


def build(python_zip: Path, output: Path) -> None:
    programs.require_nsis()
    output.mkdir(parents=True, exist_ok=True)
    # The scratch folder is beside the results, so that each appears whole or not at all.
    with tempfile.TemporaryDirectory(dir=output, prefix=".building-") as name:
        scratch = Path(name).absolute()
        assemble(python_zip, scratch / NAME)
        print("Compressing", flush=True)
        shutil.make_archive(str((scratch / PORTABLE).with_suffix("")), "zip", scratch, NAME)
        programs.make_installer(scratch / NAME, scratch / INSTALLER)
        for result in (INSTALLER, PORTABLE):
            made = (scratch / result).replace(output / result)
            print(f"{made}  {made.stat().st_size / 1e6:.0f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(prog="run.py windows", description="Build the Windows installer and portable zip.")
    parser.add_argument("--python", required=True, type=Path, metavar="ZIP", help="Python's 64-bit embeddable package")
    parser.add_argument("--dist", type=Path, default=ROOT / "dist", metavar="FOLDER", help="default: dist/")
    args = parser.parse_args()
    try:
        build(args.python, args.dist)
    except (BuildError, OSError) as error:
        print(f"The Windows build failed. {error}", file=sys.stderr)
        sys.exit(2)


if __name__ == "__main__":
    main()
