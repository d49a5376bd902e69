import pytest

from tests.sru.mock_server import diagnostic, result
from tests.support import make_record
from workbench import marc
from workbench.proposal import Action, Item, Job, Level, Proposal
from workbench.review.learning.look_up import found_records
from workbench.review.learning.look_up.found_records import FoundRecords
from workbench.review.learning.look_up.searching import Searcher
from workbench.sru.client import Client, Refused
from workbench.sru.servers import Server


def question(tag, *readings):
    proposal = Proposal(
        Job.PINYIN, "Rule", Level.REVIEW, "", Action.REPLACE_TEXT, field=0, subfield=0, tag=tag, code="a"
    )
    return Item(proposal._replace(after=readings[0], alternatives=readings[1:]))


def look_up(server, *records, items=(), **settings):
    """Returns the 001s of what was found."""
    found = []
    searcher = Searcher([(Server("A", server.url, **settings), Client(server.url))], found.append, lambda: None)
    for record in records:
        searcher.look_up(record, items, items)
    assert not searcher.problems
    return [marc.RawRecord(data).text("001") for data in found]


def queries(server):
    return [request["query"] for request in server.requests]


def test_numbers_are_tried_before_the_title_and_nothing_is_asked_twice(mock_server):
    book = make_record("010 ## $a    85-2345 //r88", "035 ## $a (OCoLC)ocm0012", "245 10 $a Ching shih /")
    look_up(mock_server, book, book, items=[question("245", "Qing shi /", "Jing shi /")], indexes={"LCCN": "a.lccn"})
    assert queries(mock_server) == ['a.lccn="85002345"', '"12"', 'dc.title="Qing shi" or dc.title="Jing shi"']


@pytest.mark.parametrize(("title", "count"), [("Qing shi.", 1), ("Ching shih.", 2)])
def test_a_twin_ends_the_search_but_the_record_itself_does_not(mock_server, title, count):
    mock_server.records = [make_record("010 ## $a 85002345", f"245 10 $a {title}")]
    look_up(mock_server, make_record("010 ## $a 85002345", "245 10 $a Ching shih."))
    assert len(mock_server.requests) == count


@pytest.mark.parametrize("title", ['Shi" or "Walden', "Wald*", "Walde?", "Shi\\", "Shi) or (Walden", "^Shi\tji"])
def test_record_text_is_only_text_to_zebra(zebra, title):
    zebra.load(make_record("001 other", "245 10 $a Walden."), make_record("001 same", f"245 10 $a {title}"))
    assert look_up(zebra, make_record(f"245 10 $a {title}")) == ["same"]


def test_an_index_that_zebra_lacks_gives_way_to_its_default_one(zebra):
    zebra.load(make_record("001 a", "245 10 $a Qing shi."))
    assert look_up(zebra, make_record("245 10 $a Qing shi."), indexes={"Title": "alma.title"}) == ["a"]


def test_a_common_reading_does_not_crowd_out_a_rare_one(zebra):
    common = [make_record(f"001 jian{number}", "100 1# $a Zhang, Jian.") for number in range(60)]
    zebra.load(*common, make_record("001 qian", "100 1# $a Zhang, Qian."))
    name = question("100", "Zhang, Jian,", "Zhang, Qian,")
    found = look_up(zebra, make_record("100 1# $a Chang, Chien, $d 1950-"), items=[name])
    assert (len(found), found[-1]) == (51, "qian")


def test_a_server_that_refuses_everything_is_left_alone(mock_server):
    mock_server.script += [result(0, diagnostics=diagnostic(1, "Database closed"))] * 20
    with pytest.raises(Refused, match="Database closed"):
        look_up(mock_server, *(make_record(f"245 10 $a Shi {number}") for number in range(20)))
    assert len(mock_server.requests) == 5


def test_a_full_file_is_left_alone_and_a_record_found_again_names_its_file(home, monkeypatch):
    monkeypatch.setattr(found_records, "_RECORDS_PER_FILE", 2)

    def keep(*numbers):
        found = FoundRecords(home)
        for number in numbers:
            found.add(marc.from_record(make_record(f"001 {number}")))
        return sorted([marc.RawRecord(record.data).text("001") for record in marc.read(path)] for path in found.save())

    assert keep("a") == [["a"]]
    assert keep("b", "a") == [["a", "b"]]
    assert keep("c") == [["c"]]
    assert keep("a", "d", "d") == [["a", "b"], ["c", "d"]]
    assert keep() == []
