"""What a user would see of Windows, as JSON.

desktop.py registry KEY         the values of a key of the current user, or null
desktop.py set KEY NAME TEXT    sets one, as text with %VARIABLES%
desktop.py box                  waits for a message box, reads it and closes it
"""

import ctypes
import json
import sys
import time

assert sys.platform == "win32"

import winreg  # noqa: E402

_MESSAGE_BOX, _ITS_TEXT, _WM_CLOSE = "#32770", 0xFFFF, 0x10


def registry(key: str) -> dict[str, object] | None:
    try:
        with winreg.OpenKey(winreg.HKEY_CURRENT_USER, key) as opened:
            return dict(winreg.EnumValue(opened, number)[:2] for number in range(winreg.QueryInfoKey(opened)[1]))
    except FileNotFoundError:
        return None


def set_value(key: str, name: str, text: str) -> None:
    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, key) as opened:
        winreg.SetValueEx(opened, name, 0, winreg.REG_EXPAND_SZ, text)


def box() -> str:
    user = ctypes.windll.user32
    while not user.IsWindowVisible(window := user.FindWindowW(_MESSAGE_BOX, None)):
        time.sleep(0.2)
    text = ctypes.create_unicode_buffer(4000)
    user.GetDlgItemTextW(window, _ITS_TEXT, text, len(text))
    user.PostMessageW(window, _WM_CLOSE, 0, 0)
    return text.value


if __name__ == "__main__":
    action = {"registry": registry, "set": set_value, "box": box}[sys.argv[1]]
    print(json.dumps(action(*sys.argv[2:])))
