import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.pinyin.converting import exported, rules
from tests.support import make_record, shared
from workbench import marc

WORDS = (
    "Chung-kuo Ch'ang-an Shan-hsi Ch'i-hsien Shang-hai hsüeh shih ch'ü ti pan chang juan Tang wen li tsu I no. lo "
    "zhong Zhongguo yuan the to College Peking (China) (T'ai-pei, Taiwan) 3 , : = -- [ ] ."
)
PLACES = ["100 1#", "110 1#", "245 10", "246 3#", "250 ##", "260 ##", "490 0#", "505 0#", "651 #0", "711 2#", "740 0#"]
texts = st.lists(st.sampled_from(WORDS.split()), max_size=6).map(" ".join)
scripts = st.text("中国长安陕山西学市区第版张唐党文乐 3I", max_size=8)


@st.composite
def records(draw):
    lines = ["041 0# $a chi"]
    for number, place in enumerate(draw(st.lists(st.sampled_from(PLACES), min_size=1, max_size=4)), 1):
        lines.append(f"{place} $6 880-0{number} $a {draw(texts)} ${draw(st.sampled_from('bctvz'))} {draw(texts)}")
        if draw(st.booleans()):
            lines.append(f"880 ## $6 {place[:3]}-0{number} $a {draw(scripts)}")
    return make_record(*lines, language=draw(st.sampled_from(["chi", "chi", "eng", "kor"])))


def convert(record, **options):
    return exported(record, rules(**options).examine(record))


@settings(max_examples=300)
@given(records(), st.booleans())
def test_output_converts_to_the_same_bytes(record, strict):
    once = convert(record, strict=strict)
    assert convert(marc.parse(once), strict=strict) == once


@given(records(), st.booleans())
def test_proposals_are_well_formed(record, strict):
    before = record.as_marc()
    proposals = rules(strict=strict).examine(record).proposals
    assert record.as_marc() == before
    assert len({proposal.key for proposal in proposals}) == len(proposals)
    for proposal in proposals:
        assert proposal.reason.endswith(".")
        assert proposal.tag != "880"
        assert proposal.level == "review" or (proposal.after != proposal.before and proposal.partial is None)


@pytest.mark.parametrize("name", ["wade_giles", "reversed_wade_giles"])
def test_converted_public_records_stay_even_without_their_marker(name):
    cleared = [marc.parse(convert(marc.parse(found.data))) for found in marc.read(shared(f"records/{name}.mrc"))]
    cleared = [record for record in cleared if "987" in record and record["987"]["d"] == "c"]
    assert len(cleared) >= 12
    for record in cleared:
        record.remove_fields("987")
        assert rules().examine(record).proposals == ()
