"""Whether Qt can open a window, asked beforehand because Qt aborts when it cannot, and often blames the wrong thing."""

import ctypes
import os
import re
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

from workbench.errors import WorkbenchError

# The system libraries that Qt links to, with the package of each on Debian or Ubuntu and on Fedora.
PACKAGES = {
    "libEGL.so.1": ("libegl1", "libglvnd-egl"),
    "libGL.so.1": ("libgl1", "libglvnd-glx"),
    "libX11.so.6": ("libx11-6", "libX11"),
    "libX11-xcb.so.1": ("libx11-xcb1", "libX11-xcb"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libfreetype.so.6": ("libfreetype6", "freetype"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libgthread-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libwayland-client.so.0": ("libwayland-client0", "libwayland-client"),
    "libwayland-cursor.so.0": ("libwayland-cursor0", "libwayland-cursor"),
    "libxcb.so.1": ("libxcb1", "libxcb"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb"),
    "libxcb-render.so.0": ("libxcb-render0", "libxcb"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb"),
    "libxcb-shm.so.0": ("libxcb-shm0", "libxcb"),
    "libxcb-sync.so.1": ("libxcb-sync1", "libxcb"),
    "libxcb-util.so.1": ("libxcb-util1", "xcb-util"),
    "libxcb-xfixes.so.0": ("libxcb-xfixes0", "libxcb"),
    "libxcb-xkb.so.1": ("libxcb-xkb1", "libxcb"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
    "libzstd.so.1": ("libzstd1", "libzstd"),
}
_WITHOUT_A_DESKTOP = (
    "Start it from a desktop session, or connect with `ssh -X`. For a virtual screen, install xvfb "
    "(Fedora: xorg-x11-server-Xvfb) and use `xvfb-run`. `convert` needs no display."
)


def require_display() -> None:
    """Raises WorkbenchError, saying what to install or set, unless one of the platforms Qt will try can start."""
    if sys.platform != "linux":
        return
    plugins = _plugin_folder()
    problems: list[str] = []
    for platform in _platforms():
        found = [problem for problem in (_plugin_problem(platform, plugins), _display_problem(platform)) if problem]
        if not found:
            return
        problems += found
    raise WorkbenchError("\n".join(["The window cannot open.", *dict.fromkeys(problems)]))


def _platforms() -> list[str]:
    """Qt's platform plugins, in the order in which it will try them."""
    # The variable may list several, each with options: "wayland;xcb:nograb".
    named = [entry.partition(":")[0].lower() for entry in os.environ.get("QT_QPA_PLATFORM", "").split(";") if entry]
    if named:
        return ["wayland" if name.startswith("wayland") else name for name in named]
    if "WAYLAND_DISPLAY" in os.environ or os.environ.get("XDG_SESSION_TYPE") == "wayland":
        return ["wayland", "xcb"]
    return ["xcb"]


def _plugin_folder() -> Path:
    spec = find_spec("PySide6")
    if spec is None or not spec.submodule_search_locations:
        raise WorkbenchError("The window needs Qt. Install it with `python -m pip install PySide6-Essentials`.")
    return Path(spec.submodule_search_locations[0], "Qt", "plugins", "platforms")


def _plugin_problem(platform: str, plugins: Path) -> str | None:
    # A distribution's own PySide6 keeps its plugins elsewhere, and its package manager supplies their libraries.
    if not plugins.is_dir():
        return None
    # Before Qt 6.10 the Wayland plugin was libqwayland-generic.so.
    files = [path for ending in (".so", "-generic.so") if (path := plugins / f"libq{platform}{ending}").is_file()]
    if not files:
        if os.environ.keys() & {"QT_PLUGIN_PATH", "QT_QPA_PLATFORM_PLUGIN_PATH"}:
            return None
        return f"Qt has no platform named {platform}. Unset QT_QPA_PLATFORM, or set it to xcb or wayland."
    try:
        # Every plugin links to QtGui, so this also tries what importing that needs.
        ctypes.CDLL(str(files[0]))
    except OSError as error:
        missing = _missing_libraries(files[0], str(error))
        return _what_to_install(missing) if missing else f"Qt's {platform} plugin does not load: {error}"
    return None


def _missing_libraries(plugin: Path, loader_error: str) -> list[str]:
    """The loader stops at the first library it lacks; ldd lists them all."""
    try:
        listing = subprocess.run(["ldd", plugin], capture_output=True, encoding="utf-8", errors="replace").stdout
    except OSError:
        listing = ""
    first = re.findall(r"^([^/\s]+): cannot open shared object file", loader_error)
    return sorted({*first, *re.findall(r"(\S+) => not found", listing)})


def _what_to_install(libraries: list[str]) -> str:
    known = [PACKAGES[library] for library in libraries if library in PACKAGES]
    lines = [f"Qt needs system libraries that are not installed: {', '.join(libraries)}."]
    if known:
        debian, fedora = (" ".join(sorted(set(names))) for names in zip(*known, strict=True))
        lines += [f"  Debian, Ubuntu:  sudo apt install {debian}", f"  Fedora:          sudo dnf install {fedora}"]
    lines += [
        f"  Find the package of {library} with `apt-file search` or `dnf provides`."
        for library in libraries
        if library not in PACKAGES
    ]
    return "\n".join(lines)


def _display_problem(platform: str) -> str | None:
    if platform == "xcb":
        display = os.environ.get("DISPLAY")
        if not display:
            return f"There is no display: DISPLAY is not set. {_WITHOUT_A_DESKTOP}"
        if _x_server_refuses():
            return f"The display {display}, named by DISPLAY, is not running or refuses this user. {_WITHOUT_A_DESKTOP}"
    if platform == "wayland" and _compositor_refuses():
        display = os.environ.get("WAYLAND_DISPLAY", "wayland-0")
        return f"The Wayland display {display} is not running. Start it from a desktop session, or use X11 (xcb)."
    return None


def _x_server_refuses() -> bool:
    try:
        xcb = ctypes.CDLL("libxcb.so.1")
    except OSError:
        return False  # reported with the plugin's other libraries
    xcb.xcb_connect.restype = ctypes.c_void_p
    # The connection is left open: a server whose only client leaves resets itself, and would turn Qt away meanwhile.
    return bool(xcb.xcb_connection_has_error(ctypes.c_void_p(xcb.xcb_connect(None, None))))


def _compositor_refuses() -> bool:
    if "WAYLAND_SOCKET" in os.environ:
        return False  # an inherited connection, which a trial would use up
    try:
        wayland = ctypes.CDLL("libwayland-client.so.0")
    except OSError:
        return False  # reported with the plugin's other libraries
    wayland.wl_display_connect.restype = ctypes.c_void_p
    connection = wayland.wl_display_connect(None)
    if connection:
        wayland.wl_display_disconnect(ctypes.c_void_p(connection))
    return not connection
