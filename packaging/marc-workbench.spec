# PyInstaller build: `pyinstaller packaging/marc-workbench.spec` makes dist/marc-workbench/.
# It is a folder and not one file, which would be unpacked anew at every start.
import shutil
import sys
import tomllib
from pathlib import Path

from packaging.requirements import Requirement
from PyInstaller.utils.hooks import copy_metadata, get_package_paths

ROOT = Path(SPECPATH).parent
sys.path.insert(0, str(ROOT))

from workbench.chinese.index_file import SHIPPED_FOLDER, save_index
from workbench.chinese.packages import DATA_FILES
from workbench.chinese.word_tables import read_tables
from workbench.tables import Dictionaries


def package_file(name):
    """Return where a package's data file is, and the folder that it goes to in the build."""
    packages, _ = get_package_paths(name.partition("/")[0])
    return str(Path(packages, name)), str(Path(name).parent)


def word_index():
    """Build the word index, and return where it is and the folder that it goes to in the build."""
    folder = Path(workpath, SHIPPED_FOLDER)
    shutil.rmtree(folder, ignore_errors=True)
    save_index(read_tables(Dictionaries()), folder)
    return str(folder), f"workbench/{SHIPPED_FOLDER}"


def metadata():
    """Return the metadata of each dependency, which holds its licence and the version that diagnostics give."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    return [entry for line in project["dependencies"] for entry in copy_metadata(Requirement(line).name)]


analysis = Analysis(
    [str(ROOT / "workbench" / "__main__.py")],
    pathex=[str(ROOT)],
    datas=[
        (str(ROOT / "dictionaries"), "workbench/dictionaries"),
        (str(ROOT / "docs"), "workbench/docs"),
        (str(ROOT / "resources"), "workbench/resources"),
        *map(package_file, DATA_FILES),
        word_index(),
        *metadata(),
    ],
    excludes=["tkinter"],
)
modules = PYZ(analysis.pure)


def executable(name, console):
    icon = str(ROOT / "resources" / "icon.ico") if sys.platform == "win32" else None
    return EXE(modules, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=icon, upx=False)


executables = [executable("marc-workbench", console=True)]
if sys.platform == "win32":
    # A Windows program either has a console, which `convert` needs, or opens without one.
    executables.append(executable("MARC Workbench", console=False))

COLLECT(*executables, analysis.binaries, analysis.datas, name="marc-workbench", upx=False)
