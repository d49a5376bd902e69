# PyInstaller build: `pyinstaller packaging/marc-workbench.spec` makes dist/marc-workbench/.
# It is a folder and not one file, which would be unpacked anew at every start.
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files

ROOT = Path(SPECPATH).parent

analysis = Analysis(
    [str(ROOT / "workbench" / "__main__.py")],
    pathex=[str(ROOT)],
    datas=[
        (str(ROOT / "dictionaries"), "workbench/dictionaries"),
        (str(ROOT / "resources"), "workbench/resources"),
        *collect_data_files("pypinyin", includes=["*.json"]),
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
