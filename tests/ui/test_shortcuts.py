from PySide6.QtGui import QKeySequence

from workbench.ui.shortcuts import SHORTCUTS


def test_every_key_is_real_and_has_one_meaning(qapp):
    keys = [QKeySequence(key).toString() for shortcut in SHORTCUTS for key in shortcut.keys]
    assert all(keys)
    assert len(set(keys)) == len(keys)
    assert len({shortcut.name for shortcut in SHORTCUTS}) == len(SHORTCUTS)
