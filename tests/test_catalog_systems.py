import pytest

from tests.support import make_record
from workbench import marc
from workbench.catalog_systems import catalog_system
from workbench.errors import WorkbenchError
from workbench.tables import Dictionaries


def match_value(name, *lines, home=None):
    return catalog_system(name, Dictionaries(home)).match_value(marc.from_record(make_record(*lines)))


@pytest.mark.parametrize(
    ("name", "lines", "number"),
    [
        ("", ["001  a12 "], "a12"),
        ("alma", ["001 991234"], "991234"),
        ("Voyager", ["035 ## $a 77"], ""),
        ("KOHA", ["001 x", "999 ## $a local", "999 ## $c 41 $d 41"], "41"),
        ("koha", ["999 ## $c 41", "999 ## $c 41"], "41"),
        ("koha", ["999 ## $c 41", "999 ## $c 42"], ""),
        ("koha", ["001 x", "999 ## $c  $d 41"], ""),
        ("folio", ["999 ## $i 3100 $a a barcode", "999 ff $s 1f-2e $i 9c-4d"], "9c-4d"),
        ("sierra", ["907 ## $a local note", "907 ## $a .b3044278x $b 01-02-26"], ".b3044278x"),
        ("evergreen", ["901 ## $a tcn $c 17"], "17"),
        ("oclc", ["001 5", "035 ## $a (DLC)9", "035 ## $a (OCoLC)ocm00012345 $z (OCoLC)7"], "12345"),
        ("oclc", ["035 ## $a (OCoLC)12345", "035 ## $a (OCoLC)ocm00012345"], "12345"),
        ("oclc", ["001 ocn123456789"], "123456789"),
        ("oclc", ["001 12345"], ""),
    ],
)
def test_each_system_knows_a_record_by_its_own_field(name, lines, number):
    assert match_value(name, *lines) == number


def test_an_unknown_system_is_refused_with_the_names_of_the_others():
    with pytest.raises(WorkbenchError, match=r"“Aleph”.*Alma, Koha, FOLIO, Sierra, Voyager, Evergreen, OCLC"):
        catalog_system("Aleph", Dictionaries())


def write_table(home, *rows):
    (folder := home / "dictionaries" / "marc").mkdir(parents=True)
    (folder / "systems.tsv").write_text("\n".join(rows), encoding="utf-8")


def test_a_library_adds_a_system_or_changes_one(home):
    write_table(home, "name\tmatch", "Symphony\t918 $a", "koha\t090$a")
    lines = ["090 ## $a 5", "918 ## $a 6", "999 ## $c 7"]
    assert [match_value(name, *lines, home=home) for name in ("Koha", "symphony")] == ["5", "6"]


@pytest.mark.parametrize("row", ["Ours\t999", "Ours\t001\t(", "Ours\t001\t\t94", "Ours\t001\t\t\tperhaps"])
def test_a_mistake_in_a_row_is_named_by_its_line(home, row):
    write_table(home, row)
    with pytest.raises(WorkbenchError, match=r"systems\.tsv, line 1"):
        catalog_system("Alma", Dictionaries(home))
