"""packaging/run.py, in a miniature checkout whose pip only takes notes, so that nothing is downloaded."""

import ast
import json
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

from tests.support import ROOT

PYPROJECT = '[project]\ndependencies = ["pymarc"]\n[project.optional-dependencies]\ntest = ["pytest"]\n'
ECHO = """
import json, os, sys
print(json.dumps({"module": __spec__.name, "arguments": sys.argv[1:], "folder": os.getcwd()}))
sys.exit(7)
"""
PIP = """
import pathlib, sys
line = " ".join(sys.argv[1:])
with open("pip.log", "a") as log:
    print(line, file=log)
refused = pathlib.Path("refused")
sys.exit(refused.exists() and refused.read_text() in line)
"""
DISPLAY = """
import os
from workbench.errors import WorkbenchError
def require_display():
    if os.path.exists("no-qt"):
        raise WorkbenchError("sudo apt install libegl1")
"""


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")


@pytest.fixture
def checkout(tmp_path):
    root = tmp_path / "my checkout é"
    programs = ["workbench/__main__.py", "pytest.py", "tests/benchmarks/__main__.py", "tests/benchmarks/accuracy.py"]
    write(root, dict.fromkeys(programs, ECHO) | {"pyproject.toml": PYPROJECT, "constraints.txt": "pymarc==5.4.0\n"})
    write(root, {"workbench/errors.py": "class WorkbenchError(Exception): ...", "workbench/ui/display.py": DISPLAY})
    write(root, {"workbench/__init__.py": "", "tests/__init__.py": ""})
    write(root, {"packaging/run.py": (ROOT / "packaging/run.py").read_text(encoding="utf-8")})
    venv.create(root / ".venv", symlinks=sys.platform != "win32")
    packages = Path(sysconfig.get_path("purelib", "venv", {"base": root / ".venv"}))
    write(packages, {"pip/__main__.py": PIP, "pip/_internal/cli/main.py": ""})
    return root


def run(checkout, *arguments, before=""):
    script = f"import runpy, sys; {before}\ndel sys.argv[0]; runpy.run_path(sys.argv[0], run_name='__main__')"
    command = [sys.executable, "-c", script, checkout / "packaging/run.py", *arguments]
    return subprocess.run(command, cwd=checkout.parent, capture_output=True, encoding="utf-8", errors="replace")


def installs(checkout):
    return (checkout / "pip.log").read_text(encoding="utf-8").splitlines()


@pytest.mark.parametrize(
    ("command", "module"),
    [
        ([], "workbench.__main__"),
        (["benchmark"], "tests.benchmarks.__main__"),
        (["accuracy"], "tests.benchmarks.accuracy"),
    ],
)
def test_arguments_folder_and_exit_code_pass_through(checkout, command, module):
    write(checkout.parent, {"workbench/__init__.py": "raise SystemExit('a folder of the caller was imported')"})
    done = run(checkout, *command, "中文 file.mrc", "-o")
    assert done.returncode == 7
    assert json.loads(done.stdout) == {
        "module": module,
        "arguments": ["中文 file.mrc", "-o"],
        "folder": str(checkout.parent),
    }


def test_the_word_index_is_built_once_as_part_of_the_set_up(checkout):
    packages = Path(sysconfig.get_path("purelib", "venv", {"base": checkout / ".venv"}))
    lexicon = "def lexicon(tables): print(tables, file=open('indexed', 'a'))"
    stand_ins = {"chinese/lexicon": lexicon, "folders": "user_folder = lambda: 'home'", "tables": "Dictionaries = str"}
    write(packages, {f"workbench/{name}.py": text for name, text in stand_ins.items()})
    run(checkout), run(checkout)
    assert (checkout.parent / "indexed").read_text(encoding="utf-8").split() == ["home"]


def test_pytest_runs_in_the_checkout(checkout):
    done = run(checkout, "test", "-k", "pinyin")
    assert json.loads(done.stdout) == {"module": "pytest", "arguments": ["-k", "pinyin"], "folder": str(checkout)}


def test_the_whole_suite_is_spread_over_processes(checkout):
    assert "--numprocesses" in json.loads(run(checkout, "test").stdout)["arguments"]


def test_the_windows_build_is_found_in_packaging_and_gets_its_own_tools(checkout):
    write(checkout, {"packaging/windows/build.py": ECHO})
    assert json.loads(run(checkout, "windows", "--python", "a.zip").stdout)["arguments"] == ["--python", "a.zip"]
    assert "--editable .[windows]" in installs(checkout)[0]


def test_missing_qt_libraries_are_named_instead_of_running_pytest(checkout):
    write(checkout, {"no-qt": ""})
    done = run(checkout, "test")
    assert (done.returncode, done.stdout) == (2, "")
    assert "sudo apt install libegl1" in done.stderr
    assert "Traceback" not in done.stderr


def test_test_tools_are_installed_once_and_only_when_wanted(checkout):
    for arguments in ([], [], ["test"], [], ["benchmark"]):
        run(checkout, *arguments)
    product, tools = installs(checkout)
    assert "--editable . --constraint constraints.txt" in product
    assert "--editable .[test] --constraint constraints.txt" in tools


@pytest.mark.parametrize(
    ("change", "count"),
    [
        ({"constraints.txt": "pymarc==5.5.0\n"}, 2),
        ({"pyproject.toml": PYPROJECT.replace("pymarc", "tqdm")}, 2),
        ({"pyproject.toml": PYPROJECT + "[tool.ruff]\n"}, 1),
    ],
)
def test_only_changed_requirements_cause_another_install(checkout, change, count):
    run(checkout)
    write(checkout, change)
    run(checkout)
    assert len(installs(checkout)) == count


def test_a_moved_checkout_is_installed_again(checkout):
    run(checkout)
    moved = checkout.rename(checkout.with_name("moved"))
    assert run(moved).returncode == 7
    assert len(installs(moved)) == 2


def test_pins_that_do_not_install_are_dropped(checkout):
    write(checkout, {"refused": "--constraint"})
    assert run(checkout).returncode == 7
    assert ["--constraint" in line for line in installs(checkout)] == [True, False]


def test_a_failed_install_is_explained_and_repaired_next_time(checkout):
    write(checkout, {"refused": "install"})
    failed = run(checkout)
    assert (failed.returncode, failed.stdout) == (2, "")
    assert "The installation failed" in failed.stderr
    (checkout / "refused").unlink()
    assert run(checkout).returncode == 7
    assert "--force-reinstall" in installs(checkout)[-1]


def test_failing_to_install_the_test_tools_leaves_the_product_usable(checkout):
    run(checkout)
    write(checkout, {"refused": "install"})
    assert run(checkout, "test").returncode == 2
    assert run(checkout).returncode == 7


def test_a_missing_venv_module_names_its_package(checkout):
    shutil.rmtree(checkout / ".venv")
    done = run(checkout, before="sys.modules['ensurepip'] = None")
    assert done.returncode == 2
    assert f"apt install python3.{sys.version_info.minor}-venv" in done.stderr


def test_an_old_python_is_told_what_it_needs(checkout):
    ast.parse((checkout / "packaging/run.py").read_bytes(), feature_version=(3, 6))
    done = run(checkout, before="sys.version_info = (3, 10, 13)")
    assert done.returncode == 2
    assert "needs Python 3.11 or newer" in done.stderr
