import unicodedata

import pytest

from tests.cjk.serials import ANY_RECORD, DICTIONARIES, findings, serial
from workbench.cjk.korean.glosses import gloss_korean
from workbench.proposal import Action

DISAGREES, REVISED, MARKS = "Romanization disagrees", "Revised Romanization", "Breve or aspiration mark"
KUNREI = "Kunrei spelling"
TITLE, NAME, BODY, STATEMENT = "246 13 $a", "700 1# $a", "710 2# $a", "508 ## $a"


def found(start, roman, script, *others, language="kor"):
    """The rule and the fix of each finding on the romanized field. A notice has no fix."""
    record = serial((f"{start} {roman}", f"{start} {script}"), *others, language=language, kind="am")
    own = [finding for finding in findings(record, ANY_RECORD) if finding.tag == start[:3]]
    return [(finding.rule, None if finding.action is Action.NOTICE else finding.after) for finding in own]


@pytest.mark.parametrize(
    ("start", "roman", "script", "rule", "fix"),
    [
        (TITLE, "Pusan :", "서울 :", DISAGREES, "Sŏul :"),
        (TITLE, "Pada ŭi kyŏngje yŏn'gu", "바다 의 역사 연구", DISAGREES, "Pada ŭi yŏksa yŏn'gu"),
        (TITLE, "Toklip undong", "獨立運動", DISAGREES, "Tongnip undong"),
        (TITLE, "Pusan = Guidebook", "서울", DISAGREES, "Sŏul = Guidebook"),
        (TITLE, "Pada ŭi yŏksa", "바다 의 역사 와 문화", DISAGREES, None),
        (TITLE, "Pada ŭi yŏksa wa munhwa", "바다 의 역사", DISAGREES, None),
        (TITLE, "Busan", "부산", REVISED, "Pusan"),
        (TITLE, "Hangugui heonbeop 10gaji", "한국의 헌법 10가지", REVISED, "Han'guk ŭi hŏnpŏp 10-kaji"),
        (TITLE, "Badaui yeoksa anne /", "바다의 역사 안내 /", REVISED, "Pada ŭi yŏksa annae /"),
        (STATEMENT, "Gim Yeong-su jieum.", "김 영수 지음.", REVISED, "Kim Yŏng-su chiŭm."),
        (TITLE, "Hanguk ui chorhak", "한국 의 철학", MARKS, "Han'guk ŭi ch'ŏrhak"),
        (TITLE, "Chʻongju ŭi sakon", "청주 의 사건", MARKS, "Chʻŏngju ŭi sakŏn"),
        (TITLE, "Chōnja t'osŏ", "전자 도서", MARKS, "Chŏnja tosŏ"),
        (NAME, "Chong, Min-su,", "정 민수,", MARKS, "Chŏng, Min-su,"),
        (NAME, "Kim, Min-su.", "박 철호.", DISAGREES, "Pak, Ch'ŏr-ho."),
        (NAME, "Ch'oe, Min-su.", "최 민호.", DISAGREES, "Ch'oe, Min-ho."),
    ],
)
def test_korean_findings(start, roman, script, rule, fix):
    assert found(start, roman, script) == [(rule, fix)]


@pytest.mark.parametrize(
    ("start", "roman", "script"),
    [
        (TITLE, "Han'gugŭi haeyangmunhak", "한국 의 해양 문학"),
        (TITLE, "Kyŏngsang-pukto ŭi mak'et'ing-non", "경상북도 의 마케팅론"),
        (TITLE, "Hyokwa wa hyogwa, ch'oppul kwa ch'otpul", "효과 와 효과, 촛불 과 촛불"),
        (TITLE, "Isip segi che 3-chip, 1990-nyŏn", "20세기 第三輯, 1990년"),
        (TITLE, "Rodong sinmun kwa K-p'ap", "로동 신문 과 K팝"),
        (TITLE, "Pada [i.e. Padatka] = The sea", "바다"),
        (TITLE, "Haeyang yŏn'gu", "해양(海洋) 연구"),
        (TITLE, "History of the sea", "바다 의 역사"),
        (TITLE, "Kaiyō rekishi", "海洋歷史"),
        (TITLE, "Hai yang li shi", "海洋歷史"),
        (TITLE, "Tasŏt pada", "다〓 바다"),
        (NAME, "Rhee, Minsoo,", "이 민수,"),
        (NAME, "Park, Chul Ho,", "박 철호,"),
        (NAME, "Chung, Sung-min,", "정 성민,"),
        (NAME, "Kim, Yeong-su,", "김 영수,"),
        (NAME, "Pak, Sŏk-yŏng,", "박 석영,"),
        (NAME, "Hayashi, Makoto,", "林誠,"),
        (STATEMENT, "Kim Young-soo chiŭm.", "김 영수 지음."),
        (BODY, "Seoul Haeyang Hakhoe.", "서울 해양 학회."),
        (BODY, "Pusan Maritime University.", "부산 해양 대학교."),
    ],
)
def test_sound_korean(start, roman, script):
    assert found(start, roman, script) == []


def test_a_heading_establishes_a_spelling_for_the_whole_record():
    pair = TITLE, "Rhee ŭi pada", "이 의 바다"
    assert found(*pair) == [(DISAGREES, "I ŭi pada")]
    assert found(*pair, "600 10 $a Rhee, Minsoo.") == []


def test_a_long_note_is_repaired_throughout():
    roman, script, fix = (" -- ".join([text] * 150) for text in ("Pada ui yoksa", "바다 의 역사", "Pada ŭi yŏksa"))
    assert found("505 0# $a", roman, script) == [(MARKS, fix)]


def test_a_fix_keeps_the_accents_decomposed():
    roman, script, fix = (unicodedata.normalize("NFD", text) for text in ("Sŏul ui pom", "서울 의 봄", "Sŏul ŭi pom"))
    assert found(TITLE, roman, script) == [(MARKS, fix)]


def test_a_gloss_marks_the_syllables_that_disagree():
    assert gloss_korean("Chongju Pusan", "청주 바다", DICTIONARIES) == [
        ("청", "chong", False),
        ("주", "ju", True),
        ("바다", "Pusan", False),
    ]
    assert gloss_korean("Hayashi", "林", DICTIONARIES) == []


@pytest.mark.parametrize(
    ("roman", "script", "expected"),
    [
        ("Umi no simbun to rekisi", "海の新聞と歴史", [(KUNREI, "Umi no shinbun to rekishi")]),
        ("Tyûgoku no huzi", "中国の藤", [(KUNREI, "Chūgoku no fuji")]),
        ("Rekisi", "歴史", [(KUNREI, "Rekishi")]),
        ("Umi to rekishi", "海の歴史", [(DISAGREES, None)]),
        ("Sakura no hana", "もみじの花", [(DISAGREES, None)]),
        ("Konpyūta to gemu", "コンピュータとゴーム", [(DISAGREES, None)]),
        ("Tōkyō e itta pātī wa", "とうきょうへいったパーティーは", []),
        ("Chōchō o omou", "てふてふをおもふ", []),
        ("Kasumigaseki no shimbun", "霞ヶ関の新聞", []),
        ("Umi no hon", "海(うみ)の本", []),
        ("Site no hon", "Siteの本", []),
        ("Situation of the sea", "海の状況", []),
        ("Si ku quan shu", "四庫全書", []),
        ("Sırrı no hon", "スルルの本", []),
    ],
)
def test_japanese(roman, script, expected):
    assert found(TITLE, roman, script, language="jpn") == expected


def test_a_japanese_persons_own_spelling_is_no_finding():
    assert found(NAME, "Huzita, Sigeru.", "藤田茂.", language="jpn") == []
