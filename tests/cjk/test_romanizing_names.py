"""People and places in romanized text and headings."""

import pytest

from tests.cjk.serials import DICTIONARIES, accepting, findings
from tests.cjk.test_romanizing import RULES, WITH_CHECKS, offered
from tests.support import make_record
from workbench import api
from workbench.chinese.lexicon import lexicon
from workbench.chinese.readings import join
from workbench.chinese.surnames import other_surname_readings
from workbench.options import Options
from workbench.tables import Dictionaries, DictionaryError


def title(characters):
    (line,) = offered(f"245 10 $a {characters}")
    return line.removeprefix("245 10 $a ")


def suggestions(line):
    (proposal,) = findings(make_record(line), RULES)
    return [proposal.after, *proposal.alternatives]


@pytest.mark.parametrize(
    ("script", "roman"),
    [
        ("论司马光的史学", "Lun Sima Guang de shi xue"),
        ("歐陽詢書法", "Ouyang Xun shu fa"),
        ("长孙无忌传", "Zhangsun Wuji zhuan"),
        ("慕容雪村文集", "Murong Xuecun wen ji"),
        ("解缙年谱", "Xie Jin nian pu"),
        ("欧阳氏族谱", "Ouyang shi zu pu"),
        ("读单氏家谱", "Du Shan shi jia pu"),
        ("忆慕容先生", "Yi Murong xian sheng"),
        ("东方白小说", "Dongfang Bai xiao shuo"),
        ("东方文化", "Dong fang wen hua"),
        ("论百家姓", "Lun bai jia xing"),
    ],
)
def test_surnames_in_text(script, roman):
    assert title(script) == roman


def test_every_surname_of_two_characters_is_one_word_in_a_title_and_a_heading():
    surnames = [row.cells["surname"] for row in DICTIONARIES.rows("chinese/surnames") if len(row.cells["surname"]) == 2]
    assert len(surnames) > 90
    for surname in surnames:
        written = join(lexicon(DICTIONARIES).surname(surname)[0]).capitalize()
        assert title(f"{surname}玉芬文集") == f"{written} Yufen wen ji"
        assert offered(f"700 1# $a {surname}玉芬.") == [f"700 1# $a {written}, Yufen."]


@pytest.mark.parametrize(
    ("script", "names"),
    [
        ("乜小红", ["Nie, Xiaohong"]),
        ("査小红", ["Zha, Xiaohong"]),
        ("贠小红", ["Yun, Xiaohong", "Yuan, Xiaohong"]),
        ("樂小紅", ["Yue, Xiaohong", "Le, Xiaohong"]),
        ("弹小红", ["Tan, Xiaohong", "Dan, Xiaohong"]),
    ],
)
def test_a_surname_has_its_own_reading_and_another_in_use_is_offered(script, names):
    assert suggestions(f"100 1# $a {script}") == [f"100 1# $a {name}" for name in names]


def test_a_doubt_names_the_character_that_the_record_has():
    (proposal,) = findings(make_record("100 1# $a 贠小红"), RULES)
    assert "贠 is read yun here, but may be yuan." in proposal.reason


def test_a_mistake_in_a_surnames_other_readings_is_named(home):
    dictionaries = Dictionaries(home)
    dictionaries.add_local("chinese/surnames", {"surname": "王", "others": "wong4"})
    with pytest.raises(DictionaryError, match="the others must be pinyin"):
        other_surname_readings(dictionaries)


@pytest.mark.parametrize(
    ("script", "roman"),
    [
        ("重修浚縣志", "Chong xiu Xun Xian zhi"),
        ("蔚县剪纸", "Yu Xian jian zhi"),
        ("赵县的历史", "Zhao Xian de li shi"),
        ("乾县志", "Qian Xian zhi"),
        ("荥经民歌", "Yingjing min ge"),
        ("漯河史话", "Luohe shi hua"),
        ("珲春市志", "Hunchun Shi zhi"),
        ("翠亨村的故事", "Cuiheng Cun de gu shi"),
        ("竹田乡志", "Zhutian Xiang zhi"),
        ("龙头回族乡志", "Longtou Huizu Xiang zhi"),
        ("和平区志", "Heping Qu zhi"),
        ("商丘地区", "Shangqiu Diqu"),
        ("阿拉善左旗", "Alashan Zuoqi"),
        ("伊犁哈萨克自治州", "Yili Hasake Zizhizhou"),
        ("香港特别行政区", "Xianggang Tebie Xingzhengqu"),
        ("台湾海峡", "Taiwan Haixia"),
        ("珠江三角洲", "Zhujiang Sanjiaozhou"),
        ("峨眉山", "Emei Shan"),
        ("峨眉山市志", "Emeishan Shi zhi"),
        ("北美洲与东南亚", "Bei Mei Zhou yu Dong nan Ya"),
        ("中国西北", "Zhongguo xi bei"),
    ],
)
def test_places_and_their_generic_terms(script, roman):
    assert title(script) == roman


@pytest.mark.parametrize(
    "script",
    [
        "论全县经济",
        "论各县概况",
        "论小城镇建设",
        "论大城市",
        "论历史文化名村",
        "论沿海地区",
        "论世界和平",
        "论高原气候",
    ],
)
def test_a_generic_term_after_no_name_is_an_ordinary_word(script):
    assert title(script)[1:].islower()


def test_an_area_that_was_never_a_prefecture_is_no_diqu():
    assert title("台湾地区") == "Taiwan di qu"


def test_a_place_whose_heading_reads_it_otherwise_is_offered_both_ways():
    assert suggestions("245 10 $a 洪洞县志") == ["245 10 $a Hongtong Xian zhi", "245 10 $a Hongdong Xian zhi"]


@pytest.mark.parametrize(
    ("wade_giles", "script", "pinyin"),
    [
        ("100 1# $a Hsü, Chen-kuo.", "100 1# $a 徐振国.", "Xu, Zhen'guo."),
        ("100 1# $a Hsü, Chin-an.", "100 1# $a 徐金安.", "Xu, Jin'an."),
        ("245 10 $a Chien-ko hsien chih.", "245 10 $a 剑阁县志.", "Jian'ge Xian zhi."),
    ],
)
def test_conversion_and_romanizing_spell_a_name_alike(wade_giles, script, pinyin):
    converted = api.proposals(make_record(wade_giles, "250 ## $a Chʻu pan."), Options(jobs=("pinyin",)))
    assert converted[0].after == pinyin
    assert offered(script) == [f"{script[:10]}{pinyin}"]


@pytest.mark.parametrize(
    ("roman", "script"),
    [
        ("100 1# $a Xu, Zhen'guo.", "徐振国."),
        ("100 1# $a Xu, Zhenguo.", "徐振国."),
        ("100 1# $a Le, Wen.", "乐文."),
        ("100 1# $a Yun, Wen.", "贠文."),
        ("245 10 $a Luohe yue kan.", "漯河月刋."),
        ("245 10 $a Hongdong Xian zhi.", "洪洞县志."),
        ("245 10 $a Hongtong Xian zhi.", "洪洞县志."),
    ],
)
def test_the_checks_accept_each_spelling_in_use(roman, script):
    record = make_record(f"{roman[:6]} $6 880-01{roman[6:]}", f"880{roman[3:6]} $6 {roman[:3]}-01 $a {script}")
    assert findings(record, WITH_CHECKS) == []


@pytest.mark.parametrize(
    ("script", "roman"),
    [
        ("651 #0 $a 广东省 (China) $x History.", "651 #0 $a Guangdong Sheng (China) $x History."),
        (
            "651 #0 $a 廣東省（中國） $x 歷史 $y 二十世紀。",
            "651 #0 $a Guangdong Sheng (China) $x History $y 20th century.",
        ),
        ("651 #0 $a 广东.", "651 #0 $a Guangdong Sheng (China)"),
        ("651 #0 $a 中国 $x 历史 $y 清代.", "651 #0 $a China $x History $y Qing dynasty, 1644-1912."),
        ("651 #0 $a 北京市 $v 手册.", "651 #0 $a Beijing (China) $v Handbooks, manuals, etc."),
        ("651 #0 $a 连云港市", "651 #0 $a Lianyungang Shi (China)"),
        ("651 #0 $a 浚县 (河南省, 中国)", "651 #0 $a Xun Xian (Henan Sheng, China)"),
        ("651 #0 $a 台南县", "651 #0 $a Tainan Xian"),
        ("651 #0 $a 广东省 $x 水利史.", "651 #4 $a Guangdong Sheng (China) $x Shui li shi."),
        ("610 10 $a 中国. $b 文化部.", "610 10 $a China. $b Wen hua bu."),
        ("610 20 $a 红十字会 $z 中国 $z 南京.", "610 20 $a Hong shi zi hui $z China $z Nanjing (Jiangsu Sheng)"),
        ("710 2# $a 中山大學 (廣州)", "710 2# $a Zhongshan da xue (Guangzhou, China)"),
        ("711 2# $a 海洋会议 $d (2001 : $c 台北)", "711 2# $a Hai yang hui yi $d (2001 : $c Taipei, Taiwan)"),
        ("246 3# $a 海洋 (中国)", "246 3# $a Hai yang (Zhongguo)"),
    ],
)
def test_a_heading_keeps_its_english_and_then_passes_the_checks(script, roman):
    record = make_record(script)
    assert offered(script) == [roman]
    assert findings(accepting(record, findings(record, RULES), RULES), WITH_CHECKS) == []


def test_pinyin_is_first_where_the_heading_is_not_coded_as_lcsh():
    assert suggestions("651 #4 $a 中国 $x 历史") == ["651 #4 $a Zhongguo $x Li shi", "651 #4 $a China $x History"]
    assert suggestions("651 #0 $a 中国 $x 历史") == ["651 #0 $a China $x History", "651 #4 $a Zhongguo $x Li shi"]
