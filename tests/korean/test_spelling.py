"""McCune-Reischauer for single words, and the lining up of a romanization with its script."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from workbench.korean.alignment import Fit, align
from workbench.korean.doubts import Doubts
from workbench.korean.hancha import Hancha
from workbench.korean.pronunciation import Pronunciation
from workbench.korean.words import Word
from workbench.tables import Dictionaries, DictionaryError

DICTIONARIES = Dictionaries()


def spelled(written, dictionaries=DICTIONARIES):
    word = Word(written, dictionaries.cached(Hancha).read(written, Doubts()))
    return "".join(dictionaries.cached(Pronunciation).spell(word, Doubts()))


WORDS = {
    "voicing": "바다 pada, 감자 kamja, 갈비 kalbi, 학교 hakkyo, 한국 hanʼguk, 항구 hanggu",
    "a final before a vowel": "국어 kugŏ, 꽃이 kkochʻi, 닭이 talgi, 값이 kapsi, 좋은 choŭn, 굳이 kuji, 같이 kachʻi",
    "a final alone": "닭 tak, 값 kap, 옷 ot, 부엌 puŏk, 삶 sam, 여덟 yŏdŏl",
    "nasals": "국민 kungmin, 독립 tongnip, 십리 simni, 종로 chongno, 심리 simni, 꽃말 kkonmal",
    "l": "신라 silla, 칼날 kʻallal, 생산량 saengsannyang, 결혼 kyŏrhon",
    "h": "좋다 chotʻa, 많고 mankʻo, 놓는 nonnŭn, 국화 kukhwa, 닫히다 tachʻida",
    "reinforcement": "발달 paltal, 물질 mulchil, 사건 sakŏn, 도로법 toropŏp, 방법 pangbŏp, 앉다 anta, 읽고 ilko",
    "none in a native or Western word": "살다 salda, 아들들 adŭldŭl, 빌딩 pilding, 옮김 omgim",
    "parts of a compound": "꽃잎 kkonnip, 맛없다 madŏpta",
    "other consonants": "쉬다 shwida, 짜다 tchada, 있소 isso, 떡꼬치 ttŏkkochʻi",
    "initial sounds of hancha": "歷史 yŏksa, 勞動 nodong, 女子 yŏja, 男女 namnyŏ, 比率 piyul, 法律 pŏmnyul",
    "hancha with two readings": "音樂 ŭmak, 樂園 nagwŏn, 不正 pujŏng, 不滿 pulman, 復興 puhŭng, 光復 kwangbok",
    "variant hancha": "歴史 yŏksa, 硏究 yŏnʼgu, 研究 yŏnʼgu",
}


@pytest.mark.parametrize("words", WORDS.values(), ids=WORDS)
def test_sound_changes(words):
    expected = dict(pair.split() for pair in words.split(", "))
    assert {word: spelled(word) for word in expected} == expected


@given(st.text(st.characters(min_codepoint=ord("가"), max_codepoint=ord("힣")), min_size=1, max_size=5))
def test_whatever_is_spelled_is_found_sound(word):
    assert [match.fit for match in align(spelled(word), word, DICTIONARIES.cached(Hancha))] == [Fit.SOUND]


def local(home, name, text):
    (home / "dictionaries/korean").mkdir(parents=True, exist_ok=True)
    (home / f"dictionaries/korean/{name}.tsv").write_text(text, encoding="utf-8")
    return Dictionaries(home)


def test_a_library_can_state_a_sound_and_a_reading(tmp_path):
    local(tmp_path, "pronunciations", "word\tsaid\n효과\t효꽈\n")
    dictionaries = local(tmp_path, "hancha-words", "word\treading\n道場\t도량\n")
    assert [spelled("효과"), spelled("道場")] == ["hyogwa", "tojang"]
    assert [spelled("효과", dictionaries), spelled("道場", dictionaries)] == ["hyokwa", "toryang"]


@pytest.mark.parametrize(
    ("name", "row"),
    [
        ("pronunciations", "효과\thyokwa"),
        ("pronunciations", "효과\t효꽈\tsuffix"),
        ("hancha-words", "道場\t도"),
        ("hancha", "to\t道"),
        ("words", "바다\tsea"),
        ("words", "pada\tnoun"),
        ("written-forms", "한일"),
    ],
)
def test_a_mistake_in_a_table_is_named(tmp_path, name, row):
    with pytest.raises(DictionaryError, match=f"{name}.tsv, line 1"):
        spelled("바다", local(tmp_path, name, row))
