import pytest

from workbench.chinese.readings import all_syllables, readings, split_word


@pytest.mark.parametrize(
    ("character", "reading"),
    [("学", "xue"), ("學", "xue"), ("吕", "lü"), ("乐", "le"), ("乐", "yue"), ("\uf9e1", "li")],
)
def test_readings_are_toneless(character, reading):
    assert reading in readings(character)


def test_other_text_has_no_reading():
    assert readings("a") == readings("の") == readings("China") == ()


@pytest.mark.parametrize(
    ("word", "syllables"),
    [("zhongguo", "zhong guo"), ("xi'an", "xi an"), ("xian", "xian"), ("jinan", "ji nan"), ("history", ""), ("", "")],
)
def test_split_word(word, syllables):
    assert split_word(word, all_syllables()) == tuple(syllables.split())
