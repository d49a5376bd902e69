import pickle
from copy import deepcopy

import pytest
from pymarc import Record

from tests import samples
from workbench import marc
from workbench.marc.layout import Encoding, join_iso, join_open

LEADER = b"00000nam a2200000 a 4500"


def parts_of(record):
    return [(field.tag, field.data, field.indicators, field.subfields) for field in record.fields]


@pytest.mark.parametrize("copied", [lambda same: same, deepcopy, lambda record: pickle.loads(pickle.dumps(record))])
def test_a_parsed_record_can_be_copied_and_changed_like_pymarcs_own(copied):
    data = samples.pure().as_marc()
    ours, theirs = copied(marc.parse(data)), Record(data)
    for record in ours, theirs:
        record["245"].indicator2 = "4"
        record["245"].add_subfield("n", "2")
    assert parts_of(ours) == parts_of(theirs)
    assert ours.as_marc() == theirs.as_marc()


@pytest.mark.parametrize("join", [join_iso, lambda leader, fields: join_open(leader, fields, Encoding.UTF8)])
def test_a_raw_record_finds_each_field_of_a_tag_and_none_across_two_tags(join):
    fields = [(b"001", b"n1"), (b"650", b" 0\x1faSongs"), (b"500", b"  \x1fa650"), (b"650", b" 0\x1faOperas")]
    raw = marc.RawRecord(join(LEADER, fields))
    assert raw.fields("650") == [b" 0\x1faSongs", b" 0\x1faOperas"]
    assert (raw.text("001"), raw.text("650"), raw.text("245")) == ("n1", "Songs", "")
    assert not raw.has("016")
