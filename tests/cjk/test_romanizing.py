import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.cjk.serials import CJK_066, DICTIONARIES, accepting, findings, lines, serial
from tests.support import make_record
from workbench import api, marc
from workbench.cjk.rules import CjkRules
from workbench.fieldline import from_line, to_line
from workbench.options import Options, Stamp
from workbench.proposal import Choice, Decision
from workbench.review.entry import SignedDecision
from workbench.review.matching import match_decisions
from workbench.review.revision import revise, revised_fields
from workbench.tables import Dictionaries, DictionaryError

RULES = CjkRules(DICTIONARIES, Options(romanize=True))
WITH_CHECKS = CjkRules(DICTIONARIES, Options(romanize=True, cjk_all=True))


def offered(*fields, rules=RULES, **coding):
    return [proposal.after for proposal in findings(make_record(*fields, **coding), rules) if proposal.pairs]


@pytest.mark.parametrize(
    ("script", "roman"),
    [
        ("245 10 $a 商业银行会计 : $b 理论与实务", "$a Shang ye yin hang kuai ji : $b li lun yu shi wu"),
        ("245 10 $a 中國音樂的歷史 = $b Chinese music", "$a Zhongguo yin yue de li shi = $b Chinese music"),
        ("245 10 $a 顾颉刚年谱. $n 第2卷", "$a Gu Jiegang nian pu. $n Di 2 juan"),
        ("245 10 $a 清代长江流域", "$a Qing dai Chang Jiang liu yu"),
        ("245 10 $a 北京市场与城市文明", "$a Beijing shi chang yu cheng shi wen ming"),
        ("245 10 $a 婺源县志", "$a Wuyuan Xian zhi"),
        ("245 10 $a 延边朝鲜族自治州概况", "$a Yanbian Chaoxianzu Zizhizhou gai kuang"),
        ("245 10 $a 海德格尔与现象学", "$a Haidege'er yu xian xiang xue"),
        ("245 10 $a 屠格涅夫与凯恩斯主义", "$a Tugeniefu yu Kai'ensi zhu yi"),
        ("245 10 $a 山水・花鸟・人物", "$a Shan shui, hua niao, ren wu"),
        ("245 10 $a 读《论语》札记（１９９０）", '$a Du "Lun yu" zha ji (1990)'),
        ("245 10 $a 海洋　科学 $h [電子資源]", "$a Hai yang ke xue $h [electronic resource]"),
        ("245 10 $a 海洋 = $b Haiyang", "$a Hai yang = $b Haiyang"),
        (
            "260 ## $a [China : $b s.n., $c 清乾隆, not after 1795]",
            "$a [China : $b s.n., $c Qing Qianlong, not after 1795]",
        ),
        ("505 00 $g 1. $t 海洋", "$g 1. $t Hai yang"),
        ("245 10 $a 孙子的思想", "$a Sunzi de si xiang"),
        ("245 10 $a 人々", "$a Ren ren"),
        ("245 10 $a 月刋硏究 / $c 曽⼤明著", "$a Yue kan yan jiu / $c Zeng Daming zhu"),
        ("245 10 $a 芸香与鉄路", "$a Yun xiang yu tie lu"),
        ("830 #0 $a 海洋丛书 (科学出版社)", "$a Hai yang cong shu (Ke xue chu ban she)"),
        ("245 10 $c 主编单明华, 欧阳文 ; 曾小红等译.", "$c zhu bian Shan Minghua, Ouyang Wen ; Zeng Xiaohong deng yi."),
        ("245 10 $c J·K·罗琳著 ; 闻人军译", "$c J. K. Luolin zhu ; Wenren Jun yi"),
        ("245 10 $c (美)马克·吐温著", "$c (Mei) Make Tuwen zhu"),
        ("245 10 $c 国家统计局编 ; 本社整理", "$c Guo jia tong ji ju bian ; ben she zheng li"),
        ("245 10 $c 三毛著 ; 释圣严序", "$c San Mao zhu ; Shi Shengyan xu"),
        ("260 ## $a 桃園縣中壢市, $c 民國80", "$a Taoyuan Xian Zhongli Shi, $c Minguo 80"),
        ("260 ## $c 民80", "$c Min 80"),
        ("264 #1 $a [西安] : $b 陕西旅游出版社", "$a [Xi'an] : $b Shaanxi lü you chu ban she"),
        ("490 0# $a 海洋丛书 ; $v 第三种", "$a Hai yang cong shu ; $v di san zhong"),
        ("100 1# $a 解安安, $d 1950-", "$a Xie, An'an, $d 1950-"),
        ("700 1# $a 司馬遷.", "$a Sima, Qian."),
        ("700 1# $a 仇, 英.", "$a Qiu, Ying."),
        ("700 1# $a 陳方安生.", "$a Chen Fang, Ansheng."),
        ("700 1# $a 托尔斯泰.", "$a Tuo'ersitai."),
        ("600 00 $a 荀子. $t 劝学", "$a Xunzi. $t Quan xue"),
        ("600 30 $a 查氏", "$a Zha shi"),
        ("505 0# $a 春蚕 / 王小明 -- 边城 / 李文.", "$a Chun can / Wang Xiaoming -- Bian cheng / Li Wen."),
    ],
)
def test_ala_lc_romanization(script, roman):
    assert offered(script) == [f"{script[:6]} {roman}"]


@pytest.mark.parametrize(
    ("script", "roman"),
    [
        ("文化部编", "Wen hua bu bian"),
        ("国务院", "Guo wu yuan"),
        ("文史馆编", "Wen shi guan bian"),
        ("本刊编", "ben kan bian"),
        ("研究员编", "yan jiu yuan bian"),
    ],
)
def test_a_short_body_or_office_in_a_statement_of_responsibility_is_not_a_person(script, roman):
    assert offered(f"245 10 $c {script}") == [f"245 10 $c {roman}"]


@pytest.mark.parametrize("start", ["110 2# $a", "610 20 $a", "710 2# $a", "810 2# $a", "710 1# $b", "260 ## $b"])
@pytest.mark.parametrize(
    ("script", "roman"),
    [
        ("高教社", "Gao jiao she"),
        ("文联", "Wen lian"),
        ("万卷楼", "Wan juan lou"),
        ("史志研究所", "Shi zhi yan jiu suo"),
    ],
)
def test_a_corporate_body_that_begins_with_a_surname_is_not_a_person(start, script, roman):
    assert offered(f"{start} {script}") == [f"{start} {roman}"]


@pytest.mark.parametrize("tag", ["111", "611", "711", "811"])
def test_a_body_in_a_meeting_heading_is_not_a_person(tag):
    assert offered(f"{tag} 2# $a 文代会") == [f"{tag} 2# $a Wen dai hui"]


def test_a_body_in_a_heading_is_not_known_as_a_person_in_the_title():
    """First indicator 1 means a surname in a 100, but a jurisdiction in a 110."""
    assert offered("245 10 $a 中国年鉴", "110 1# $a 中国. $b 文化部.") == [
        "245 10 $a Zhongguo nian jian",
        "110 1# $a Zhongguo. $b Wen hua bu.",
    ]


def test_a_name_in_a_heading_is_known_in_the_title():
    assert offered("245 10 $a 白云和他的时代") == ["245 10 $a Bai yun he ta de shi dai"]
    assert offered("245 10 $a 白云和他的时代", "600 10 $a 白云.")[0] == "245 10 $a Bai Yun he ta de shi dai"


def test_a_reading_in_doubt_is_named_and_the_other_is_offered():
    (proposal,) = findings(make_record("245 10 $a 乐"), RULES)
    assert (proposal.after, proposal.alternatives) == ("245 10 $a Yue", ("245 10 $a Le",))
    assert "乐 is read yue here, but may be le" in proposal.reason


def test_lost_and_damaged_characters_are_named():
    lost, damaged = findings(make_record("245 10 $a 海〓", "246 3# $a 最迱"), RULES)
    assert "No reading is known for 〓" in lost.reason
    assert damaged.after == "246 3# $a Zui jin"
    assert damaged.reason.endswith("迱 looks like a damaged 近.")


def test_decomposed_records_stay_decomposed():
    note = unicodedata.normalize("NFD", "500 ## $a Résumé.")
    assert offered("245 10 $a 法律", note) == [unicodedata.normalize("NFD", "245 10 $a Fa lü")]


@pytest.mark.parametrize(
    ("fields", "coding"),
    [
        (["245 10 $a 海洋科学"], {"language": "jpn"}),
        (["245 10 $a 海洋科學", "041 0# $a chi $a kor"], {"country": "ko"}),
        (["245 10 $a 海の科学", "260 ## $a 東京"], {}),
        (["245 10 $a 海洋科学"], {"language": "eng", "country": "ja"}),
        (["245 10 $a 海洋科学"], {"kind": "z "}),
        (["246 3# $a 해양 科學", "500 ## $a Title also as 海洋.", "650 #4 $a 海洋", "910 ## $a 海洋"], {}),
        (["600 17 $a 郑和 $2 cct"], {}),
        (["245 10 $a Hai yang ke xue = $b 海洋科学", "246 3# $a 海洋科学 Hai yang ke xue"], {}),
        (["245 10 $a Oceans.", "880 10 $6 245-00 $a 海洋"], {}),
        (["246 3# $a Hai yang", "880 3# $6 246-00 $a 海洋"], {}),
        (["246 3# $a Hai yang", "246 3# $a 海洋"], {}),
        (["490 0# $6 880-02 $a Oceans", "880 0# $6 440-02 $a 海洋"], {}),
        (["700 1# $a Twain, Mark, $d 1835-1910.", "880 1# $6 700-00 $a 吐温, $d 1835-1910."], {}),
        (["041 1# $a chi $h jpn", "100 1# $a 田中誠.", "240 10 $a 雪国", "700 1# $a 佐藤一郎."], {}),
        (["245 10 $6 880-01 $a Hai yang", "880 10 $6 245-01 $a 海洋"], {}),
        (["245 10 $a 海\ufffd"], {}),
    ],
)
def test_what_is_not_romanized(fields, coding):
    assert offered(*fields, **coding) == []


def test_a_record_with_no_language_goes_by_its_country():
    assert offered("245 10 $a 海洋", language="und", country="ch") == ["245 10 $a Hai yang"]


BOOK = ("245 10 $a 海洋.", "250 ## $6 880-01 $a Chu ban.", "600 10 $a 郑和.", "880 ## $6 250-01/{dollar}1 $a 初版.")
LONE = ("880 0# $6 490-00 $a 海洋 丛书", "880 1# $6 700-07/Hans $a 王力.")


def exported(record, *decisions, rules=RULES):
    proposals = rules.examine(record).proposals
    signed = [
        SignedDecision(proposal, decision) for proposal, decision in zip(proposals, decisions, strict=True) if decision
    ]
    revision = revise(record, (), match_decisions(proposals, signed), Stamp("", "20260101")).revision
    return [to_line(field) for field in revised_fields(record, revision) if field.tag != "008"]


def test_accepting_writes_the_pairs_their_links_and_one_066():
    assert exported(make_record(*BOOK, *LONE), *[Decision(Choice.ACCEPT)] * 4) == [
        CJK_066,
        "245 10 $6 880-02 $a Hai yang.",
        "250 ## $6 880-01 $a Chu ban.",
        "490 0# $6 880-04 $a Hai yang cong shu",
        "600 10 $6 880-03 $a Zheng, He.",
        "700 1# $6 880-07 $a Wang, Li.",
        "880 ## $6 250-01/{dollar}1 $a 初版.",
        "880 0# $6 490-04/{dollar}1 $a 海洋 丛书",
        "880 1# $6 700-07/Hans $a 王力.",
        "880 10 $6 245-02/{dollar}1 $a 海洋.",
        "880 14 $6 600-03/{dollar}1 $a 郑和.",
    ]


def test_rejected_or_undecided_changes_nothing():
    assert exported(make_record(*BOOK, *LONE), Decision(Choice.KEEP), None, Decision(Choice.KEEP), None) == [
        *BOOK,
        *LONE,
    ]


def test_an_override_keeps_the_characters_and_the_link_whatever_is_typed():
    record = make_record("066 ## $c (N", "246 3# $a 海洋")
    assert exported(record, Decision(Choice.OVERRIDE, "740 0# $6 880-55 $a Haiyang")) == [
        "066 ## $c (N $c {dollar}1",
        "740 0# $6 880-01 $a Haiyang",
        "880 3# $6 740-01/{dollar}1 $a 海洋",
    ]


def test_the_checks_do_not_ask_about_what_a_pair_mends():
    record = serial("246 13 $a 海洋", "880 1# $6 700-09 $a 王 力.", sets=())
    found = findings(record, WITH_CHECKS)
    assert sorted(finding.rule for finding in found) == ["066", "Romanization", "Romanization", "Spacing"]
    mended = accepting(record, found, WITH_CHECKS)
    assert findings(mended, WITH_CHECKS) == []
    assert lines(mended).count(CJK_066) == 1


@pytest.mark.parametrize("jobs", [("pinyin", "music", "cjk"), ("cjk",), ("pinyin",)])
def test_it_works_whichever_jobs_are_chosen(jobs):
    found = api.proposals(make_record("245 10 $a 海洋"), Options(jobs=jobs, romanize=True))
    assert [proposal.after for proposal in found] == ["245 10 $a Hai yang"]


def test_the_checks_stay_off_when_their_job_is():
    record = serial("250 ## $a Hai wai ban.")
    assert api.proposals(record, Options(jobs=("cjk",), romanize=True))
    assert not api.proposals(record, Options(jobs=("music",), romanize=True))


@pytest.mark.parametrize("to", [marc.Format.MARC, marc.Format.MARC8])
def test_the_raw_bytes_show_characters_in_any_field(to):
    for line, expected in (("700 1# $a 王力.", True), ("700 1# $a Wang, Li.", False)):
        data = marc.encode(marc.from_record(make_record(line)), None, to).data
        assert RULES.could_select(marc.RawRecord(data)) is expected


def test_a_library_can_say_how_a_name_is_written(home):
    dictionaries = Dictionaries(home)
    dictionaries.add_local("cjk/written-forms", {"characters": "海風", "written": "Haifeng"})
    rules = CjkRules(dictionaries, Options(romanize=True))
    assert offered("245 10 $a 海风诗选", rules=rules) == ["245 10 $a Haifeng shi xuan"]
    dictionaries.add_local("cjk/written-forms", {"characters": "海雨"})
    with pytest.raises(DictionaryError, match="line 4: the written column is empty"):
        offered("245 10 $a 海风诗选", rules=rules)


PIECES = [*"王欧阳著县市志族释氏本的〓々·.,，(《》/ a1²\uf914\U00020bb7\U0002ebe0", "自治州", "北京", "--"]
PIECES += [*"\"'”」○二十年)[]", "/#/", "<>", "中国", "海峡", "历史"]


@given(
    st.sampled_from(["100 0#", "100 1#", "600 30", "245 10", "260 ##", "505 0#", "710 2#", "651 #0", "711 2#"]),
    st.sampled_from("abcdhxz"),
    st.lists(st.sampled_from(PIECES), min_size=1, max_size=8).map("".join),
)
def test_odd_text_is_romanized_and_its_characters_are_kept(head, code, text):
    record = make_record(f"{head} ${code} 海{text}")
    found = findings(record, RULES)
    for proposal in found:
        assert "海" not in from_line(proposal.after).value()
        assert accepting(record, found, RULES)["880"][code] == record[head[:3]][code]
