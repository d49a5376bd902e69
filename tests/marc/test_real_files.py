"""Files as libraries saved them, and yaz-marcdump as a second opinion."""

import re
import shutil
import subprocess
from unicodedata import normalize

import pytest

from tests.marc.samples import WRITTEN, lines, results_of
from tests.support import shared
from workbench.marc import Format, RawRecord, Readable, Unreadable, Writer, encode, read

ADDED = re.compile(r"(?<=\$6 \d{3}-\d\d)\S+")
# Records read, and records set aside.
COUNTS = {
    "aleph_sequential.seq": (31, 0),
    "marc8_diacritics.mrc": (100, 0),
    "marc8_eacc_chinese.mrc": (1, 0),
    "marc8_eacc_mangled.mrc": (4, 0),
    "marc8_eacc_mixed.mrc": (76, 0),
    "marc8_eacc_scripts.bin": (10, 0),
    "marc8_incomplete_escape.mrc": (1, 0),
    "marc8_labelled_utf8.mrc": (383, 0),
    "marc_in_json.json": (30, 0),
    "marc_in_json_hathi.json.gz": (32, 0),
    "marcedit_utf8.mrk": (16, 0),
    "marcxml_default_ns.xml": (30, 0),
    "marcxml_no_ns.xml": (11, 0),
    "mnemonics_all.mrk": (8, 0),
    "mnemonics_real.mrk": (19, 0),
    "newline_between.mrc": (20, 0),
    "newline_music_mislabelled.mrc": (3, 0),
    "not_utf8_labelled_utf8_small.mrc": (8, 0),
    "oai_pmh_alma.xml": (6, 0),
    "oai_pmh_prefixed.xml": (30, 0),
    "over_99999_bytes.mrc": (3, 0),
    "sru_alma.xml": (2, 0),
    "truncated.mrc": (18, 1),
    "utf8_bad_bytes.marc": (1, 0),
    "utf8_labelled_marc8.mrc": (6, 0),
    "utf8_wade_giles.marc": (19, 0),
    "wrong_lengths.mrc": (14, 0),
    "wrong_lengths_some.mrc": (27, 2),
}


def comparable(results):
    """Decomposed, and with ligatures as one mark, as yaz gives them. Less what writing MARC-8 may add to."""
    ligatures = {0xFE20: "\u0361", 0xFE21: None, 0xFE22: "\u0360", 0xFE23: None}
    return [
        [normalize("NFD", ADDED.sub("", line).translate(ligatures)) for line in lines(result) if line[:3] != "066"]
        for result in results
    ]


def through_yaz(folder, path, *options):
    if not shutil.which("yaz-marcdump"):
        pytest.skip("needs yaz-marcdump")
    run = subprocess.run(
        ["yaz-marcdump", *options, "-t", "utf8", "-o", "marcxml", path], capture_output=True, check=True
    )
    assert (run.stderr, b"<!--" in run.stdout) == (b"", False)
    return results_of(folder, run.stdout)


@pytest.mark.parametrize("name", COUNTS)
def test_every_record_is_read_or_set_aside(name):
    kinds = [type(result) for result in read(shared(f"formats/{name}"))]
    assert (kinds.count(Readable), kinds.count(Unreadable)) == COUNTS[name]


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("marc8_diacritics.mrc", ["-f", "marc8"]),
        ("marc8_eacc_mixed.mrc", ["-f", "marc8"]),
        ("utf8_wade_giles.marc", ["-f", "utf8"]),
        ("marcxml_default_ns.xml", ["-f", "utf8", "-i", "marcxml"]),
    ],
)
def test_text_agrees_with_yaz(tmp_path, name, options):
    path = shared(f"formats/{name}")
    assert comparable(read(path)) == comparable(through_yaz(tmp_path, path, *options))


def test_yaz_reads_our_marc8(tmp_path):
    originals = list(read(shared("formats/marc8_eacc_mixed.mrc")))
    unicode = [encode(result.data, None, Format.MARC).data for result in originals]
    assert all(RawRecord(data).is_utf8 for data in unicode)
    (tmp_path / "ours.mrc").write_bytes(b"".join(encode(data, None, Format.MARC8).data for data in unicode))
    assert comparable(through_yaz(tmp_path, tmp_path / "ours.mrc", "-f", "marc8")) == comparable(originals)


@pytest.mark.parametrize("to", WRITTEN)
def test_real_records_read_the_same_in_every_format(tmp_path, to):
    originals = [*read(shared("records/reversed_wade_giles.mrc")), *read(shared("formats/marcxml_default_ns.xml"))]
    with Writer(tmp_path / "out", to) as writer:
        for result in originals:
            writer.write(encode(result.data, None, to).data)
    assert comparable(read(tmp_path / "out")) == comparable(originals)
