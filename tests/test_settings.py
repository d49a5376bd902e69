import shutil

import pytest

from tests.support import ROOT
from workbench.errors import WorkbenchError
from workbench.settings import Settings, read_settings, settings_path, write_settings


def test_settings_come_back(home):
    settings = Settings(agency="DLC", jobs=["music"], zoom=130)
    settings.offered |= {"strict": True, "marks": "lost", "encoding": "big5"}
    write_settings(settings, home)
    assert read_settings(home) == settings


def test_version_1_opens(home):
    home.mkdir()
    shutil.copy(ROOT / "tests/fixtures/settings-1.json", settings_path(home))
    settings = read_settings(home)
    assert (settings.agency, settings.theme, settings.recent) == ("DLC", "dark", ["serials.marcproj"])
    assert (settings.options(home).jobs, settings.options(home).recheck) == (("pinyin", "cjk"), True)


@pytest.mark.parametrize(
    "text",
    ['{"format_version": 2}', "{", "[]", '{"format_version": 1, "zoom": "big"}', '{"format_version": 1, "marks": "x"}'],
)
def test_newer_or_damaged_settings_are_refused_by_name(home, text):
    home.mkdir()
    settings_path(home).write_text(text, "utf-8")
    with pytest.raises(WorkbenchError, match=r"settings\.json"):
        read_settings(home)
