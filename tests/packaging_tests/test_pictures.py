"""The command that makes the manual's pictures walks the real window, and stops when the walk goes astray."""

import os
import subprocess
import sys

import pytest

from tests.support import ROOT

# It runs in a process of its own, because it starts Qt with its own screen and font.
WALK = """
import sys
from pictures.__main__ import main
from pictures.scenes import SCENES
from pictures.steps import Choose, Picture
SCENES.clear()
SCENES["one"] = [Picture("welcome", "Try the"), Choose("preferences"), Picture("dialog", sys.argv.pop())]
sys.exit(main())
"""


def walk(folder, expected_text):
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(ROOT), str(ROOT / "packaging")])}
    command = [sys.executable, "-c", WALK, "--folder", str(folder), expected_text]
    result = subprocess.run(command, env=environment, capture_output=True, encoding="utf-8", errors="replace")
    if "need the font" in result.stderr:
        pytest.skip("The fonts of the pictures are not installed.")
    return result


def test_it_takes_pictures_of_the_window_and_of_a_dialog(tmp_path):
    assert walk(tmp_path / "out", "Reference files").returncode == 0
    pictures = {path.name: path.read_bytes() for path in (tmp_path / "out").iterdir()}
    assert set(pictures) == {"welcome.png", "dialog.png"}
    assert pictures["welcome.png"] != pictures["dialog.png"]


def test_a_picture_that_lacks_its_text_stops_the_walk_and_changes_no_picture(tmp_path):
    result = walk(tmp_path / "out", "No such label")
    assert (result.returncode, (tmp_path / "out").exists()) == (2, False)
    assert "Step 3" in result.stderr
