"""Wade-Giles whose aspiration marks or umlauts are lost or garbled."""

import random

import pytest
from pymarc import Field

from tests.pinyin.converting import DICTIONARIES, WADE_GILES, Run, converted
from tests.support import make_record
from workbench import marc
from workbench.normalization import normalize_accents
from workbench.options import Marks, MarksSurvey
from workbench.pinyin.survey import describe_survey, survey_marks, survey_records
from workbench.review.run.surveying import frames_of_records

SOUND = "245 10 $a Tʻang tai wen hsüeh."
AUTO, KEPT, LOST, MIXED = Marks


@pytest.mark.parametrize(
    ("worn", "pinyin"),
    [
        ("Kuo chi kung chan chu i yun tung", "Guo ji gong chan zhu yi yun dong"),
        ("Hsien tai Han yu tzu tien", "Xian dai Han yu ci dian"),
        ("Tai-ping tien kuo", "Taiping tian guo"),
        ("Hsin li hsueh yen chiu", "Xin li xue yan jiu"),
    ],
)
def test_words_settle_text_that_has_lost_its_marks(worn, pinyin):
    run = Run(f"245 10 $a {worn}", "260 ## $b Hsin sheng chu pan she", marks="lost")
    assert run.proposal("245").after == pinyin
    assert (run.text("260"), run.proposal("260").reason) == (
        "Xin sheng chu ban she",
        "出版社 is a word; zhu ban she is not.",
    )


def test_what_words_do_not_settle_is_asked_with_whole_readings_best_first():
    run = Run("100 1# $a Li, Hsiao-ping.", "245 10 $a Wen hsueh.", marks="lost")
    proposal = run.proposal("100")
    assert (proposal.level, proposal.after, proposal.alternatives) == ("review", "Li, Xiaoping.", ("Li, Xiaobing.",))
    assert "ping can be ping or bing" in proposal.reason
    assert (run.text("100"), run.notes) == ("Li, Hsiao-ping.", "100-a / Aspiration lost / Umlauts lost /")


def test_the_same_name_is_certain_where_marks_were_kept():
    assert converted("100 1# $a Li, Hsiao-ping.", SOUND) == "Li, Xiaobing."
    assert converted("100 1# $a Li, Hsiao-ping.", marks="kept") == "Li, Xiaobing."


@pytest.mark.parametrize("sign", ["260 ## $b Hsin sheng chu pan she", "440 #0 $a Tzu jan ko hsueh tsung shu"])
def test_a_record_shows_by_its_own_words_that_it_has_lost_them(sign):
    assert Run("100 1# $a Li, Hsiao-ping.", sign, marks="kept").proposal("100").level == "review"


def test_a_single_mark_can_be_lost_in_any_record():
    proposal = Run(SOUND, "260 ## $b Hsin sheng chu pan she", marks="kept").proposal("260")
    assert proposal.after == "Xin sheng chu ban she"


def test_a_surname_that_is_rare_without_its_aspiration_is_asked():
    proposal = Run("700 1# $a Chen, Hsiao-ming.", *WADE_GILES).proposal("700")
    assert proposal.level == "review"
    assert {proposal.after, *proposal.alternatives} == {"Chen, Xiaoming.", "Zhen, Xiaoming."}


def test_the_880_settles_such_a_surname():
    lines = ("700 1# $6 880-01 $a Chen, Hsiao-ming.", "880 1# $6 700-01 $a 甄小明.")
    assert converted(*lines, *WADE_GILES) == "Zhen, Xiaoming."


def test_yuan_and_yun_may_have_lost_their_umlaut():
    assert converted("700 1# $a Li, Yun-hua.", *WADE_GILES) == "Li, Yunhua."
    assert converted("245 10 $a Jen min fa yuan", "260 ## $b Hsin hsueh", marks="lost") == "Ren min fa yuan"


def test_an_umlaut_is_restored_to_a_syllable_that_the_table_leaves_alone():
    assert converted("245 10 $a Hsien tai fu nu.", marks="lost") == "Xian dai fu nü."


@pytest.mark.parametrize(("spelling", "pinyin"), [("Jen min kê ming", "Ren min ge ming"), ("Kʻê hsüeh", "Ke xue")])
def test_older_spellings_of_the_vowel(spelling, pinyin):
    assert converted(f"245 10 $a {spelling}", WADE_GILES[1]) == pinyin


@pytest.mark.parametrize("mark", ["°", "?", "´", "ʹ", "′", "®", "\ufffd", " ", "\u0313", "*", "''", "ʻ "])
def test_a_garbled_aspiration_is_that_mark(mark):
    run = Run(f"245 10 $a Ch{mark}ing tai Li Hsiao-p{mark}ing ts{mark}ung shu", WADE_GILES[1])
    assert (run.text("245"), run.status) == ("Qing dai Li Xiaoping cong shu", "c")


@pytest.mark.parametrize("garbled", ["hsèueh", "hs?eh", "hs\ufffdeh", "hsu¨eh", "hsu:eh", "hs eh"])
def test_a_garbled_umlaut_is_that_mark(garbled):
    assert converted(f"245 10 $a Chʻing tai wen {garbled}") == "Qing dai wen xue"


def test_a_mark_one_letter_too_early():
    assert converted("245 10 $a C'hing tai wen hsüeh t'sung shu") == "Qing dai wen xue cong shu"


@pytest.mark.parametrize("text", ["Vitamin K an overview", "Who is T? A study", "Le p°etit n° 1"])
def test_no_mark_is_seen_where_none_can_stand(text):
    assert not Run(f"500 ## $a {text}", *WADE_GILES).raised("500")


def test_strict_follows_the_table():
    assert converted("260 ## $b Hsin sheng chu pan she", strict=True) == "Xin sheng zhu ban she"


@pytest.mark.parametrize("strict", [False, True])
def test_text_that_could_not_be_read_keeps_a_record_from_status_c(strict):
    run = Run(*WADE_GILES, "880 10 $6 245-00 $a \ufffd{A4}\ufffd{A4}", strict=strict)
    assert (run.text("260"), run.status) == ("Beijing : $b Ren min chu ban she", "r")


def test_a_passage_with_such_text_is_not_converted():
    run = Run("245 10 $a Chung-kuo \ufffd{B3} hsüeh shih")
    assert (run.text("245"), run.status) == ("Chung-kuo \ufffd{B3} hsüeh shih", "r")


def catalog(wear):
    titles = ["Tʻang tai wen hsüeh", "Chʻing shih yen chiu", "Fa lü kʻo hsüeh", "Han yü tzʻu tien"]
    lines = [f"245 10 $a {title} {number}".translate(str.maketrans(wear)) for title in titles for number in range(20)]
    return [make_record(line, language="chi") for line in lines]


@pytest.mark.parametrize(
    ("wear", "found"),
    [
        ({}, (KEPT, KEPT)),
        ({"ü": "u"}, (KEPT, LOST)),
        ({"ʻ": ""}, (LOST, KEPT)),
        ({"ʻ": "", "ü": "u"}, (LOST, LOST)),
        ({"ʻ": "°"}, (KEPT, KEPT)),
    ],
)
@pytest.mark.parametrize("to", [marc.Format.MARC, marc.Format.MARC8])
def test_the_survey(wear, found, to, tmp_path):
    path = tmp_path / "in.mrc"
    path.write_bytes(b"".join(marc.encode(marc.from_record(record), None, to).data for record in catalog(wear)))
    assert survey_marks(marc.read_frames(path), DICTIONARIES) == found


def test_the_order_of_the_records_has_no_say_in_the_survey(monkeypatch):
    monkeypatch.setattr("workbench.pinyin.survey._RECORDS_DRAWN", 60)
    monkeypatch.setattr("workbench.pinyin.survey._ENOUGH_SUBFIELDS", 50)
    worn = catalog({"ʻ": "", "ü": "u"})
    for record in worn:
        record.add_field(Field("001", data="worn"))
    records = [marc.from_record(record) for record in (*catalog({}), *worn)]
    orders = [records, records[::-1], random.Random(1).sample(records, len(records))]
    (finding,) = {survey_marks(frames_of_records(order), DICTIONARIES) for order in orders}
    assert finding.umlauts is LOST


def test_the_survey_passes_over_records_that_cannot_be_read():
    sound = list(frames_of_records(map(marc.from_record, catalog({}))))
    worn = frames_of_records(map(marc.from_record, catalog({"ʻ": "", "ü": "u"})))
    cut_short = [frame._replace(data=frame.data[:-2]) for frame in worn]
    assert survey_marks([*cut_short, *sound, *cut_short], DICTIONARIES) == (KEPT, KEPT)


def test_a_survey_of_too_little_says_so():
    survey = survey_records([make_record("245 10 $a Chung-kuo shih")] * 500, DICTIONARIES)
    assert survey == (AUTO, AUTO)
    assert "Too little" in describe_survey(survey)
    assert describe_survey(MarksSurvey(KEPT, LOST)).endswith("has kept its aspiration marks and has lost its umlauts.")
    assert describe_survey(MarksSurvey(LOST, LOST)).endswith("has lost its aspiration marks and umlauts.")


def test_the_survey_is_what_a_record_takes_from_its_file():
    name = "100 1# $a Li, Hsiao-ping."
    assert Run(name, survey=MarksSurvey(LOST, KEPT)).status == "r"
    assert Run(name, survey=MarksSurvey(KEPT, KEPT)).status == "c"
    assert Run(name, survey=MarksSurvey(LOST, KEPT), marks="kept").status == "c"


@pytest.mark.parametrize(
    ("worn", "found"),
    [
        (["Kung chan chu i yen chiu", "Chung-hua shu chü chu pan she"], (MIXED, KEPT)),
        (["Hsin li hsueh", "Chʻing tai hsiao shuo hsuan"], (KEPT, MIXED)),
        (["Hsin li hsueh"], (KEPT, KEPT)),
        (["Chung-kuo li shih", "Hsiao shuo yen chiu"], (KEPT, KEPT)),
    ],
    ids=["aspiration", "umlauts", "one slip", "records that need no mark"],
)
def test_a_few_worn_records_among_sound_ones_make_a_mixed_file(worn, found):
    imprint = "260 ## $b Jen min chu pan she" if found[0] is MIXED else "260 ## $b Hsin hua shu tien"
    records = [make_record(f"245 10 $a {title}", imprint, language="chi") for title in worn]
    assert survey_records([*catalog({}), *records], DICTIONARIES) == found


def test_authors_own_spellings_do_not_make_a_mixed_file():
    records = [make_record(f"100 1# $a {name}", language="eng") for name in ("Tsao, Hsueh-chin", "Lu, Hsun")]
    assert survey_records([*catalog({}), *records], DICTIONARIES) == (KEPT, KEPT)


@pytest.mark.parametrize("survey", [(MIXED, KEPT), (KEPT, MIXED), (MIXED, MIXED)])
def test_in_a_mixed_file_only_a_record_without_marks_is_doubted(survey):
    name, title = "100 1# $a Li, Hsiao-ping.", "245 10 $a Chung-kuo tung shih."
    assert Run(name, title, survey=MarksSurvey(*survey)).proposal("245").level == "review"
    assert Run(name, SOUND, survey=MarksSurvey(*survey)).status == "c"
    assert "in some records" in describe_survey(MarksSurvey(*survey))


def test_a_cataloger_can_say_that_a_file_is_mixed():
    title = "245 10 $a Chung-kuo ching shih."
    assert Run(title, marks="mixed").status == "r"
    assert Run(title, marks="kept").status == "c"


@pytest.mark.parametrize(
    ("line", "pinyin"),
    [
        ("245 10 $a Fa lèu kʻo hsèueh.", "Fa lü ke xue."),
        ("100 1# $a Lèu, Li.", "Lü, Li."),
        ("245 10 $a Fu n\u0308u wen hs\u0308ueh.", "Fu nu\u0308 wen xue."),
        ("245 10 $a Wen hsūeh yūan li.", "Wen xue yuan li."),
        ("245 10 $a Hsi chʻu\u0304 hsu\u0304an.", "Xi qu xuan."),
        ("245 10 $a Ao man yū pʻien chien.", "Ao man yu pian jian."),
        ("100 1# $a Chang, Yū-fa.", "Zhang, Yufa."),
        ("100 1# $a Lū, Ssu-mien.", "Lü, Simian."),
        ("100 1# $a Lu\u0304, Ssu-mien.", "Lü, Simian."),
        ("245 10 $a Chung\u2010kuo wen hsüeh.", "Zhongguo wen xue."),
    ],
)
def test_an_umlaut_out_of_place_or_mistyped_is_read_as_one(line, pinyin):
    assert normalize_accents(converted(line, WADE_GILES[1]), decomposed=False) == normalize_accents(
        pinyin, decomposed=False
    )


def test_a_macron_that_may_be_an_umlaut_is_asked_only_in_a_chinese_record():
    title = "245 10 $a Ao man yū pʻien chien = Pride and prejudice."
    assert Run(title).status == "r"
    for name in ("Kanō, Yū.", "Kan, Yū.", "Ko, Chū-ten."):
        assert not Run(f"700 1# $a {name}", *WADE_GILES).raised("700")
    assert not Run("245 10 $a Kan Yū chu.", language="jpn", country="ja", all_records=True).raised("245")


@pytest.mark.parametrize(
    ("name", "pinyin"),
    [("Hsiao,  Man.", "Xiao,  Man."), ("Hsiao,\xa0Man.", "Xiao,\xa0Man."), ("I,  Chung-tʻien.", "Yi,  Zhongtian.")],
)
def test_odd_spacing_does_not_turn_a_name_into_an_abbreviation(name, pinyin):
    assert converted(f"100 1# $a {name}", *WADE_GILES, marks="kept") == pinyin
