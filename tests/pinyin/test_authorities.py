import shutil
import sqlite3
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest
from pymarc import Field

from tests.support import make_record, shared
from workbench.errors import WorkbenchError
from workbench.fieldline import from_line
from workbench.local_data import LocalData
from workbench.pinyin.file_index import index_problems
from workbench.pinyin.names.authorities import Authorities
from workbench.pinyin.names.authority_index import FORMAT_VERSION, index_authorities

ZHAO = ("100 1# $a Zhao, Qiwen, $d 1832-1893", "400 1# $w nne $a Chao, Chʻi-wen, $d 1832-1893")
CHAO = from_line("700 1# $a Chao, Ch'i-wen, $d 1832-1893. $e author. $t Jih chi.")


def authority(number, *lines, status="c", revised="2001", kind="a", name="a"):
    record = make_record(f"010 ## $a {number}", f"005 {revised}", *lines, kind="z ")
    record.leader[5] = status
    record["008"].data = f"{'':9}{kind}{'':22}{name}{'':7}"
    return record.as_marc()


@pytest.fixture
def load(tmp_path):
    def loaded(*files):
        paths = [tmp_path / f"names{number}.mrc" for number in range(len(files))]
        for path, data in zip(paths, files, strict=True):
            path.write_bytes(data)
        return Authorities(paths, tmp_path)

    return loaded


@pytest.fixture
def names(tmp_path):
    path = tmp_path / "names.mrc"
    path.write_bytes(authority("n 1", *ZHAO))
    return path


def test_a_reference_with_dates_gives_the_heading(load):
    authorities = load(authority("n 1", *ZHAO))
    assert authorities.match(CHAO) == (
        "n 1",
        "Zhao, Qiwen, 1832-1893",
        (("a", "Zhao, Qiwen,"), ("d", "1832-1893")),
        False,
    )
    assert authorities.match(from_line(ZHAO[0] + ".")).is_established
    with ThreadPoolExecutor(1) as other_thread:
        assert other_thread.submit(authorities.match, CHAO).result().number == "n 1"


@pytest.mark.parametrize(
    "line",
    [
        "100 1# $a Chao, Ch'i-wen.",
        "100 1# $a Chao, Chi-wen, $d 1832-1893",
        "100 1# $a Chao, Ch'i-wen, $d 1833-1893",
        "100 1# $a Chao, Ch'i-wan, $d b. 1832",
    ],
)
def test_a_near_name_is_only_suggested(load, line):
    authorities = load(authority("n 1", *ZHAO) + authority("n 2", "100 1# $a Zhou, Ming, $d 1832-1893"))
    assert authorities.match(from_line(line)) is None
    assert [match.number for match in authorities.near(from_line(line))] == ["n 1"]


def test_a_namesake_of_another_age_is_not_suggested(load):
    assert load(authority("n 1", *ZHAO)).near(from_line("100 1# $a Chao, Ch'i-wen, $d 1950-")) == []


def test_a_name_alone_never_matches(load):
    authorities = load(authority("n 1", "100 1# $a Wang, Jiaxin", "400 1# $a Wang, Chia-hsin"))
    assert authorities.match(from_line("100 1# $a Wang, Chia-hsin. $d .")) is None


def test_dates_match_in_either_style_but_birth_is_not_death(load):
    authorities = load(authority("n 1", "100 1# $a Chen, Han'guang, $d 1888-", "400 1# $a Chʻen, Han-kuang, $d 1888-"))
    assert authorities.match(from_line("100 1# $a Chʻen, Han-kuang, $d b. 1888.")).number == "n 1"
    assert authorities.match(from_line("100 1# $a Chʻen, Han-kuang, $d d. 1888.")) is None


def test_one_record_in_two_files_is_one_but_two_records_are_ambiguous(load):
    assert load(authority("n 1", *ZHAO), authority("n1", *ZHAO)).match(CHAO) is not None
    authorities = load(authority("n 1", *ZHAO), authority("n 22", "100 1# $a Zhao, Qiwen, $c jun", ZHAO[1]))
    assert authorities.match(CHAO) is None
    assert len(authorities.near(CHAO)) == 2


@pytest.mark.parametrize(
    "files",
    [
        [authority("n 1", *ZHAO, name="b")],
        [authority("n 1", *ZHAO, kind="b")],
        [authority("n 1", *ZHAO, status="d")],
        [authority("n 1", *(f"{line} $t Ri ji" for line in ZHAO))],
        [authority("n 1", ZHAO[0], f"{ZHAO[1]} $t Jih chi")],
        [authority("n 1", status="d", revised="2002"), authority("n 1", *ZHAO)],
        [authority("n 1", ZHAO[0], revised="2002") + authority("n 1", *ZHAO)],
    ],
    ids=["undifferentiated", "reference record", "deleted", "work", "title reference", "deleted later", "revised"],
)
def test_records_that_establish_no_one_do_not_match(load, files):
    assert load(*files).match(CHAO) is None


def test_a_work_record_does_not_make_its_author_ambiguous(load):
    work = authority("n 2", *(f"{line} $t Ri ji" for line in ZHAO))
    assert load(authority("n 1", *ZHAO) + work).match(CHAO).number == "n 1"


def test_the_index_is_reused_until_the_file_changes(names, tmp_path):
    calls = []
    first = index_authorities(names, tmp_path, lambda *call: calls.append(call))
    assert calls[-1] == (names.stat().st_size,) * 2
    assert index_authorities(names, tmp_path, lambda *_: pytest.fail("read again")) == first
    names.write_bytes(authority("n 1", ZHAO[0]))
    second = index_authorities(names, tmp_path)
    assert list(first.parent.iterdir()) == [second] != [first]


def test_cancelling_leaves_nothing(names, tmp_path):
    def cancel(done, total):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        index_authorities(names, tmp_path, cancel)
    assert list((tmp_path / "authorities").iterdir()) == []


def test_without_a_home_the_index_is_temporary(names, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    assert index_authorities(names, None).parent.parent == tmp_path


def test_records_left_out_are_reported(names, tmp_path):
    book = make_record("245 00 $a Ri ji.").as_marc()
    names.write_bytes(names.read_bytes() + book + authority("n 2", status="d") + authority("n 3", *ZHAO)[:40])
    problems = "\n".join(index_problems(index_authorities(names, tmp_path)))
    for words in ("names.mrc, record 4", "unreadable: 1", "not authority records: 1", "deleted: 1"):
        assert words in problems
    assert Authorities([names], tmp_path).match(CHAO).number == "n 1"


def test_a_file_without_authority_records_is_refused(names, tmp_path):
    names.write_bytes(make_record("245 00 $a Ri ji.").as_marc())
    with pytest.raises(WorkbenchError, match=r"names\.mrc holds no authority records"):
        index_authorities(names, tmp_path)
    with pytest.raises(WorkbenchError, match=r"absent\.mrc cannot be read"):
        index_authorities(tmp_path / "absent.mrc", tmp_path)


def test_a_damaged_index_is_rebuilt_and_a_newer_one_refused(names, tmp_path):
    index = index_authorities(names, tmp_path)
    index.write_bytes(index.read_bytes()[:5000])
    assert index_problems(index_authorities(names, tmp_path)) == []
    with closing(sqlite3.connect(index)) as database:
        database.execute(f"PRAGMA user_version = {FORMAT_VERSION + 1}")
    with pytest.raises(WorkbenchError, match=f"{index.name} was made by a newer release"):
        Authorities([names], tmp_path)


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_an_index_of_this_version_opens_and_an_earlier_one_is_built_again(names, tmp_path, version):
    names.write_bytes(authority("n 9", *ZHAO))
    shutil.copy(Path(__file__).with_name(f"authority-index-{version}.sqlite"), index_authorities(names, tmp_path))
    assert Authorities([names], tmp_path).match(CHAO).number == ("n 1" if version == FORMAT_VERSION else "n 9")


@pytest.mark.parametrize("namesake", [b"", authority("n 22", "100 1# $a Zhao, Qiwen, $c jun", ZHAO[1])])
def test_the_records_that_look_ups_found_give_the_same_answers_without_the_file(names, tmp_path, namesake):
    unasked = authority("n 2", "100 1# $a Li, Bai, $d 701-762")
    names.write_bytes(authority("n 1", *ZHAO, "670 ## $a A private letter.") + namesake + unasked)
    from_file = Authorities([names], tmp_path, local_data := LocalData())
    answers = from_file.match(CHAO), from_file.near(CHAO)
    found = list(local_data.take_found())
    assert (len(found), b"private" in b"".join(found)) == (1 + bool(namesake), False)
    for paths in [], [names]:
        from_copy = Authorities(paths, tmp_path, LocalData(authority_records=found))
        assert (from_copy.match(CHAO), from_copy.near(CHAO)) == answers


def test_public_authority_records(tmp_path):
    authorities = Authorities([shared("records/authorities.mrc")], tmp_path)
    assert authorities.match(from_line("100 1# $a Chao, Lieh-wen, $d 1832-1893.")).heading == "Zhao, Liewen, 1832-1893"
    assert authorities.near(from_line("100 1# $a Wang, Chia-hsin."))[0].heading == "Wang, Jiaxin"
    assert authorities.near(Field("100")) == []
