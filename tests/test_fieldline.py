import pytest
from hypothesis import given
from hypothesis import strategies as st
from pymarc import Field, Indicators, Subfield

from workbench.errors import WorkbenchError
from workbench.fieldline import from_line, to_line

VALUES = st.lists(st.sampled_from(["$", "{dollar}", "{lcub}", "{", " ", "a", "ü", "."]), max_size=6).map("".join)


@given(st.lists(st.builds(Subfield, st.sampled_from("ab26"), VALUES), min_size=1, max_size=4))
def test_a_field_comes_back_exactly(subfields):
    field = from_line(to_line(Field("382", Indicators("0", " "), subfields)))
    assert (field.tag, field.indicators, field.subfields) == ("382", ("0", " "), subfields)


def test_spaces_around_codes_are_optional():
    assert to_line(from_line("655 \\7$aSongs.$2lcgft")) == "655 #7 $a Songs. $2 lcgft"


@pytest.mark.parametrize(
    "line", ["", "Songs", "655 $a Songs", "655 #7 Songs", "020 ## $c US$ 5", "500 ## $a Ends in $"]
)
def test_a_line_that_is_no_field_is_refused(line):
    with pytest.raises(WorkbenchError):
        from_line(line)
