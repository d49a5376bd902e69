import re
import unicodedata
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pymarc import Field, Indicators, Subfield

from tests.cjk.serials import ANY_RECORD, CJK_066, RULES, accepting, findings, lines, serial
from tests.support import make_record, shared
from workbench import marc
from workbench.cjk.pairing import linkage, partners
from workbench.cjk.rules import CjkRules
from workbench.cjk.scripts import CJK, has_cjk, has_hangul, has_kana
from workbench.options import Options
from workbench.proposal import Action
from workbench.tables import Dictionaries, DictionaryError

FAULTY = serial(
    ("245 00 $a Zhongguo hai yang xue bao.", "245 10 $a 中国 海洋 学报."),
    "246 13 $6 880-09 $a Hai yang",
    "880 1# $6 246-19/{dollar}1 $a 海　洋",
    ("600 10 $a Zheng, He, $d 1371-1435.", "600 10 $a 郑, 和, $d 1371-1435."),
    ("650 #0 $a Qi gong.", "650 #7 $a 气 功."),
    "500 ## $6 880-30 $a Title from cover.",
    sets=(),
)


def appendix_examples():
    """Each script field of the appendix with the romanized field after it, and each romanized field alone."""
    text = shared("spec/conser-cjk.txt").read_text(encoding="utf-8").replace("\\$", "$")
    text = re.sub(r"\n(?=Society|title from|designation|\(Heisei|\$v)", " ", text)
    text = re.sub(r" (\((Chinese characters|Korean Rom).*\)|\[(Japan is|related record).*\])", "", text)
    found = re.findall(r"^\d{3} [\d#]{2} \$.*", text, re.MULTILINE)
    while found:
        line = found.pop(0)
        yield (found.pop(0), line) if has_cjk(line) else line


def language_of(example):
    text = "".join(example)
    if has_hangul(text) or re.search("[ŏŭŎŬ]", text):
        return "kor"
    return "jpn" if has_kana(text) or re.search("[ōū]|-nen|-ken", text) else "chi"


def test_every_example_of_the_appendix_is_sound_but_for_two_breves():
    examples = list(appendix_examples())
    assert len(examples) > 50
    found = [each for example in examples for each in findings(serial(example, language=language_of(example)))]
    # Our copy of the text has Chōnja and 22-kwon.
    assert [finding.rule for finding in found] == ["Breve or aspiration mark"] * 2
    assert ("Chŏnja" in found[0].after, "22-kwŏn" in found[1].after) == (True, True)


@pytest.mark.parametrize("language", ["chi", "jpn", "kor"])
def test_a_sound_serial_is_selected_and_gives_nothing(language):
    outcome = RULES.examine(serial(language=language))
    assert outcome.selected
    assert outcome.proposals == ()


def test_monographs_are_checked_only_by_the_setting():
    book = serial(("250 ## $a Hai wai ban.", "250 ## $a 海外 版."), kind="am")
    assert not RULES.examine(book).selected
    assert [finding.after for finding in findings(book, ANY_RECORD)] == ["海外版."]


@pytest.mark.parametrize(
    "record",
    [
        make_record("245 00 $a Hai yang xue bao.", kind="as"),
        make_record("245 00 $6 880-01 $a More.", "880 00 $6 245-01/(N $a Море.", language="rus", kind="as"),
        make_record(
            "245 00 $6 880-01 $a 海の研究", "880 00 $6 245-01 $a ウミ ノ ケンキュウ", language="jpn", kind="as"
        ),
        make_record("040 ## $b chi", "245 00 $a 海洋学报", kind="as"),
        serial(kind="z "),
        serial(kind="ys"),
    ],
)
def test_records_outside_the_appendix_are_not_selected(record):
    outcome = ANY_RECORD.examine(record)
    assert (outcome.selected, outcome.proposals) == (False, ())


def test_a_title_in_script_under_its_own_tag_is_one_finding():
    record = make_record("245 00 $a 海洋 学报.", "260 ## $a 北京", kind="as")
    assert [finding.rule for finding in findings(record)] == ["Script outside 880"]


def test_nothing_changes_without_a_decision():
    assert len(findings(FAULTY)) > 5
    assert lines(accepting(FAULTY, [])) == lines(FAULTY)


def test_accepting_everything_leaves_only_notices():
    assert [finding.rule for finding in findings(accepting(FAULTY, findings(FAULTY)))] == ["Script 650"]


def script_of(record):
    return CJK.findall(" ".join(lines(record)))


def broken_links(record):
    paired = {index for pair in partners(record).items() for index in pair}
    links = [linkage(field) for index, field in enumerate(record.fields) if index not in paired]
    return {link for link in links if link and link.occurrence}


def test_no_choice_of_fixes_breaks_a_link():
    for accepted in combinations(findings(FAULTY), 2):
        assert broken_links(accepting(FAULTY, accepted)) <= broken_links(FAULTY)


def test_public_records_have_no_fix_left_once_all_are_accepted():
    fixed = 0
    for name in ("pinyin_987", "pinyin_other", "wade_giles", "japanese_korean"):
        for source in marc.read(shared(f"records/{name}.mrc")):
            record = marc.parse(source.data)
            if ANY_RECORD.examine(record).selected:
                assert ANY_RECORD.could_select(marc.RawRecord(source.data))
            if found := findings(record, ANY_RECORD):
                fixed += 1
                mended = accepting(record, found, ANY_RECORD)
                if any(finding.rule == "Revised Romanization" for finding in found):
                    # The 880 is then spaced like its new romanization.
                    mended = accepting(mended, findings(mended, ANY_RECORD), ANY_RECORD)
                assert script_of(mended) == script_of(record)
                left = findings(mended, ANY_RECORD)
                assert [finding for finding in left if finding.action is not Action.NOTICE] == []
    assert fixed > 50


@pytest.mark.parametrize("to", [marc.Format.MARC, marc.Format.MARC8])
@pytest.mark.parametrize(
    ("record", "expected"),
    [
        (serial(sets=()), True),
        (serial(language="jpn", sets=()), True),
        (serial(language="kor", sets=()), True),
        (serial(("245 00 $a Ji.", "245 00 $a \U00020bb7"), sets=()), True),
        (make_record(CJK_066, "245 00 $a Hai yang.", kind="as"), True),
        (make_record("245 00 $6 880-01 $a Hai yang.", kind="as"), True),
        (make_record("245 00 $a 海洋", kind="as"), True),
        (serial(kind="am"), False),
        (make_record("245 00 $a Hai yang.", kind="as"), False),
        (make_record("245 00 $6 880-01 $a More.", "880 00 $6 245-01 $a Море.", language="rus", kind="as"), False),
    ],
)
def test_the_raw_bytes_tell_what_will_be_selected(record, expected, to):
    data = marc.encode(marc.from_record(record), None, to).data
    assert RULES.examine(marc.parse(data)).selected is expected
    assert RULES.could_select(marc.RawRecord(data)) is expected


PIECES = [
    "中",
    "国",
    " ",
    "　",
    ", ",
    "(",
    ")",
    "한",
    "\u1112\u1161",
    "\u1161",
    "の",
    "ス",
    "第",
    "1",
    "²",
    "zhong",
    "Han'guk",
    "China",
    ".",
]
LINKS = ["880-01", "880-02", "880-00", "245-01", "600-01/(B", "650-02/$1", "710-02", "780-00", "", "x"]
TEXTS = st.lists(st.sampled_from(PIECES), max_size=6).map("".join)
FIELDS = st.builds(
    lambda tag, indicators, link, subfields: Field(tag, Indicators(*indicators), [*link, *subfields]),
    st.sampled_from(["066", "245", "246", "580", "600", "650", "710", "711", "780", "880", "880", "880"]),
    st.sampled_from(["  ", "10", "04", "17", "|x"]),
    st.lists(st.sampled_from(LINKS).map(lambda link: Subfield("6", link)), max_size=1),
    st.lists(st.builds(Subfield, st.sampled_from("aabctw2"), TEXTS), max_size=3),
)


@given(st.lists(FIELDS, max_size=8), st.sampled_from(["chi", "kor", ""]))
def test_odd_records_are_examined_and_left_as_they_are(fields, language):
    record = make_record(language=language, kind="as")
    record.add_field(*fields)
    before = lines(record)
    outcome = RULES.examine(record)
    assert len({proposal.key for proposal in outcome.proposals}) == len(outcome.proposals)
    assert not outcome.selected or RULES.could_select(marc.RawRecord(marc.from_record(record)))
    assert script_of(accepting(record, outcome.proposals)) == script_of(record)
    assert lines(record) == before


def test_a_fix_keeps_decomposed_text_decomposed():
    roman, script = (
        unicodedata.normalize("NFD", line) for line in ("710 2# $a Haeyang Yŏn'guso.", "710 2# $a 해양연구소.")
    )
    (finding,) = findings(serial((roman, script), language="kor"))
    assert finding.after == unicodedata.normalize("NFD", "해양 연구소.")


def test_a_library_can_allow_another_field_and_is_told_of_mistakes(tmp_path):
    record = serial(("653 ## $a Hai yang", "653 ## $a 海洋"))
    assert [finding.rule for finding in findings(record)] == ["Field not given in script"]
    dictionaries = Dictionaries(tmp_path)
    dictionaries.add_local("cjk/fields", {"tag": "653", "parallel": "optional"})
    assert findings(record, CjkRules(dictionaries, Options())) == []
    dictionaries.add_local("cjk/fields", {"tag": "655", "parallel": "often"})
    with pytest.raises(DictionaryError, match=r"fields\.tsv, line 4: parallel must be"):
        CjkRules(dictionaries, Options())


@pytest.mark.parametrize("kind", ["text", "heading", "subject", "link", "topic"])
def test_a_library_may_allow_script_in_a_field_of_any_kind(tmp_path, kind):
    record = serial(("650 #0 $a Oceanography.", f"650 #{'4' if kind == 'subject' else '0'} $a 海洋学."))
    assert [finding.rule for finding in findings(record)] == ["Script 650"]
    dictionaries = Dictionaries(tmp_path)
    dictionaries.add_local("cjk/fields", {"tag": "650", "parallel": "optional", "kind": kind})
    rules = {finding.rule for finding in findings(record, CjkRules(dictionaries, Options()))}
    assert rules == ({"Conventional heading"} if kind in ("heading", "subject") else set())
