import unicodedata

import pytest

from tests.pinyin.converting import DICTIONARIES
from workbench.pinyin.glosses import Gloss, categorize, convert_text, gloss, leftover_wade_giles


def categories(text):
    return " ".join(f"{text[start:end]}{category:d}" for start, end, category in categorize(text, DICTIONARIES))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("mang t'ang chao ran red rose", "mang1 t'ang2 chao3 ran4 red5 rose5"),
        ("Chung-kuo, Zhongguo, Xi'an, China", "Chung2 kuo3 Zhongguo4 Xi'an4 China5"),
        ("hsu\u0308eh shih", "hsu\u0308eh2 shih2"),
        ("'Ta hsüeh' and Mao's", "Ta3 hsüeh2 and5 Mao1 s5"),
        ("i.e. ie. i. e. etc etc. et al. et al v. no. 3, c1984, 2nd, XIV", ""),
        ("Philadelphia, Pa.", "Philadelphia5 Pa5"),
        ("Chin, Pa.", "Chin2 Pa3"),
        ("Jan. 1990", "Jan5"),
        ("T. H. Li", "T5 H5 Li1"),
        ("I. Lun yü", "I5 Lun1 yü2"),
        ("Sun Yat-sen", "Sun1 Yat-sen5"),
        ("post-T'ang", "post5 T'ang2"),
        ("ssŭ tzŭ tz'ŭ Chŏng sŭng", "ssŭ2 tzŭ2 tz'ŭ2 Chŏng5 sŭng5"),
    ],
)
def test_categorize(text, expected):
    assert categories(text) == expected


@pytest.mark.parametrize("mark", "ʻʼʽʾʿ‘’'`")
def test_every_aspiration_mark(mark):
    assert convert_text(f"Ch{mark}ang-an ts{mark}ung shu", DICTIONARIES) == "Chang'an cong shu"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("pan", "ban"),
        ("Chêng-tê Mêng", "Zhengde Meng"),
        ("CHUNG-KUO", "ZHONGGUO"),
        ("3-p'an, 1177 nien-kung yüan 5 nien", "3-pan, 1177 nian-gong yuan 5 nian"),
        ("min kuo74", "min guo74"),
        ("Ming-Ch'ing Pei-ching-Shang-hai", "Ming-Qing Beijing-Shanghai"),
        ("chan lüeh, fu nü", "zhan lüe, fu nü"),
        ("chan lu\u0308eh, fu nu\u0308", "zhan lu\u0308e, fu nu\u0308"),
        ("I Ho Yüan shih I : ch'eng no.", "Yi He Yuan shi I : cheng nuo."),
        ("k'uai lo, Yung-lo, Lo Kuan-chung, lo chi", "kuai le, Yongle, Luo Guanzhong, luo ji"),
        ("Chung-hua jen min kung ho kuo ti t'u", "Zhonghua Renmin Gongheguo di tu"),
        ("Zhongguo history", "Zhongguo history"),
    ],
)
def test_convert_text(text, expected):
    assert convert_text(text, DICTIONARIES) == expected


def test_leftover_wade_giles():
    assert leftover_wade_giles("Zhongguo wen hsüeh Chung-kuo", DICTIONARIES) == ["hsüeh", "Chung"]
    assert leftover_wade_giles("Introduction to Zhongguo", DICTIONARIES) == []


def test_gloss_takes_either_system():
    roman = unicodedata.normalize("NFD", "Zhongguo wen hsüeh")
    shown = [(entry.characters, entry.syllable) for entry in gloss(roman, "中国　文学", DICTIONARIES)]
    assert shown == [("中", "Zhong"), ("国", "guo"), ("文", "wen"), ("学", "hsu\u0308eh")]


@pytest.mark.parametrize(
    ("roman", "script", "syllables"),
    [("Xi'an Jian'ge", "西安剑阁", "Xi an Jian ge"), ("Lu\u0308liang", "吕梁", "Lu\u0308 liang")],
)
def test_a_joined_words_syllables_are_found_past_an_apostrophe_or_an_umlaut(roman, script, syllables):
    assert [entry.syllable for entry in gloss(roman, script, DICTIONARIES)] == syllables.split()


def test_gloss_marks_a_wrong_character_and_gives_up_on_unrelated_text():
    assert gloss("jen min pao", "人马报", DICTIONARIES)[1] == Gloss("马", "min", False)
    assert gloss("Nihon no rekishi", "日本歴史", DICTIONARIES) == []
    assert gloss("jen min pao", "文学史", DICTIONARIES) == []
