import subprocess
import sys
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.cjk.serials import CJK_066, DICTIONARIES, accepting, findings, lines
from tests.support import ROOT, make_record, write_records
from workbench.cjk.rules import CjkRules
from workbench.options import Options

RULES = CjkRules(DICTIONARIES, Options(romanize=True))
WITH_CHECKS = CjkRules(DICTIONARIES, Options(romanize=True, cjk_all=True))


def proposals(*fields, language="kor", country="ko"):
    return findings(make_record(*fields, language=language, country=country), RULES)


def offered(*fields, **coding):
    return [proposal.after for proposal in proposals(*fields, **coding)]


@pytest.mark.parametrize(
    ("script", "roman"),
    [
        # Ordinary spacing.
        ("245 10 $a 바다의 역사와 문화를 찾아서", "Pada ŭi yŏksa wa munhwa rŭl ch'ajasŏ"),
        ("245 10 $a 민주주의 강의", "Minjujuŭi kangŭi"),
        ("245 10 $a 작은 마을에서 만나는 어린이", "Chagŭn maŭl esŏ mannanŭn ŏrini"),
        ("245 10 $a 이론과 「실제」, 국문과", 'Iron kwa "Silche", kungmunkwa'),
        ("245 10 $a 한국해양문학사", "Han'guk haeyang munhaksa"),
        ("245 10 $a 바다를 연구하는 사람들", "Pada rŭl yŏn'gu hanŭn saramdŭl"),
        # A cataloger's division.
        ("245 10 $a 해양문학 의 이해", "Haeyangmunhak ŭi ihae"),
        # Hancha.
        ("245 10 $a 朝鮮勞動運動史", "Chosŏn nodong undongsa"),
        ("245 10 $a 新羅의音樂및舞踊", "Silla ŭi ŭmak mit muyong"),
        ("245 10 $a 第二次會議. $n 第三輯", "Che ich'a hoeŭi. $n Che 3-chip"),
        # Numbers and punctuation.
        ("245 10 $a 21세기의 3·1운동 : $b 2019년 제5회", "21-segi ŭi 3.1-undong : $b 2019-yŏn che 5-hoe"),
        ("245 10 $a 정치·경제와 IMF의 1997 년", "Chŏngch'i, kyŏngje wa IMF ŭi 1997-yŏn"),
        ("245 10 $a 바다 $h [전자 자료] = $b The sea", "Pada $h [electronic resource] = $b The sea"),
        # Initial ㄹ.
        ("245 10 $a 라디오 리더십 력사", "Radio lidŏsip yŏksa"),
        # Names and capitals.
        ("245 10 $a 한일 관계와 일본인, 부산시", "Han-Il kwan'gye wa Ilbonin, Pusan-si"),
        (
            "245 10 $a 시인 정도윤 선생과 한국 해양 학회 소식",
            "Siin Chŏng To-yun Sŏnsaeng kwa Han'guk Haeyang Hakhoe sosik",
        ),
        ("245 10 $a 바람 이 부는 곳", "Param i punŭn kot"),
        ("245 10 $c 글 이민수, 남궁 진 ; 존 스미스 옮김.", "$c kŭl Yi Min-su, Namgung Chin ; Chon Sŭmisŭ omgim."),
        ("245 10 $c 金龍洙著 ; 海洋史編纂委員會編.", "$c Kim Yong-su chŏ ; Haeyangsa P'yŏnch'an Wiwŏnhoe p'yŏn."),
        ("505 0# $a 봄의 노래 / 한도윤 -- 여름 바다", "Pom ŭi norae / Han To-yun -- Yŏrŭm pada"),
        (
            "260 ## $a 경상남도 하동군 : $b 바다 와 섬, $c 一九八五",
            "Kyŏngsang-namdo Hadong-gun : $b Pada wa Sŏm, $c 1985",
        ),
        ("264 #1 $a 서울特別市　： $b 海洋出版社", "Sŏul T'ŭkpyŏlsi : $b Haeyang Ch'ulp'ansa"),
        ("710 2# $a 국립해양박물관. $b 자료실.", "Kungnip Haeyang Pangmulgwan. $b Charyosil."),
        ("100 1# $a 이, 민수, $d 1950-", "Yi, Min-su, $d 1950-"),
        ("100 1# $a 류석영", "Yu, Sŏg-yŏng"),
        ("100 1# $a 沈龍烈", "Sim, Yong-nyŏl"),
        ("100 1# $a 박진구", "Pak, Chin-gu"),
        ("100 1# $a 제갈민수", "Chegal, Min-su"),
        ("100 1# $a 묘민수", "Myo, Min-su"),
        ("100 1# $a 최하늘", "Ch'oe, Hanŭl"),
        ("100 1# $a 스미스, 존", "Sŭmisŭ, Chon"),
        ("100 0# $a 도윤", "Toyun"),
    ],
)
def test_romanization(script, roman):
    assert offered(script) == [f"{script[:7]}{'' if roman[0] == '$' else '$a '}{roman}"]


@pytest.mark.parametrize(
    ("script", "first", "other", "remark"),
    [
        ("245 10 $a 정치가 바뀐다", "Chŏngch'i ka pakkwinda", "Chŏngch'iga pakkwinda", "word division of 정치가"),
        ("245 10 $a 가맹점", "Kamaengchŏm", "Kamaengjŏm", "가맹점 for a reinforced consonant"),
        ("245 10 $a 樂", "Nak", "Ak", "reading of 樂"),
        ("245 10 $a 램프", "Raemp'ŭ", "Laemp'ŭ", "r or l"),
        ("100 1# $a 황보민", "Hwangbo, Min", "Hwang, Po-min", "one syllable or two"),
    ],
)
def test_a_doubt_is_named_and_the_other_way_offered(script, first, other, remark):
    (proposal,) = proposals(script)
    assert [text[10:] for text in (proposal.after, *proposal.alternatives)] == [first, other]
    assert remark in proposal.reason


@pytest.mark.parametrize(
    ("script", "remark"),
    [
        ("245 10 $a 바다〓", "No reading is known for 〓"),
        ("245 10 $a 푸르디푸른바닷가에는", "word division"),
        ("100 1# $a 佐藤一郎", "does not look like a Korean name"),
        ("651 #0 $a 부산 $x 역사", "second indicator is 4"),
    ],
)
def test_what_cannot_be_settled_is_said(script, remark):
    assert remark in proposals(script)[0].reason


def test_a_person_in_a_heading_is_known_in_the_title():
    assert offered("245 10 $a 하도윤의 바다") == ["245 10 $a Hadoyun ŭi pada"]
    assert offered("245 10 $a 하도윤의 바다", "600 14 $a 河道潤")[0] == "245 10 $a Ha To-yun ŭi pada"


def test_the_record_keeps_its_own_marks_and_its_form_of_accents():
    decomposed = unicodedata.normalize("NFD", "245 10 $a 한국 철학")
    note = unicodedata.normalize("NFD", "500 ## $a Chʻŏngju.")
    assert offered(decomposed, note) == [unicodedata.normalize("NFD", "245 10 $a Hanʼguk chʻŏrhak")]


@pytest.mark.parametrize(
    ("fields", "coding", "expected"),
    [
        (["245 10 $a 海洋"], {"language": "und"}, ["Haeyang"]),
        (
            ["245 10 $a 海洋의 섬", "490 0# $a 叢書"],
            {"language": "und", "country": "cc"},
            ["Haeyang ŭi sŏm", "Ch'ongsŏ"],
        ),
        (["245 10 $a 海洋", "246 3# $a 바다"], {"language": "chi", "country": "cc"}, ["Hai yang", "Pada"]),
        (["245 10 $a 海洋", "246 3# $a 바다"], {"language": "chi"}, ["Pada"]),
        (["245 10 $a 海の本", "246 3# $a 바다", "490 0# $a 叢書"], {"language": "jpn"}, ["Pada"]),
        (["041 1# $a kor $h jpn", "100 1# $a 林誠", "700 1# $a 佐藤一郎", "700 1# $a 金民洙"], {}, ["Kim, Min-su"]),
        (["246 3# $a Haeyang yŏn'gu", "880 3# $6 246-00 $a 해양 연구"], {}, []),
        (["264 #1 $a Pusan, $c 2020.", "880 #1 $6 264-00 $a 바다시, $c 2020."], {}, []),
        (["246 3# $a 해양 연구 Haeyang yeongu", "880 ## $6 500-00 $a Title from the cover, which has 바다."], {}, []),
    ],
)
def test_the_language_and_the_partners_decide_what_is_offered(fields, coding, expected):
    assert [line[10:] for line in offered(*fields, **coding)] == expected


def test_accepting_makes_a_sound_pair_and_replaces_a_filler():
    record = make_record(
        "245 10 $a 바다 의 노래.", "250 ## $6 880-01 $a <>.", "880 ## $6 250-01 $a 초판.", language="kor"
    )
    romanized = accepting(record, findings(record, RULES), RULES)
    assert lines(romanized)[1:] == [
        CJK_066,
        "245 10 $6 880-02 $a Pada ŭi norae.",
        "250 ## $6 880-01 $a Ch'op'an.",
        "880 ## $6 250-01 $a 초판.",
        "880 10 $6 245-02/{dollar}1 $a 바다 의 노래.",
    ]
    assert findings(romanized, WITH_CHECKS) == []


TEXT = st.text("김이의과를한국리樂李金不第三年〓ㄱ㐀𠀀 　12a.,·-([“", min_size=1, max_size=12)


@given(st.sampled_from(["100 1# $a", "245 10 $a", "245 10 $c", "260 ## $a", "260 ## $c", "505 0# $a"]), TEXT)
def test_any_text_is_romanized_and_then_checked_without_a_fault(start, text):
    record = make_record(f"{start} 가{text}", language="kor")
    (proposal,) = findings(record, RULES)
    assert not any("가" <= character <= "힣" for character in proposal.after)
    findings(accepting(record, [proposal], RULES), WITH_CHECKS)


def test_a_file_with_no_korean_loads_none_of_it(tmp_path):
    fields = ("245 10 $6 880-01 $a Umi no hon", "880 10 $6 245-01 $a 海の本")
    write_records(tmp_path / "in.mrc", make_record(*fields, language="jpn"), make_record("245 10 $a Oceans."))
    script = (
        "import sys; from workbench.cli import main;"
        "main(['convert', sys.argv[1], '-o', sys.argv[2], '--cjk-all', '--romanize', '--jobs', '1']);"
        "assert 'workbench.cjk.text_checks' in sys.modules;"
        "sys.exit(' '.join(name for name in sys.modules if '.korean' in name) or 0)"
    )
    command = [sys.executable, "-c", script, tmp_path / "in.mrc", tmp_path / "out.mrc"]
    result = subprocess.run(command, cwd=ROOT, capture_output=True)
    assert result.returncode == 0, result.stderr
