"""A record's proposals are the same alone, after any other records, and in any number of processes."""

import random
from copy import deepcopy

import pytest

from tests.benchmarks.catalog import Writer
from tests.pinyin.converting import DICTIONARIES, Run, english
from tests.support import ROOT, shared
from workbench import marc
from workbench.cli import main
from workbench.options import Options
from workbench.pinyin.convert import Converter
from workbench.pinyin.job import PinyinRules
from workbench.pinyin.passages.specified import PassageDivider
from workbench.review.run import pool
from workbench.tables import Dictionaries

# Each sets off a rule that looks beyond its own subfield.
AWKWARD = (
    "Shan-hsi|kʻuai lo|Kuang-sheng Liao|Lao-tse|Sun Tzu|Tai Chi|I|O|lü|hsien|shih|ti chʻü|Chʻi-hsien|(Taiwan)|;|=|3|"
    "the|zhong|Chung-hua jen min kung ho kuo|Ming-Chʻing|min kuo|no.|family|juan|HSÜEH|Chang|pan|"
    "Chen,|chu pan she|hsueh|2-kan|Beijing|pt.|A-I|PAO|Lo-shan"
)
# Only a table, a listed phrase or a lost umlaut can change some of these.
SHORT = (*AWKWARD.split("|"), "Peking (China)", "Canton (China)", "Zhonghua ren min gong he guo", "lu xing")


def stirred(records, count):
    """Records with an awkward word put in, a field lost or borrowed, or a link added."""
    chance = random.Random(1)
    for _ in range(count):
        record, other = deepcopy(chance.choice(records)), chance.choice(records)
        field = chance.choice([field for field in record.fields if "100" <= field.tag < "840"])
        place = chance.randrange(len(field.subfields))
        words = field.subfields[place].value.split(" ")
        words.insert(chance.randint(0, len(words)), chance.choice(AWKWARD.split("|")))
        text = " ".join(words[chance.randrange(2) :])
        field.subfields[place] = field.subfields[place]._replace(value=text.title() if chance.random() < 0.1 else text)
        if chance.random() < 0.1:
            chance.choice(record.fields).add_subfield(*chance.choice([("0", "n1"), ("l", "Chinese")]))
        record.fields = [field for field in record.fields if field.tag == "008" or chance.random() < 0.8]
        record.fields += [field for field in other.fields if field.tag > "099" and chance.random() < 0.05]
        yield record


def own_records():
    writer = Writer(seed=2)
    demo = [source.data for source in marc.read(ROOT / "resources/demo.mrk")]
    return [*demo, *(writer.wade_giles() for _ in range(100))]


def public_records():
    names = ("wade_giles", "reversed_wade_giles", "pinyin_other", "status_r")
    return [source.data for name in names for source in marc.read(shared(f"records/{name}.mrc"))]


@pytest.mark.parametrize("source", [own_records, public_records])
@pytest.mark.parametrize("strict", [False, True])
def test_alone_and_in_any_order(source, strict, monkeypatch):
    records = list(map(marc.parse, source()))
    records += list(stirred(records, 600))
    rules = PinyinRules(DICTIONARIES, Options(strict=strict))
    with monkeypatch.context() as forgetful:
        converter = DICTIONARIES.cached(Converter)
        forgetful.setattr(converter, "convert", converter.convert.__wrapped__)
        alone = list(map(rules.examine, records))
    assert sum(bool(outcome.proposals) for outcome in alone) > len(records) / 3

    for seed in (1, 2):
        order = random.Random(seed).sample(range(len(records)), len(records))
        rules = PinyinRules(Dictionaries(), Options(strict=strict))
        assert [rules.examine(records[number]) for number in order] == [alone[number] for number in order]


@pytest.mark.parametrize("options", [{}, {"strict": True}, {"all_records": True}])
def test_the_fields_that_are_passed_over_hold_nothing(options, monkeypatch):
    lines = [f"{start} {text}" for start in ("245 10 $a", "500 ## $a", "651 #0 $a", "700 1# $a") for text in SHORT]
    records = [english("246 3# $a Hung lou meng yen chiu", line).source for line in lines]
    rules = PinyinRules(DICTIONARIES, Options(**options))
    quick = list(map(rules.examine, records))
    monkeypatch.setattr(PassageDivider, "may_find_passages", lambda *arguments: True)
    assert quick == list(map(rules.examine, records))
    assert sum(len(outcome.proposals) > 1 for outcome in quick) > 5


def test_a_note_is_judged_by_its_own_record():
    contents = "505 0# $a Chʻang-an."
    assert Run("245 10 $a Chung-kuo wen hsüeh shih.", contents).proposal("505").level == "certain"
    assert Run("245 10 $a Old capitals of the world.", contents).proposal("505").level == "review"


def test_any_number_of_processes_writes_the_same_bytes(tmp_path, monkeypatch):
    source = tmp_path / "in.mrc"
    source.write_bytes(b"".join(record.as_marc() for record in stirred(list(map(marc.parse, own_records())), 1300)))
    monkeypatch.setattr(pool, "MIN_BYTES_FOR_POOL", 0)
    written = set()
    for jobs in "12":
        output = tmp_path / f"out-{jobs}.mrc"
        assert main(["convert", str(source), "-o", str(output), "--only", "pinyin", "--jobs", jobs]) == 0
        written.add(output.read_bytes())
    assert len(written) == 1
