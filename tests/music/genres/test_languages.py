import pytest

from tests.music.support import proposals
from workbench.proposal import Action


@pytest.mark.parametrize(
    ("lines", "language", "reported"),
    [
        (["Folk songs, French"], "fre", False),
        (["Folk songs, Frisian"], "zxx", True),
        (["Folk songs, Friulian", "041 0# $a roa $e ita $n roa"], "roa", True),
        (["Folk songs, Friulian", "041 0# $a fur $a ita"], "fur", False),
        (["Folk songs, French", "041 0# $d engfre"], "eng", False),
        (["Songs, Altaic"], "tut", False),
        (["Songs, Aragonese Spanish"], "spa", True),
        (["Folk songs, French--Instrumental settings"], "zxx", False),
    ],
)
def test_a_language_that_is_not_coded_is_reported(lines, language, reported):
    found = proposals(*lines, language=language)
    assert [item.field for item in found if item.action is Action.NOTICE] == ([1] if reported else [])
    assert any(item.tag == "655" for item in found)
