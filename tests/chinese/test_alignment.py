import random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from rapidfuzz.distance import LCSseq

from workbench.chinese.alignment import Pair, align
from workbench.chinese.readings import readings


def shown(syllables, script):
    return " ".join((unit or "_") + ("" if reading else "?") for unit, reading in align(syllables.split(), script))


@pytest.mark.parametrize(
    ("syllables", "script", "expected"),
    [
        ("wen xue ji chu", "文学\u3000基础 /", "文 学 基 础"),
        ("di 1 ban", "第１版.", "第 1 版"),
        ("cong kan 3 bian", "叢刊三編", "叢 刊 三? 編"),
        ("hello ni hao", "Hello你好", "Hello 你 好"),
        ("ren min chu ban she", "人氱出版社", "人 氱? 出 版 社"),
        ("shi ji to wen xue", "世纪文学", "世 纪 _? 文 学"),
        ("wen xue", "中国文学史", "文 学"),
        ("wen xue", "", "_? _?"),
    ],
)
def test_align(syllables, script, expected):
    assert shown(syllables, script) == expected


def test_the_character_chooses_among_spellings():
    assert align([("kuai",), ("luo", "le")], "快乐")[1].unit == "乐"
    assert align([("tang", "dang")], "党") == [Pair("党", "dang")]


@given(st.lists(st.sampled_from("abc")), st.lists(st.sampled_from("abc")))
def test_no_agreement_is_lost(left, right):
    pairs = align(left, " ".join(right))
    assert len(pairs) == len(left)
    assert sum(bool(reading) for _, reading in pairs) == LCSseq.similarity(left, right)


def test_a_very_long_text_stays_in_step_across_a_large_omission():
    characters = random.Random(1).choices("文学历史人民出版社中国山水天下古今", k=12_000)
    syllables = [readings(character)[0] for character in characters]
    pairs = align(syllables[:3000] + syllables[6000:], "".join(characters))
    assert sum(bool(pair.reading) for pair in pairs) == 9000


def test_a_very_long_text_without_landmarks_is_still_lined_up():
    assert all(pair.reading for pair in align(["wen"] * 6000, "文" * 6100))
