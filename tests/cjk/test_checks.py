"""A failing example of each rule, and the sound fields that resemble it."""

import pytest

from tests.cjk.serials import ANY_RECORD, CJK_066, accepting, findings, lines, serial
from tests.support import make_record
from workbench.proposal import Action

NOTICE = None
EDITION = ("250 ## $a Hai wai ban.", "250 ## $a 海外版.")


def only_finding(record):
    (finding,) = findings(record)
    if finding.action is Action.NOTICE:
        return finding.rule, NOTICE
    assert findings(accepting(record, [finding])) == []
    return finding.rule, finding.after


@pytest.mark.parametrize(
    ("fields", "rule", "fix"),
    [
        (["500 ## $6 880-07 $a Title from cover."], "$6 pairing", ""),
        (["250 ## $6 880-07 $a Hai wai ban."], "$6 pairing", NOTICE),
        (["880 ## $6 500-07/{dollar}1 $a 海外版."], "$6 pairing", "500-00/$1"),
        (["250 ## $6 880-07 $a Hai wai ban.", "880 ## $6 250-08 $a 海外版."], "$6 pairing", "250-07"),
        (["250 ## $6 250-07 $a Hai wai ban.", "880 ## $6 250-07 $a 海外版."], "$6 pairing", "880-07"),
        (["250 ## $a Hai wai ban.", "880 ## $6 250-07 $a 海外版."], "$6 pairing", NOTICE),
        (["250 ## $6 880-01 $a Hai wai ban.", "880 ## $6 250-01 $a 海外版."], "$6 pairing", NOTICE),
        (["880 ## $a 海外版."], "$6 pairing", NOTICE),
        (["880 00 $6 245-01 $a 海洋学报."], "$6 pairing", NOTICE),
        (["250 ## $6 880-07 $a Hai wai ban.", "880 ## $6 250-07/1 $a 海外版."], "Script code", "250-07/$1"),
        ([("490 0# $a Hai yang cong shu", "440 0# $a 海洋丛书")], "Matching tags", "490-02/$1"),
        ([("246 13 $a Hai yang", "246 14 $a 海洋")], "Matching indicators", "13"),
        ([("245 04 $a The hai yang.", "245 04 $a 海洋.")], "Matching indicators", "00"),
        ([("600 10 $a Zheng, He.", "600 10 $a 郑和.")], "Second indicator 4", "14"),
        ([("630 00 $a Shi jing.", "630 00 $a 诗经.")], "Second indicator 4", "04"),
        ([("651 #0 $a Fujian Sheng (China)", "651 #0 $a 福建省 (China)")], "Second indicator 4", " 4"),
        ([("600 17 $a Zheng, He. $2 fast", "600 17 $a 郑和. $2 fast")], "Second indicator 4", NOTICE),
        ([("650 #0 $a Qi gong.", "650 #4 $a 气功.")], "Script 650", NOTICE),
        (["880 #4 $6 650-00 $a 气功."], "Script 650", NOTICE),
        ([("650 #7 $a Qi gong. $2 cct", "650 #7 $a 气功. $2 cct")], "Script 650", NOTICE),
        ([("300 ## $a 3 ce", "300 ## $a 3册")], "Field not given in script", NOTICE),
        (["246 13 $a 海洋"], "Script outside 880", NOTICE),
        (["245 00 $a Hai yang xue bao.", EDITION], "Mandatory parallel field", NOTICE),
        (["246 13 $a Zhongguo hai yang"], "Mandatory parallel field", NOTICE),
        (["250 ## $a Hai wai ban."], "Mandatory parallel field", NOTICE),
        (["260 ## $a Beijing : $b Hai yang chu ban she"], "Mandatory parallel field", NOTICE),
        (["264 #1 $a Beijing : $b Hai yang chu ban she"], "Mandatory parallel field", NOTICE),
        (["362 1# $a Began with: di 1 qi (2004)."], "Mandatory parallel field", NOTICE),
        (["490 0# $a Hai yang ts'ung shu"], "Mandatory parallel field", NOTICE),
        ([("246 13 $a Hai yang ke xue", "246 13 $a 海洋　科 学")], "Spacing", "海洋科学"),
        ([("700 1# $a Zheng, He, $d 1371-", "700 1# $a 郑，和, $d 1371-")], "Comma after surname", "郑和,"),
        ([("700 1# $a Ouyang, Xiu.", "700 1# $a 欧阳, 修.")], "Comma after surname", "欧阳修."),
        (
            [("710 2# $a Hai yang ju (Xiamen, China)", "710 2# $a 海洋局（厦门）")],
            "Qualifier",
            NOTICE,
        ),
        ([("130 0# $a Hai yang (Beijing, China)", "130 0# $a 海洋.")], "Qualifier", "海洋 (Beijing, China)"),
        ([("130 0# $a Hai yang (Pei-ching, China)", "130 0# $a 海洋 (北京)")], "Qualifier", NOTICE),
        ([("711 2# $a Hai hui $c (Beijing, China)", "711 2# $a 海会 $c (北京)")], "Qualifier", NOTICE),
        ([("710 1# $a China. $b Hai yang ju.", "710 1# $a 中国. $b 海洋局.")], "Conventional heading", NOTICE),
        ([("651 #0 $a China $v Maps.", "651 #4 $a 中国 $v Maps.")], "Conventional heading", NOTICE),
        ([("600 10 $a Sun, Yat-sen.", "600 14 $a 孫中山.")], "Conventional heading", NOTICE),
        ([("710 2# $a Chinese Society of Oceanography.", "710 2# $a 中国海洋学会.")], "Conventional heading", NOTICE),
        ([("780 00 $t Hai yang $w (OCoLC)11", "780 00 $t 海洋 $w (OCoLC)12")], "Linking field", "(OCoLC)11"),
        (["245 00 $a Oceans.", ("780 00 $t Hai yang", "780 00 $t 海洋")], "Linking field", NOTICE),
        (
            [
                ("580 ## $a Split into: Hai yang, and: He liu.", "580 ## $a Split into: 海洋, and: He liu."),
                "785 16 $t He liu",
            ],
            "Linking field",
            NOTICE,
        ),
        ([("246 13 $a Zongguo hai yang", "246 13 $a 中国海洋")], "Romanization disagrees", "Zhongguo hai yang"),
        ([("246 13 $a Fa lu xue bao", "246 13 $a 法律學報")], "Romanization disagrees", "Fa lü xue bao"),
        ([("246 13 $a Hai yang ke xue", "246 13 $a 海洋文学")], "Romanization disagrees", NOTICE),
        ([("246 13 $a Hai yang ke xue", "246 13 $a 海洋学")], "Romanization disagrees", NOTICE),
        ([("246 13 $a Shang ye yin xing", "246 13 $a 商業銀行")], "Wrong reading", "Shang ye yin hang"),
        ([("246 13 $a Yin le yu hui ji", "246 13 $a 音乐与会计")], "Wrong reading", "Yin yue yu kuai ji"),
        ([("246 13 $a Zhongqing hai yang", "246 13 $a 重庆海洋")], "Wrong reading", "Chongqing hai yang"),
        ([("246 13 $a Shanxi shui li", "246 13 $a 陝西水利")], "Wrong reading", "Shaanxi shui li"),
        ([("700 1# $a Ceng, Ming.", "700 1# $a 曾明.")], "Wrong reading", "Zeng, Ming."),
        ([("362 0# $a Di 1 qi (1984)-", "362 0# $a 第1期 (1985)-")], "Numbers disagree", NOTICE),
        ([("362 0# $a Di 1 juan di 2 qi-", "362 0# $a 第2卷第1期-")], "Numbers disagree", NOTICE),
        ([("250 ## $a Di 2 ban.", "250 ## $a 第三版.")], "Numbers disagree", NOTICE),
        ([("700 1# $a Zheng, He, $d 1371-1435.", "700 1# $a 郑和, $d 1371-")], "Numbers disagree", NOTICE),
        ([("700 1# $a Zheng, He, $d 1371-1435.", "700 1# $a 郑和.")], "Subfield on one side", NOTICE),
        ([("710 2# $a Hai yang ju. $b Yan jiu suo.", "710 2# $a 海洋局.")], "Subfield on one side", NOTICE),
        ([("245 00 $a Hai yang.", "245 00 $a 海洋 / $c 郑和.")], "Subfield on one side", NOTICE),
        ([("246 13 $a Hai yang", "246 13 $a Hai yang")], "880 without script", NOTICE),
        ([("246 13 $a Hai yang", "246 13 $a ??")], "880 without script", NOTICE),
        ([("700 1# $a Zhang, Zhun.", "700 1# $a 张〓.")], "Lost character", NOTICE),
        ([("246 13 $a Hai yang xue", "246 13 $a 海\ufffd学")], "Lost character", NOTICE),
        ([("246 13 $a Hai yang xue", "246 13 $a 海{213a5b}学")], "Lost character", NOTICE),
        ([("246 13 $a Hai yang xue", "246 13 $a 海\ue123学")], "Lost character", NOTICE),
        ([("246 13 $a Zui jin hai yang", "246 13 $a 最迱海洋")], "Damaged character", NOTICE),
        ([("246 1# $i Cover title: $a Hai", "246 1# $i 封面题名: $a 海")], "Cataloger's words translated", NOTICE),
        ([("500 ## $a Latest issue: Di 2 qi.", "500 ## $a 最近一期: 第2期.")], "Cataloger's words translated", NOTICE),
        ([("500 ## $a Title from cover.", "500 ## $a 题名取自封面.")], "Cataloger's words translated", NOTICE),
    ],
)
def test_faults_in_a_chinese_serial(fields, rule, fix):
    assert only_finding(serial(*fields)) == (rule, fix)


@pytest.mark.parametrize(
    ("language", "field", "rule", "fix"),
    [
        ("jpn", ("246 13 $a Umi to sora", "246 13 $a 海 と 空"), "Spacing", "海と空"),
        ("jpn", "250 ## $a Shohan.", "Mandatory parallel field", NOTICE),
        ("jpn", "362 0# $a Dai 1-gō (1983-nen)-", "Mandatory parallel field", NOTICE),
        ("jpn", ("700 1# $a Sumisu, Jon.", "700 1# $a スミス, ジョン."), "Comma after surname", NOTICE),
        ("kor", ("246 13 $a Haeyang kwahak", "246 13 $a 海洋 科學"), "Spacing", "海洋科學"),
        ("kor", ("246 13 $a Han'guk ŭi pada", "246 13 $a 韓國의바다"), "Korean spacing", "韓國 의 바다"),
        ("kor", ("246 13 $a Haeyang yŏn'guso", "246 13 $a 해양 연구 소"), "Korean spacing", "해양 연구소"),
        ("kor", ("246 13 $a Isip segi ŭi pada wa sŏm", "246 13 $a 20세기의바다와섬"), "Korean spacing", NOTICE),
        ("kor", ("700 1# $a Yi, Sun-sin.", "700 1# $a 이, 순신."), "Comma after surname", "이 순신."),
        ("kor", "490 0# $a Haeyang ch'ongsŏ", "Mandatory parallel field", NOTICE),
    ],
)
def test_faults_in_japanese_and_korean_serials(language, field, rule, fix):
    assert only_finding(serial(field, language=language)) == (rule, fix)


@pytest.mark.parametrize(
    "field",
    [
        "246 31 $a Acta oceanologica Sinica",
        "246 13 $a China",
        "246 14 $a Haiyang xuebao",
        "260 ## $a Beijing : $b Ocean Press",
        "362 1# $a Began in June 1979.",
        "362 0# $a No. 1 (Jan. 1979)-",
        "880 ## $6 500-00/{dollar}1 $a 海外版.",
        "880 00 $6 245-01/(N $a Море.",
        "852 ## $a Stacks $6 2006-03-31",
        ("245 04 $a The hai yang.", "245 00 $a 海洋."),
        ("245 00 $a Hai-yang hsüeh pao / $c Chang Min.", "245 00 $a 海洋学报 / $c 张敏."),
        ("245 00 $a Kuan chuang ping tu.", "245 00 $a 冠状病毒."),
        ("246 13 $a Yin hang yin yue de li shi", "246 13 $a 銀行音樂的歷史"),
        ("246 13 $a 1990 nian hai yang", "246 13 $a 一九九〇年海洋"),
        ("246 13 $a Hai yang GIS xue", "246 13 $a 海洋 GIS 学"),
        ("700 1# $a Ye, Hanao.", "700 1# $a 葉漢鰲."),
        ("700 1# $a Tanaka, Makoto.", "700 1# $a 田中誠."),
        ("245 00 $a Hai / $c Li Ming, Wang Li.", "245 00 $a 海 / $c 李明 王力."),
        ("246 13 $a Quan ji di yi juan chuang zuo", "246 13 $a 全集　第一巻　創作"),
        ("505 0# $a Xu mu Hai yang -- He liu.", "505 0# $a 序幕 海洋 -- 河流."),
        ("246 13 $a Quan ji. Xiao shuo", "246 13 $a 全集 小说"),
        ("246 13 $a Hai yang shi shang", "246 13 $a 海洋史 上"),
        "880 ## $6 500-00/{dollar}1 $a 海洋基金项目 出版基金项目.",
        ("830 #0 $a Wen ji (2009 nian du)", "830 #0 $a 文集(2009年度)"),
        ("260 ## $a Taibei : $b Hai yang she, $c Minguo 74 [1985]", "260 ## $a 台北 : $b 海洋社, $c 民國74"),
        ("490 0# $a Cong kan 23 bian ; $v 012", "490 0# $a 叢刊二十三編 ; $v １２"),
        ("245 00 $a Hai yang $h [microform] = $b Ocean science.", "245 00 $a 海洋."),
        ("700 1# $a Zheng, He, $e author.", "700 1# $a 郑和."),
        ("500 ## $a Feng mian ti ming: Hai yang.", "500 ## $a 封面题名: 海洋."),
        ("500 ## $a Description based on: Di 2 qi.", "500 ## $a Description based on: 第2期."),
        ("700 1# $a Wang, Yinxing.", "700 1# $a 王银行."),
        ("700 1# $a Le, Ming.", "700 1# $a 乐明."),
        ("246 13 $a Yuan chao bi shi", "246 13 $a 元朝秘史"),
        ("710 1# $a Shaanxi Sheng (China). $b Shui li ju.", "710 1# $a 陕西省 (China). $b 水利局."),
    ],
)
def test_sound_fields_give_no_finding(field):
    assert findings(serial(field)) == []


def test_several_faults_in_one_subfield_are_one_fix():
    (finding,) = findings(serial(("700 1# $a Ouyang, Xiu (Poet)", "700 1# $a 欧 阳修")))
    assert finding.after == "欧阳修 (Poet)"
    assert "qualifier" in finding.reason
    assert "spaces" in finding.reason


def test_pinyin_is_compared_in_a_record_that_also_has_japanese():
    both = "041 0# $a chi $a jpn"
    assert only_finding(serial(both, ("246 13 $a Hai yang ge xue", "246 13 $a 海洋科学")))[1] == "Hai yang ke xue"
    assert findings(serial(both, ("246 13 $a Umi kagaku", "246 13 $a 海科学"))) == []


@pytest.mark.parametrize(
    "field",
    [
        "250 ## $a Hai wai ban.",
        ("250 ## $a Di 1 ban.", "250 ## $a 第 1 版."),
        ("245 10 $a Hai yang.", "245 00 $a 海洋."),
        ("300 ## $a 3 ce", "300 ## $a 3册"),
        ("500 ## $a Title from cover.", "500 ## $a 题名取自封面."),
        ("600 10 $a Sun, Yat-sen.", "600 14 $a 孫中山."),
        ("600 17 $a Zheng, He. $2 fast", "600 17 $a 郑, 和. $2 fast"),
        ("650 #0 $a Qi gong.", "650 #0 $a 气功."),
        ("710 2# $a Hai yang ju (Xiamen, China)", "710 2# $a 海洋局 (厦门)"),
    ],
)
def test_what_binds_only_serials_is_not_asked_of_a_book(field):
    assert findings(serial(field))
    assert findings(serial(field, kind="am"), ANY_RECORD) == []


def test_fixes_that_say_the_same_are_one_decision():
    record = serial(("246 13 $a Hai yang ke xue", "246 13 $a 海洋 科学"), ("700 1# $a Zheng, He.", "700 1# $a 郑 和."))
    (finding,) = findings(record)
    assert "1 more, in 880 (700)" in finding.reason
    sound = serial(("246 13 $a Hai yang ke xue", "246 13 $a 海洋科学"), ("700 1# $a Zheng, He.", "700 1# $a 郑和."))
    assert lines(accepting(record, [finding])) == lines(sound)


def test_notices_that_say_the_same_are_one_and_others_stay_apart():
    (finding,) = findings(serial("250 ## $a Hai wai ban.", "490 0# $a Hai yang cong shu"))
    assert finding.reason.endswith("Likewise in 490.")
    assert (
        len(findings(serial(("250 ## $a Di 1 ban.", "250 ## $a 第2版."), ("362 0# $a Di 3 qi", "362 0# $a 第4期"))))
        == 2
    )


@pytest.mark.parametrize("code", "orsdx|")
def test_modified_record_is_blanked(code):
    record = serial()
    sound = record["008"].data
    record["008"].data = sound[:38] + code + sound[39:]
    assert only_finding(record) == ("008/38", sound)


def test_066_names_the_cjk_set_exactly_when_there_is_script():
    assert only_finding(serial(sets=())) == ("066", CJK_066)
    assert only_finding(serial(sets=["066 ## $c (N"])) == ("066", "066 ## $c (N $c {dollar}1")
    assert only_finding(make_record(CJK_066, "245 00 $a Hai yang.", kind="as")) == ("066", "")


def test_a_unicode_monograph_needs_no_066_but_a_marc8_one_does():
    book = serial(kind="am", sets=())
    assert findings(book, ANY_RECORD) == []
    book.leader[9] = " "
    assert [finding.after for finding in findings(book, ANY_RECORD)] == [CJK_066]
