import shutil
import subprocess
import sys

from tests.support import ROOT


def test_no_message_keeps_the_picture_of_an_earlier_project_waiting(tmp_path):
    project = shutil.copyfile(ROOT / "tests/fixtures/project-1.marcproj", tmp_path / "old.marcproj")
    command = [sys.executable, "-m", "workbench", project, "--screenshot", tmp_path / "window.png"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, timeout=120)
    assert (done.returncode, b"has been upgraded" in done.stderr) == (0, True)
    assert (tmp_path / "window.png").read_bytes().startswith(b"\x89PNG")
