"""The notices are one text with the licence of everything that is bundled."""

import re
from importlib.metadata import Distribution, distribution, distributions
from pathlib import Path

from packaging.utils import canonicalize_name

from windows.embedded import version_of
from windows.layout import NAME, PACKAGES, RUNTIME, VERSION, BuildError

# Qt's wheels come without the LGPL, and NSIS has no wheel. Debian and Ubuntu keep the texts here.
SYSTEM_LICENCES = Path("/usr/share/common-licenses")
NSIS_LICENCE = Path("/usr/share/doc/nsis/copyright")

_HANCHA_LICENCE = f"{PACKAGES}/workbench/dictionaries/korean/hancha-licence.txt"
_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
_OURS, _PYSIDE, _SHIBOKEN = "marc-workbench", "pyside6-essentials", "shiboken6"
_QT = """\
Copyright The Qt Company Ltd. and other contributors. Qt, PySide6 and Shiboken6 are used under version 3 of the GNU
Lesser General Public License, which follows with the GNU General Public License that it builds on.

Their files are unchanged, and you may replace them with your own build. They are in the folders PySide6 and shiboken6
of {folder}. Their source code is at
    https://download.qt.io/archive/qt/{series}/{version}/single/
    https://download.qt.io/official_releases/QtForPython/pyside6/

Qt contains others' code, among it FreeType (copyright The FreeType Project, www.freetype.org), HarfBuzz, PCRE2, libpng,
zlib and Unicode's character data. The notices of all of it are in Qt's source code, and at
    https://doc.qt.io/qt-{series}/licenses-used-in-qt.html

The msvcp and vcruntime libraries beside them are Microsoft's distributable code, as in the notice for Python.
"""


def notices_for(runtime: Path) -> str:
    packages = {canonicalize_name(package.name): package for package in distributions(path=[str(runtime / PACKAGES)])}
    qt = packages[canonicalize_name(_PYSIDE)].version
    parts = {
        f"Python {version_of(runtime)}, with the libraries that come in it": _text(runtime / "LICENSE.txt"),
        f"Qt, PySide6 and Shiboken6 {qt}": _qt_notice(qt),
        **{
            f"{package.name} {package.version}": licence_of(package)
            for name, package in sorted(packages.items())
            if name not in (_OURS, _PYSIDE, _SHIBOKEN)
        },
        "Unicode's Unihan database, from which the readings of hancha are compiled": _text(runtime / _HANCHA_LICENCE),
        "distlib, whose launcher is marc-workbench.exe": licence_of(distribution("distlib")),
        f"NSIS, which made the installer, the uninstaller and {NAME}.exe": _text(NSIS_LICENCE),
    }
    contents = "".join(f"    {title}\n" for title in parts)
    texts = "".join(f"\n\n{'=' * 79}\n{title}\n{'=' * 79}\n\n{text.strip()}\n" for title, text in parts.items())
    return f"{NAME} {VERSION} comes with this software of others, each under its own licence:\n\n{contents}{texts}"


def licence_of(package: Distribution) -> str:
    files = [
        Path(str(file.locate()))
        for file in package.files or []
        if file.parts[0].endswith(".dist-info") and _LICENCE_FILE.search("/".join(file.parts[1:]))
    ]
    if not files:
        raise BuildError(f"{package.name} comes with no licence text, so it cannot be bundled.")
    return "\n\n".join(map(_text, sorted(files)))


def _qt_notice(version: str) -> str:
    folder = f"{RUNTIME}/{PACKAGES}".replace("/", "\\")
    notice = _QT.format(folder=folder, version=version, series=".".join(version.split(".")[:2]))
    return "\n\n".join([notice, _text(SYSTEM_LICENCES / "LGPL-3"), _text(SYSTEM_LICENCES / "GPL-3")])


def _text(path: Path) -> str:
    if not path.is_file():
        raise BuildError(
            f"The licence text {path} is missing. Build on Debian or Ubuntu, with /usr/share/doc in place."
        )
    return path.read_text(encoding="utf-8", errors="replace")
