"""The demo batch shows each feature that it is there to show."""

import unicodedata

import pytest

from workbench import marc
from workbench.cjk.rules import CjkRules
from workbench.cli import main
from workbench.fieldline import to_line
from workbench.folders import HOME_VARIABLE, shipped_folder
from workbench.music.job import MusicRules
from workbench.options import Options
from workbench.pinyin.job import PinyinRules
from workbench.proposal import Level
from workbench.tables import Dictionaries

DEMO = shipped_folder("resources") / "demo.mrk"


def by_number(path):
    records = (marc.parse(entry.data) for entry in marc.read(path))
    return {int(record["001"].data.removeprefix("demo")): record for record in records}


def text_of(record):
    return unicodedata.normalize("NFC", "\n".join(map(to_line, record.fields)))


@pytest.fixture(scope="module")
def source():
    return by_number(DEMO)


@pytest.fixture(scope="module")
def converted(tmp_path_factory):
    folder = tmp_path_factory.mktemp("demo")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv(HOME_VARIABLE, str(folder))
        assert main(["convert", str(DEMO), "-o", str(folder / "out.mrc")]) == 0
    return by_number(folder / "out.mrc")


@pytest.fixture(scope="module")
def to_review(source):
    jobs = [rules(Dictionaries(), Options()) for rules in (PinyinRules, MusicRules, CjkRules)]
    return {
        number: [
            proposal for job in jobs for proposal in job.examine(record).proposals if proposal.level is Level.REVIEW
        ]
        for number, record in source.items()
    }


def test_every_record_is_sound():
    entries = list(marc.read(DEMO))
    assert [entry.warnings for entry in entries] == [()] * 32
    assert {len(marc.parse(entry.data)["008"].data) for entry in entries} == {40}


CHANGES = {
    "pure Wade-Giles": (2, "$a Hong lou meng / $c Cao Xueqin, Gao E zhu."),
    "a personal name": (4, "100 1# $a Ouyang, Xiu,"),
    "the safe parts of a long 505": (6, "-- Kuang ren ri ji -- Kong Yiji --"),
    "the Chinese part of mixed text": (7, "$c Sun Zhu bian ; with English versions"),
    "Taiwan in an imprint": (8, "$a Taibei : $b Taiwan yin hang,"),
    "a conventional name": (9, "651 #0 $a Shaanxi Sheng (China)"),
    "a conventional name in a subdivision": (9, "$z Guizhou Sheng."),
    "a generic term": (10, "$a Gannan Zangzu Zizhizhou (China)"),
    "a two-syllable place": (10, "$a Li Xian (Gansu Sheng, China)"),
    "a subject": (11, "650 #0 $a Tai chi."),
    "a period": (11, "$y Qing dynasty, 1644-1912."),
    "the republic's name": (12, "Zhonghua Renmin Gongheguo"),
    "a recording with no language": (30, "$a Liu Tianhua er hu qu ji"),
    "382": (23, "382 01 $a cello $n 1 $a piano $n 1 $s 2 $2 lcmpt"),
    "382 with a soloist": (24, "$b clarinet $n 1 $a orchestra $e 1"),
    "382 of a reduction": (25, "$a mixed chorus $e 1 $v 4 parts $a piano $n 1"),
    "655": (23, "655 #7 $a Sonatas. $2 lcgft"),
    "348": (24, "348 ## $a study score"),
    "385": (26, "385 ## $a Children $2 lcdgt"),
    "046": (27, "046 ## $o 1931 $p 1940 $2 edtf"),
    "370": (27, "370 ## $g New York (State) $2 naf"),
    "386": (28, "386 ## $a Women $2 lcdgt"),
    "$3": (28, "655 #7 $3 Lieder $a Songs."),
}


@pytest.mark.parametrize(("number", "text"), CHANGES.values(), ids=CHANGES)
def test_changes_made_unattended(source, converted, number, text):
    assert text not in text_of(source[number])
    assert text in text_of(converted[number])


KEPT = {
    "a Taiwan heading": (8, "651 #0 $a Kao-hsiung shih (Taiwan)"),
    "a place with an English name": (9, "$a Tibet (China)"),
    "an English subject": (11, "$a Kung fu."),
    "a name established by usage": (12, "$a Sun, Yat-sen,"),
    "an unmatched name": (13, "$a Pʻu, Sung-ling,"),
    "juan in a pinyin record": (14, "$b 56 juan /"),
}


@pytest.mark.parametrize(("number", "text"), KEPT.values(), ids=KEPT)
def test_text_that_stays(converted, number, text):
    assert text in text_of(converted[number])


SUGGESTIONS = {
    "mixed text": (1, "500", '"Si bu cong kan" edition'),
    "a long 505": (6, "505", "English summary of Kuang ren ri ji"),
    "an unmatched name": (13, "100", "Pu, Songling,"),
    "a 245 that 987 $f names": (15, "245", "Xiang Yu ben ji"),
    "a 505 that 987 $f names": (15, "505", "Ci ke lie zhuan"),
    "008/38": (19, "008", "chi d"),
    "Chinese spacing": (19, "880", "歷史研究."),
    "second indicator 4": (19, "880", "14"),
    "a comma after a surname": (19, "880", "梁啟超,"),
    "no 066": (20, "066", "$c {dollar}1"),
    "no parallel 362": (20, "362", "Dai 3-pen"),
    "a qualifier in script": (20, "880", "史学会 (日本)"),
    "Korean spacing": (21, "880", "역사 학보."),
    "romanization that disagrees": (22, "246", "kao gu"),
    "an unrecognized instrument": (29, "382", "$a arpeggione $n 1"),
}


@pytest.mark.parametrize(("number", "tag", "text"), SUGGESTIONS.values(), ids=SUGGESTIONS)
def test_review_items(to_review, number, tag, text):
    assert any(proposal.tag == tag and text in proposal.after for proposal in to_review[number])


def test_a_korean_record_can_be_romanized(source):
    proposals = CjkRules(Dictionaries(), Options(romanize=True)).examine(source[32]).proposals
    assert [proposal.after for proposal in proposals] == [
        "100 1# $a Yi, To-yun, $e author.",
        "245 10 $a Chosŏn hugi sŏjŏm ŭi yŏksa wa toksŏ munhwa / $c Yi To-yun chiŭm.",
        "250 ## $a Kaejŏng che 2-p'an.",
        "264 #1 $a Kyŏnggi-do P'aju-si : $b Solsup Ch'ulp'ansa, $c 2019.",
        "490 0# $a Han'guk yŏksa yŏn'gu ch'ongsŏ ; $v 7",
    ]


def test_identical_items_span_several_records(to_review):
    note = to_review[1][-1]
    alike = [
        n for n, proposals in to_review.items() for p in proposals if (p.before, p.after) == (note.before, note.after)
    ]
    assert alike == [1, 3, 4, 5]


def test_a_title_made_redundant_is_removed(source, converted):
    assert source[12].get_fields("246")
    assert not converted[12].get_fields("246")


@pytest.mark.parametrize(("number", "status"), [(1, "r"), (2, "c"), (13, "r"), (14, "n"), (15, "r"), (16, "c")])
def test_each_987_status(converted, number, status):
    assert [marker["d"] for marker in converted[number].get_fields("987")] == [status]


@pytest.mark.parametrize("number", [16, 17, 18, 31], ids=["marked c", "Japanese", "Korean", "English"])
def test_records_that_need_nothing(source, converted, to_review, number):
    assert text_of(converted[number]) == text_of(source[number])
    assert to_review[number] == []
