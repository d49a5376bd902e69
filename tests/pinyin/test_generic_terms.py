"""Generic terms after jurisdictions, hyphens, and postal names."""

import pytest

from tests.pinyin.converting import WADE_GILES, Run, converted

IMPRINT = WADE_GILES[1]


@pytest.mark.parametrize(
    ("line", "pinyin"),
    [
        ("710 2# $a Hu-nan sheng po wu kuan.", "Hunan Sheng bo wu guan."),
        ("710 2# $a Fu-shun shih tʻu shu kuan.", "Fushun Shi tu shu guan."),
        ("710 2# $a Nan-ching shih fan ta hsüeh.", "Nanjing shi fan da xue."),
        ("710 2# $a Ta hsüeh. $b Ying-kuo shih yen chiu so.", "Da xue. $b Yingguo shi yan jiu suo."),
        ("245 10 $a Wu-chin hsien chih.", "Wujin Xian zhi."),
        ("245 10 $a Ho-nan sheng Chʻi-hsien ti tʻu.", "Henan Sheng Qi Xian di tu."),
        ("245 10 $a Shen-hsi sheng Mei hsien ti tʻu.", "Shaanxi Sheng Mei Xian di tu."),
        ("245 10 $a Wang hsien sheng Ching-hsien wen chi.", "Wang xian sheng Jingxian wen ji."),
        ("245 10 $a Wang Chʻi-hsien chih wen chi.", "Wang Qixian zhi wen ji."),
        ("245 10 $a Tʻien-chin shih ti tʻu.", "Tianjin Shi di tu."),
        ("245 10 $a Nan-ching shih hua.", "Nanjing shi hua."),
        ("245 10 $a Hsi-tsang shih yen chiu.", "Xizang shi yan jiu."),
        ("245 10 $a Kuang-tung sheng huo.", "Guangdong sheng huo."),
        ("245 10 $a Su-chou ti chʻü nung yeh.", "Suzhou Diqu nong ye."),
        ("245 10 $a Fei-chou ti chʻü nung yeh.", "Feizhou di qu nong ye."),
        ("245 10 $a Shen-hsi sheng tʻung chih.", "Shaanxi Sheng tong zhi."),
        ("245 10 $a Kʻung-Meng hsüeh pao.", "Kong-Meng xue bao."),
        ("245 10 $a Pei-Ching li shih.", "Beijing li shi."),
        ("245 10 $a Teng Hsiao-Pʻing wen hsüan.", "Deng Xiaoping wen xuan."),
        ("785 00 $t Wen hsüeh (Nanking, China)", "Wen xue (Nanjing, Jiangsu Sheng, China)"),
    ],
)
def test_settled(line, pinyin):
    run = Run(line, IMPRINT)
    assert (run.text(line[:3]), run.status) == (pinyin, "c")


@pytest.mark.parametrize(
    ("line", "first", "second"),
    [
        ("245 10 $a Shang-hai shih kai lun.", "Shanghai Shi gai lun.", "Shanghai shi gai lun."),
        ("245 10 $a Chʻi-hsien chih.", "Qi Xian zhi.", "Qixian zhi."),
        ("245 10 $a Lun Lao-Chuang che hsüeh.", "Lun Laozhuang zhe xue.", "Lun Lao-Zhuang zhe xue."),
        ("260 ## $c Tʻung-chih chia tzu-i chʻou", "Tongzhi jia zi-yi chou", "Tongzhi jia zi yi chou"),
    ],
)
def test_asked(line, first, second):
    proposal = Run(line, WADE_GILES[line[:3] == "245"]).proposal(line[:3])
    assert (proposal.level, proposal.after, proposal.alternatives[0]) == ("review", first, second)


@pytest.mark.parametrize(("character", "term"), [("市", "Shi"), ("史", "shi")])
def test_the_880_tells_a_city_from_a_history(character, term):
    lines = ("245 10 $6 880-01 $a Shang-hai shih yen chiu.", f"880 10 $6 245-01 $a 上海{character}研究.")
    assert converted(*lines) == f"Shanghai {term} yan jiu."


@pytest.mark.parametrize(
    ("title", "characters", "is_county"),
    [
        ("Chʻi-hsien chih", "淇县志", True),
        ("Wan-hsien ti tʻu", "萬縣地圖", True),
        ("Chün hsien ti tʻu", "均县地图", True),
        ("Chün hsien chih tu", "郡县制度", False),
        ("Chün-hsien chih tu", "郡縣制度", False),
        ("Wen-hsien chih", "文献志", False),
    ],
)
def test_the_880_tells_a_county_from_another_word(title, characters, is_county):
    run = Run(f"245 10 $6 880-01 $a {title}.", f"880 10 $6 245-01 $a {characters}.", IMPRINT)
    assert (" Xian " in run.proposal("245").after) == is_county
    assert run.status == "c" or not is_county


@pytest.mark.parametrize("title", ["Tʻai-wan sheng Wen-hsien wei yüan hui", "Ho-nan sheng Wen-hsien tzu-liao"])
def test_a_province_proves_no_county_of_another_province_or_among_hyphenated_words(title):
    assert "Wen Xian" not in Run(f"245 10 $a {title}.", IMPRINT).proposal("245").after


def test_a_term_is_found_in_text_that_has_lost_its_marks():
    assert Run("651 #0 $a Hsing-tai ti chu (China)", marks="lost").proposal("651").after == "Xingtai Diqu (China)"


def test_strict_has_terms_only_where_the_steps_do():
    assert converted("710 2# $a Hu-nan sheng po wu kuan.", strict=True) == "Hunan sheng bo wu guan."


@pytest.mark.parametrize(
    ("line", "offer"),
    [
        ("651 #0 $a Shumchun (China)", "Shenzhen (China)"),
        ("650 #0 $a Temples $z China $z Paingchow.", "Paingchow."),
        ("651 #0 $a Likwanchai (China)", "Likwanchai (China)"),
    ],
)
def test_a_postal_name_that_no_table_converts_is_asked(line, offer):
    proposal = Run(line, *WADE_GILES).proposal(line[:3])
    assert (proposal.level, proposal.rule, proposal.after) == ("review", "Postal name", offer)


@pytest.mark.parametrize("place", ["Hohhot (China)", "Kowloon (China)", "Lhasa (China)", "Glasgow (Scotland)"])
def test_other_headings_that_are_not_pinyin_stay(place):
    assert not Run(f"651 #0 $a {place}", *WADE_GILES).raised("651")
