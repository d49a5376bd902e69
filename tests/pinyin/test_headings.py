import csv
import unicodedata

import pytest

from tests.support import shared
from workbench.pinyin.lookup.tables import HeadingTables
from workbench.pinyin.text.keys import key
from workbench.tables import Dictionaries, DictionaryError

DICTIONARIES = Dictionaries()
HEADINGS = HeadingTables(DICTIONARIES)


def changed(step, text, within="", headings=HEADINGS):
    for match in reversed(headings.scan(step, text, within)):
        if match.replacement is not None:
            text = text[: match.start] + match.replacement + text[match.end :]
    return text


def blocked(step, text, within=""):
    return [text[match.start : match.end] for match in HEADINGS.scan(step, text, within) if match.replacement is None]


@pytest.mark.parametrize("form", ["NFC", "NFD"])
@pytest.mark.parametrize(
    ("step", "before", "after"),
    [
        ("C1", "Peking (China).", "Beijing (China)."),
        ("C1", "Peking.", "Beijing (China)."),
        ("C1", "Canton, China.", "Guangzhou (China)."),
        ("C1", "Kwangtung, China (Province).", "Guangdong Sheng (China)."),
        ("C1", "Canton Region (China)", "Guangzhou Region (China)"),
        ("C1", "Nanking (China)", "Nanjing (Jiangsu Sheng, China)"),
        ("C1", "Soochow (Kiangsu Province, China)", "Suzhou (Jiangsu Sheng, China)"),
        ("C1", "Shensi Province (China)", "Shaanxi Sheng (China)"),
        ("C1", "Shansi Province (China)", "Shanxi Sheng (China)"),
        ("C1", "Kuang-hsi Chuang tsu tzu chih chʻü (China)", "Guangxi Zhuangzu Zizhiqu (China)"),
        ("C2", "Ku kung (Peking, China).", "Ku kung (Beijing, China)."),
        ("C2", "Nanking, China)", "Nanjing, Jiangsu Sheng, China)"),
        ("C2", "Wen hsüeh (Sian, Shensi Province, China : 1980)", "Wen hsüeh (Xi'an, Shaanxi Sheng, China : 1980)"),
        ("C2", "Wu-hsi hsien (Kiangsu Province)", "Wu-hsi hsien (Jiangsu Sheng)"),
        ("C2", "Lu (Hupeh Province and Hunan Province, China)", "Lu (Hubei Sheng and Hunan Sheng, China)"),
        ("C3", "Szechwan Province.", "Sichuan Sheng."),
        ("C3", "Mukden", "Shenyang (Liaoning Sheng)"),
        ("C3", "Peking Region", "Beijing Region"),
        ("SUBJ-1", "T‘ai chi ch‘üan.", "Tai chi."),
        ("SUBJ-1", "T'ai chi ch'uan", "Tai chi"),
        ("SUBJ-1", "Erh hu", "Er hu"),
        ("SUBJ-1", "Pʿi pʿa and ti tzu music.", "Pi pa and di zi music."),
        ("SUBJ-1", "Trios (Piano, san hsien, erh hu)", "Trios (Piano, san xian, er hu)"),
        ("SUBJ-1", "Yang ch`in with orchestra", "Yang qin with orchestra"),
        ("SUBJ-2", "Tung-tʻing Lake Region (China)", "Dongting Lake Region (China)"),
        ("SUBJ-2", "Tʻai Lake (China)", "Tai Lake (China)"),
        ("SUBJ-2", "Fen River Valley (Shansi Province, China)", "Fen River Valley (Shanxi Sheng, China)"),
        ("SUBJ-3", "Tʻien-an men (Peking, China)", "Tian'an Men (Beijing, China)"),
        ("SUBJ-4", "Tun-huang Caves.", "Dunhuang Caves."),
        ("SUBJ-4", "Kan River (Kiangsi Province)", "Gan River (Jiangxi Sheng)"),
        ("CHRON", "Ming-Chʻing dynasties, 1368-1912.", "Ming-Qing dynasties, 1368-1912."),
        ("CHRON", "Yüan dynasty, 1260-1368", "Yuan dynasty, 1260-1368"),
        ("CHRON", "Chʻin dynasty, 221-207 B.C.", "Qin dynasty, 221-207 B.C."),
        ("CHRON", "Chin dynasty, 221-207 B.C.", "Qin dynasty, 221-207 B.C."),
        ("CHRON", "Chin dynasty, 265-419", "Jin dynasty, 265-419"),
        ("CHRON", "Chʻin dynasty, 1115-1234", "Jin dynasty, 1115-1234"),
        ("CHRON", "Chʻing dynasty, 1644-1911", "Qing dynasty, 1644-1911"),
    ],
)
def test_former_headings_change_once(step, before, after, form):
    result = changed(step, unicodedata.normalize(form, before))
    assert unicodedata.normalize("NFC", result) == after
    assert changed(step, result) == result


@pytest.mark.parametrize(
    "text",
    [
        "Canton (Ohio)",
        "Canton.",
        "First Church (Canton, Ohio)",
        "Port Arthur (Tex.)",
        "Peking man",
        "Peking University.",
        "Cooking (Peking duck)",
        "Nanking Massacre, Nanjing, Jiangsu Sheng, China, 1937",
        "Amoy dialect",
        "Letter from Peking, China",
        "Peking (Motion picture)",
        "Soochow (Ship)",
        "Suzhou (China)",
        "Tai Lake (China)",
        "Hsi River (Taiwan)",
        "Chin",
        "Chin dynasty",
        "Juan Fernández Islands",
        "Tang dynasty, 618-907",
        "",
        " (.",
    ],
)
def test_lookalikes_are_left_alone(text):
    for step in ("C1", "C2", "C3", "SUBJ-1", "SUBJ-2", "SUBJ-3", "SUBJ-4", "CHRON"):
        assert changed(step, text) == text


def test_the_larger_place_decides_a_subdivision():
    assert changed("C3", "Canton.", within="China") == "Guangzhou."
    assert changed("C3", "Canton.", within="Ohio") == "Canton."
    assert changed("C3", "Peking", within="Illinois") == "Peking"
    assert blocked("T3", "Ta-an hsiang", within="Taiwan") == ["Ta-an hsiang"]
    assert blocked("T3", "Tʻao-yüan hsien", within="China") == []


@pytest.mark.parametrize(
    ("step", "text", "spans"),
    [
        ("T1", "Ta-an hsiang (Tʻai-chung hsien, Taiwan).", ["Ta-an hsiang (Tʻai-chung hsien, Taiwan)"]),
        ("T1", "Tʻao-yüan hsien (China)", []),
        ("T2", "Wen hsüeh (Tʻai-nan shih, Taiwan : 1980)", ["Tʻai-nan shih, Taiwan"]),
        ("T2", "Kao-hsiung shih)", ["Kao-hsiung shih"]),
        ("T2", "Tʻai-pei shih li tʻu shu kuan", []),
        ("T3", "Tʻai-chung shih.", ["Tʻai-chung shih"]),
        ("T4", "Kao-hsiung", ["Kao-hsiung"]),
        ("C1", "Beijing (China).", ["Beijing (China)"]),
        ("C2", "Ta hsüeh (Beijing, China)", ["Beijing", "China"]),
        ("C3", "Tibet", ["Tibet"]),
        ("SUBJ-1", "Kung fu.", ["Kung fu"]),
        ("SUBJ-2", "Pan Mountain (China)", ["Pan Mountain (China)"]),
        ("SUBJ-4", "Yangtze River Valley", ["Yangtze River Valley"]),
    ],
)
def test_names_that_stay_are_blocked(step, text, spans):
    assert blocked(step, text) == spans


def test_local_rows_override_ours_and_mistakes_are_named(tmp_path):
    local = Dictionaries(tmp_path)
    local.add_local("pinyin/places", {"names": "Amoy", "heading": "Xiamen (China)"})
    assert changed("C1", "Amoy.", headings=HeadingTables(local)) == "Xiamen (China)."
    local.add_local("pinyin/periods", {"former": "Hsia dynasty"})
    with pytest.raises(DictionaryError, match=r"periods\.tsv, line 3: the current column is empty"):
        HeadingTables(local)


def reference(name):
    with shared(f"reference/{name}").open(encoding="utf-8") as table:
        return list(csv.reader(table, delimiter="\t", quoting=csv.QUOTE_NONE))


def test_published_pairs_of_place_headings():
    pairs = [(before, after) for kind, before, after in reference("heading-pairs.tsv") if kind == "place-reference"]
    assert [changed("C1", changed("SUBJ-2", before)) for before, _ in pairs] == [after for _, after in pairs]


def test_features_are_current_and_current_places_do_not_change():
    current = [heading for (heading,) in reference("lcsh-china-places.txt")]
    ours = {key(row.cells["heading"]) for row in DICTIONARIES.rows("pinyin/features")}
    assert ours - set(map(key, current)) == {"kunlun mountains (china and india)"}  # filtered out of that list
    altered = [place for place in current for step in ("SUBJ-2", "C1", "C2") if changed(step, place) != place]
    assert [place for place in altered if "Kwangtung Province" not in place] == []


def test_periods_are_current_and_current_periods_do_not_change():
    current = [period for period, _ in reference("lcsh-china-periods.tsv")]
    for row in DICTIONARIES.rows("pinyin/periods"):
        assert any(period.startswith(f"{row.cells['current']}, {row.cells['dates'][:3]}") for period in current)
    assert [changed("CHRON", period) for period in current] == current


def test_instruments_are_current_and_current_music_headings_do_not_change():
    current = [heading for (heading,) in reference("lcsh-music.txt")]
    text = "\n".join(current).lower()
    assert [row for row in DICTIONARIES.rows("pinyin/instruments") if row.cells["current"] not in text] == []
    assert [changed("SUBJ-1", heading) for heading in current] == current
