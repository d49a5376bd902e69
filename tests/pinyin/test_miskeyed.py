"""A keying error makes Wade-Giles look like another language, and must not leave it unconverted and unasked."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.pinyin.converting import PINYIN, Run, english, rules
from tests.pinyin.test_elements import CONTEXT
from workbench.options import Options
from workbench.pinyin.job import PinyinRules
from workbench.pinyin.text.keys import FILLER
from workbench.tables import Dictionaries

SERIES = CONTEXT["kept"]


@pytest.mark.parametrize(
    ("line", "offer"),
    [
        ("245 10 $a Ta tʻugn shu.", "Da tong shu."),
        ("245 10 $a Chung-kuo li shh.", "Zhongguo li shi."),
        ("245 10 $a Chung-kuo ching chi fa chna.", "Zhongguo jing ji fa zhan."),
        ("250 ## $a Ti 1 pna.", "Di 1 ban."),
        ("260 ## $a Pei-chign", "Beijing"),
        ("260 ## $b Tʻai-wan shang wu yin shu kuna.", "Taiwan shang wu yin shu guan."),
        ("260 ## $a Shhang-hai", "Shanghai"),
        ("710 2# $a Jen wen hsueeh she.", "Ren wen xue she."),
        ("700 1# $a Tung, Chung-sshu.", "Dong, Zhongshu."),
        ("700 1# $a Hsuing, Shih-li.", "Xiong, Shili."),
        ("700 1# $a Mao, Tan-chʻnig.", "Mao, Danqing."),
        ("700 1# $a Huag, Meng-wen.", "Huang, Mengwen."),
        ("700 1# $a Li, Tʻienchi.", "Li, Tianji."),
        ("245 10 $a Hupei wen hsüeh tsʻung shu.", "Hubei wen xue cong shu."),
        ("500 ## $a Cover title: Tʻang shih hsüen chu.", "Cover title: Tang shi xuan zhu."),
    ],
)
def test_it_is_asked_and_the_best_guess_offered(line, offer):
    run = Run(line, SERIES, marks="kept")
    proposal = run.proposal(line[:3])
    assert (proposal.level, proposal.rule, proposal.after) == ("review", "Keying error", offer)
    assert (run.status, run.text(line[:3])) == ("r", line[10:])


def test_the_reason_gives_both_spellings():
    assert Run("250 ## $a Ti 1 pna.", SERIES).proposal("250").reason == "pna may be a keying error for pan."


def test_the_next_offer_keeps_the_word_as_written():
    assert Run("245 10 $a Chung-kuo li shh.", SERIES).proposal("245").alternatives[0] == "Zhongguo li shh."


def test_the_role_after_a_miskeyed_name_waits_with_it():
    run = Run("245 10 $a Shih hsüan / $c Mao Tan-chʻnig chu.", SERIES, marks="kept")
    assert run.text("245") == "Shi xuan / $c Mao Tan-chʻnig chu."


@pytest.mark.parametrize(("character", "offer"), [("東", "Wang, Wendong."), ("鼎", "Wang, Wending.")])
def test_the_880_chooses_among_the_guesses(character, offer):
    lines = "700 1# $6 880-01 $a Wang, Wen-tüng.", f"880 1# $6 700-01 $a 王文{character}."
    assert Run(*lines, SERIES, marks="kept").proposal("700").after == offer


@pytest.mark.parametrize(
    "line",
    [
        "700 1# $a Lin, Yutang.",
        "700 1# $a Chʻen, Jerome.",
        "700 1# $a Chau, Wen-chung.",
        "700 1# $a Chang, Ann.",
        "700 1# $a Koo, Wei-chun.",
        "700 1# $a Kwok, Man-ho.",
        "700 1# $a Chan, Wing-tsit.",
        "600 10 $a Chiang, Kai-shek.",
        "245 10 $a Tʻai-wan ti pop yin yüeh.",
        "245 10 $a Sun Yat-sen ssu hsiang yen chiu.",
        "260 ## $a Taipei",
        "250 ## $a 2nd ed.",
        "500 ## $a In case.",
        "710 2# $a Changsha chiao yü hsüeh yüan.",
    ],
)
def test_own_spellings_english_and_pinyin_are_no_keying_errors(line):
    assert all(proposal.rule != "Keying error" for proposal in Run(line, SERIES, marks="kept").outcome.proposals)


def test_a_name_that_a_library_keeps_is_not_asked(tmp_path):
    dictionaries = Dictionaries(tmp_path)
    dictionaries.add_local("pinyin/exclusions", {"name": "Tung, Chung-sshu", "dates": "1950-"})
    using = PinyinRules(dictionaries, Options())
    assert not Run("700 1# $a Tung, Chung-sshu, $d 1950-", SERIES, using=using).raised("700")
    assert Run("700 1# $a Tung, Chung-sshu, $d 1890-", SERIES, using=using).raised("700")


def test_a_word_that_the_880_has_in_latin_letters_is_meant():
    lines = "245 10 $6 880-01 $a Tʻan pna shu.", "880 10 $6 245-01 $a 談 pna 術."
    assert Run(*lines, SERIES).proposal("245").rule != "Keying error"


def test_it_is_looked_for_only_where_wade_giles_is_expected():
    line = "250 ## $a Ti 1 pna."
    assert not Run(line, *PINYIN).raised("250")
    assert not english(line, SERIES).raised("250")
    assert all(proposal.rule != "Keying error" for proposal in Run(line, SERIES, strict=True).outcome.proposals)


def test_it_is_the_same_question_when_the_export_is_opened_again():
    first = Run("260 ## $a Pei-chign", "700 1# $a Tung, Chung-sshu.", SERIES, marks="kept")
    again = rules(marks="kept").examine(first.record).proposals
    assert [proposal.after for proposal in again] == ["Beijing", "Dong, Zhongshu."]


@settings(max_examples=300, derandomize=True, deadline=None)
@given(
    st.sampled_from(["Chʻi-hsien chih", "Ho-nan sheng Lo-yang shih", "Yin yüeh chʻang shih", "Ou-yang, Hsiu"]),
    st.sampled_from(["245 10", "651 #0", "700 1#", "710 1#"]),
    st.data(),
)
def test_no_keying_error_breaks_a_rule_or_shows_the_filler(text, head, data):
    at = data.draw(st.integers(0, len(text) - 1))
    typed = data.draw(st.sampled_from(["", "a", "h", "n", text[at] * 2]))
    for proposal in Run(f"{head} $a {text[:at]}{typed}{text[at + 1 :]}", SERIES).outcome.proposals:
        assert FILLER not in "".join([proposal.after, proposal.reason, *proposal.alternatives])
