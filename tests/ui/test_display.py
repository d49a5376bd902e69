import itertools
import os
import shutil
import socket
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import ROOT
from workbench.errors import WorkbenchError
from workbench.ui import display
from workbench.ui.display import require_display

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux can lack a display or Qt's libraries")


@pytest.fixture(autouse=True)
def no_desktop(monkeypatch, tmp_path):
    for name in ("QT_QPA_PLATFORM", "QT_PLUGIN_PATH", "QT_QPA_PLATFORM_PLUGIN_PATH", "XDG_SESSION_TYPE"):
        monkeypatch.delenv(name, raising=False)
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("XDG_RUNTIME_DIR", str(tmp_path))


@pytest.fixture
def x_server(monkeypatch):
    """An Xvfb server of our own, named by DISPLAY."""
    if not shutil.which("Xvfb") or display._plugin_problem("xcb", display._plugin_folder()):
        pytest.skip("needs Xvfb and Qt's X11 libraries")
    number = next(n for n in itertools.count(72) if not Path(f"/tmp/.X{n}-lock").exists())
    # With -terminate the server ends when its last client leaves.
    command = ["Xvfb", f":{number}", "-terminate", "-nolisten", "tcp", "-displayfd", "1"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        assert int(server.stdout.readline()) == number
        monkeypatch.setenv("DISPLAY", f":{number}")
        yield server
        server.terminate()


@pytest.fixture
def lacking(monkeypatch, tmp_path):
    """Makes Qt's plugin for X11 one that links to libraries this machine does not have."""
    plugin = (display._plugin_folder() / "libqxcb.so").read_bytes()
    qt_libraries = display._plugin_folder().parents[1] / "lib"
    folder = tmp_path / "plugins" / "platforms"
    folder.mkdir(parents=True)
    (tmp_path / "lib").symlink_to(qt_libraries)

    def lack(*libraries):
        changed = plugin
        for library in libraries:
            absent = library.replace("lib", "LIB")
            changed = changed.replace(library.encode(), absent.encode())
            if library in display.PACKAGES:
                monkeypatch.setitem(display.PACKAGES, absent, display.PACKAGES[library])
        (folder / "libqxcb.so").write_bytes(changed)
        monkeypatch.setattr(display, "_plugin_folder", lambda: folder)

    return lack


def refusal():
    with pytest.raises(WorkbenchError) as raised:
        require_display()
    return str(raised.value)


def python(code):
    return subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, encoding="utf-8", timeout=60)


@pytest.mark.parametrize("platform", ["offscreen", "Offscreen:fontengine=freetype", "xcb;wayland;minimal"])
def test_a_platform_without_a_screen_needs_no_display_and_imports_no_qt(monkeypatch, platform):
    monkeypatch.setenv("QT_QPA_PLATFORM", platform)
    done = python("import sys, workbench.ui.display as d; d.require_display(); print('PySide6' in sys.modules)")
    assert done.stdout == "False\n"


def test_no_display():
    assert "DISPLAY is not set" in refusal()


def test_qt_starts_after_the_check_on_a_server_with_no_other_client(x_server):
    done = python(
        "from workbench.ui.display import require_display; require_display()\n"
        "from PySide6.QtGui import QGuiApplication; print(QGuiApplication([]).platformName())"
    )
    assert done.stdout == "xcb\n"


def test_a_display_whose_server_has_ended(x_server):
    x_server.terminate()
    x_server.wait()
    assert f"The display {os.environ['DISPLAY']}, named by DISPLAY, is not running" in refusal()


def test_a_dead_wayland_display_falls_back_to_x11_unless_wayland_is_demanded(monkeypatch, x_server):
    monkeypatch.setenv("WAYLAND_DISPLAY", "ended")
    require_display()
    monkeypatch.setenv("QT_QPA_PLATFORM", "wayland")
    assert "wayland" in refusal().lower()


def test_a_wayland_session_needs_no_x11(monkeypatch, tmp_path):
    if display._plugin_problem("wayland", display._plugin_folder()):
        pytest.skip("needs Qt's Wayland libraries")
    monkeypatch.setenv("WAYLAND_DISPLAY", "w")
    assert "The Wayland display w is not running" in refusal()
    monkeypatch.chdir(tmp_path)
    with socket.socket(socket.AF_UNIX) as compositor:
        compositor.bind("w")
        compositor.listen()
        require_display()


def test_every_missing_library_is_named_with_its_packages(x_server, lacking):
    lacking("libxcb-icccm.so.4", "libxcb-keysyms.so.1")
    message = refusal()
    assert "sudo apt install libxcb-icccm4 libxcb-keysyms1\n" in message
    assert message.endswith("sudo dnf install xcb-util-keysyms xcb-util-wm")


def test_the_first_missing_library_is_named_without_ldd(monkeypatch, tmp_path, lacking):
    lacking("libGL.so.1")
    monkeypatch.setenv("PATH", str(tmp_path))
    assert "sudo apt install libgl1\n" in refusal()


def test_a_library_of_no_known_package_is_still_named(lacking):
    lacking("libgcc_s.so.1")
    assert "Find the package of LIBgcc_s.so.1" in refusal()


def test_a_misspelled_platform(monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "ofscreen")
    assert "Qt has no platform named ofscreen" in refusal()


def test_missing_qt(monkeypatch):
    monkeypatch.setitem(sys.modules, "PySide6", None)
    assert "pip install PySide6-Essentials" in refusal()
