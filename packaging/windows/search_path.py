"""Run by the installer and the uninstaller, on Windows: `search_path.py add|remove FOLDER` edits the user's PATH.

NSIS could, but its strings end at 1,024 characters, and it would cut a longer PATH short.
"""

import ntpath
import sys


def edited(path: str, folder: str, add: bool) -> str:
    """Every other entry stays as it was written, and removing undoes adding."""
    entries = path.split(";") if path else []
    others = [entry for entry in entries if _plain(entry) != _plain(folder)]
    if not add:
        return ";".join(others)
    return path if others != entries else ";".join([*entries, folder])


def _plain(entry: str) -> str:
    return ntpath.normcase(entry.strip('" ')).rstrip("\\")


if sys.platform == "win32" and __name__ == "__main__":
    import winreg

    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, "Environment") as key:
        try:
            before, kind = winreg.QueryValueEx(key, "Path")
        except FileNotFoundError:
            before, kind = "", winreg.REG_EXPAND_SZ
        if after := edited(before, sys.argv[2], add=sys.argv[1] == "add"):
            winreg.SetValueEx(key, "Path", 0, kind, after)
        elif before:
            winreg.DeleteValue(key, "Path")
