import pytest

from workbench.pinyin.names.exclusions import Exclusions
from workbench.tables import Dictionaries

EXCLUSIONS = Exclusions(Dictionaries())


@pytest.mark.parametrize(
    ("name", "dates", "listed"),
    [
        ("Sun, Yat-sen,", "1866-1925.", True),
        ("Chiang, Ching-kuo.", "", True),
        ("Chiang Ching-kuo", "", True),
        ("Chiang, Chʻing-kuo", "", False),
        ("Liu, Chang,", "1954-", True),
        ("Liu, Chang, 1954-", "", True),
        ("Liu, Chang,", "1019-1068", False),
        ("Liu, Chang.", "", False),
        ("Teng, Ssu-yu\u0308,", "1906-", True),
        ("", "", False),
    ],
)
def test_headings(name, dates, listed):
    assert EXCLUSIONS.heading(name, dates) is listed


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("From Sun Yat-sen's time to Lee, Teng-hui.", ["Sun Yat-sen", "Lee, Teng-hui"]),
        ("by 'Ching-kuo Chiang' and Fou Tsʻong", ["Ching-kuo Chiang", "Fou Tsʻong"]),
        ("Liu Chang chu", []),
        ("Chiang / Ching-kuo", []),
        ("Chiang Ching-kuo-fu", []),
    ],
)
def test_running_text(text, names):
    assert [text[start:end] for start, end in EXCLUSIONS.scan(text)] == names


def test_a_reviewers_name_is_added(tmp_path):
    dictionaries = Dictionaries(tmp_path)
    dictionaries.add_local("pinyin/exclusions", {"name": "Liao, Kuang-sheng,"})
    assert Exclusions(dictionaries).heading("Liao, Kuang-sheng.", "1940-")
    assert Exclusions(dictionaries).scan("Kuang-sheng Liao") == [(0, 16)]
