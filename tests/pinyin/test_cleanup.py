"""Catalogs that were converted long ago: --recheck and --all-records."""

import pytest

from tests.pinyin.converting import PINYIN, WADE_GILES, Run, exported, rules
from tests.support import make_record
from workbench import marc

FINISHED = "987 ## $a PINYIN $b OCoLC $c 20001015 $d c"


def rechecked(*lines):
    return Run(*lines, FINISHED, recheck=True)


@pytest.mark.parametrize(
    ("line", "mended"),
    [
        ("260 ## $b Wen wu zhu ban she", "Wen wu chu ban she"),
        ("264 #1 $a Dianjin :", "Tianjin :"),
        ("710 2# $a Beijing du shu guan.", "Beijing tu shu guan."),
        ("245 10 $a You yan xue gai lun.", "Yu yan xue gai lun."),
        ("651 #0 $a China $x History $y Dang dynasty, 618-907.", "Tang dynasty, 618-907."),
        ("650 #0 $a Pottery $y Dang-Five dynasties, 618-960.", "Tang-Five dynasties, 618-960."),
        ("650 #0 $a Pottery $y Jing dynasty, 1644-1912.", "Qing dynasty, 1644-1912."),
        ("651 #0 $a Dai Lake (China)", "Tai Lake (China)"),
        ("651 #0 $a Pittsburgh (Ba.)", "Pittsburgh (Pa.)"),
        ("260 ## $a Easton, Ba. :", "Easton, Pa. :"),
        ("651 #0 $a San Ruan (P.R.)", "San Juan (P.R.)"),
        ("651 #0 $a Nanjing Shi Region (China)", "Nanjing Region (Jiangsu Sheng, China)"),
    ],
)
def test_old_damage_is_offered_and_nothing_changes(line, mended):
    run = rechecked(line)
    proposal = run.proposal(line[:3])
    assert (proposal.level, proposal.rule, proposal.after) == ("review", "Old damage", mended)
    assert (run.text(line[:3]), run.status) == (line[10:], "r")
    assert not Run(line, FINISHED).outcome.selected


@pytest.mark.parametrize(
    "line",
    [
        *PINYIN,
        "100 1# $a Ba, Jin.",
        "100 1# $a Li, Ba.",
        "245 10 $a Dang dai wen xue.",
        "245 10 $a Dao de jing.",
        "651 #0 $a Ningbo Shi Region (China)",
        "500 ## $a A guide to the collection.",
    ],
)
def test_sound_text_is_not_asked(line):
    assert not rechecked(line).outcome.selected


@pytest.mark.parametrize(
    ("roman", "script", "mended"),
    [
        ("Dang shi", "唐诗", "Tang shi"),
        ("Dang shi", "党史", None),
        ("Wo di mu di", "我的目的", "Wo de mu di"),
        ("Wang Bing", "王平", "Wang Ping"),
        ("Zhongguo ku dai shi", "中国古代史", "Zhongguo gu dai shi"),
        ("Zhongguo gu dai shi", "中国古马史", None),
    ],
)
def test_the_880_shows_damage(roman, script, mended):
    run = rechecked(f"245 10 $6 880-01 $a {roman}", f"880 10 $6 245-01 $a {script}")
    assert [proposal.after for proposal in run.outcome.proposals] == ([mended] if mended else [])


@pytest.mark.parametrize(
    "line", ["362 0# $a Ti 2 chüan-", "533 ## $c Hsin hua shu tien", "700 1# $a Tu, Fu.", "222 #0 $a Wen hsüeh pao"]
)
def test_leftovers_in_any_field(line):
    assert rechecked(*PINYIN, line).proposal(line[:3]).level == "review"


def test_a_pinyin_record_that_has_no_marker_is_rechecked_too():
    line = "260 ## $b Wen wu zhu ban she"
    assert Run(PINYIN[0], line).status == "n"
    assert Run(PINYIN[0], line, recheck=True).proposal("260").level == "review"


def western(*lines, **options):
    return Run("245 10 $a A history.", *lines, language="eng", country="nyu", **options)


@pytest.mark.parametrize(
    ("line", "pinyin"),
    [
        ("650 #0 $a Pottery $y Tʻang-Five dynasties, 618-960.", "Tang-Five dynasties, 618-960."),
        ("651 #0 $a Peking (China)", "Beijing (China)"),
        ("600 10 $a Teng, Hsiao-pʻing, $d 1904-1997.", "Deng, Xiaoping,"),
        ("100 1# $a Mao, Tse-tung, $d 1893-1976.", "Mao, Zedong,"),
        ("600 10 $a Tu, Fu, $d 712-770.", "Du, Fu,"),
        ("610 20 $a Chʻing hua ta hsüeh.", "Qing hua da xue."),
    ],
)
@pytest.mark.parametrize("strict", [False, True])
def test_all_records_offers_the_headings_of_any_book(line, pinyin, strict):
    assert not western(line).outcome.selected
    run = western(line, all_records=True, strict=strict)
    assert (run.text(line[:3]), run.status, run.proposal(line[:3]).after) == (line[10:], "r", pinyin)
    assert rules(all_records=True).could_select(marc.RawRecord(marc.from_record(run.source)))


@pytest.mark.parametrize(
    "line",
    ["700 1# $a Chan, Kai.", "700 1# $a Sun, Yat-sen.", "651 #0 $a Canton (Ohio)", "500 ## $a On the Tang and Sung."],
)
def test_all_records_leaves_what_is_no_leftover(line):
    assert western(line, all_records=True).status is None


@pytest.mark.parametrize(
    ("lines", "options"),
    [
        ((*PINYIN, "246 3# $a Tao te ching"), {}),
        ((*PINYIN, "700 1# $a Hsia, Tao-tai."), {}),
        ((*WADE_GILES, "246 3# $a Pai chang", "700 1# $a Chen, Hsiao-ming."), {}),
        ((*WADE_GILES, "246 1# $i Title in Wade-Giles: $a Hsin wen hsüeh"), {}),
        (("100 1# $a Li, Hsiao-ping.", "245 10 $a Ching tai wen hsueh", "260 ## $a Tai-pei shih"), {"marks": "lost"}),
        (("245 10 $a Shan-hsi tʻung shih", "505 0# $a Chʻang chʻeng -- Notes on Wen hsüeh pao."), {}),
    ],
)
def test_an_undecided_question_is_the_same_when_its_record_is_opened_again(lines, options):
    def questions(outcome):
        return {(p.field, p.subfield): p.after for p in outcome.proposals if p.level == "review"}

    record = make_record(*lines, language="chi")
    outcome = rules(**options).examine(record)
    assert questions(outcome)
    assert questions(rules().examine(marc.parse(exported(record, outcome)))) == questions(outcome)


def test_a_reason_does_not_call_a_pinyin_record_wade_giles():
    reason = Run("245 10 $a Zhongguo wen xue shi.", "250 ## $a Ti 1 pan.").proposal("250").reason
    assert "reads far better as Wade-Giles" in reason
    assert "the record is Wade-Giles" not in reason


def test_a_reason_cites_the_common_word_within_a_rare_compound():
    run = Run("245 10 $a Zhongguo wen xue shi.", "260 ## $b Ren min zhu ban she", recheck=True)
    assert "出版社" in run.proposal("260").reason
