"""Plain text takes a short cut, and a recurring subfield is judged once. Neither may change a proposal."""

import random
from copy import deepcopy

import pytest

from tests.benchmarks.catalog import Writer
from tests.support import ROOT, shared
from workbench import marc
from workbench.options import Options
from workbench.pinyin import PinyinRules, findings
from workbench.pinyin.plain import PlainText
from workbench.tables import Dictionaries

# Each sets off a step that the short cut must not pass over.
AWKWARD = (
    "Shan-hsi|kʻuai lo|Kuang-sheng Liao|Lao-tse|Sun Tzu|Tai Chi|I|O|lü|hsien|shih|ti chʻü|Chʻi-hsien|(Taiwan)|;|=|3|"
    "the|zhong|Chung-hua jen min kung ho kuo|Ming-Chʻing|min kuo|no.|family|juan|HSÜEH|Chang|pan|"
    "Chen,|chu pan she|hsueh|2-kan|Beijing|pt.|A-I|PAO|Lo-shan"
)


def stirred(records):
    """Records with an awkward word put in, a field lost or borrowed, or a link added."""
    chance = random.Random(1)
    for _ in range(1500):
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
def test_the_short_cuts_give_what_the_full_rules_do(source, monkeypatch):
    records = list(map(marc.parse, source()))
    records += list(stirred(records))
    taken, plain = [], PlainText.proposal
    monkeypatch.setattr(PlainText, "proposal", lambda *given: taken.append(plain(*given)) or taken[-1])
    quick = list(map(PinyinRules(Dictionaries(), Options()).examine, records))
    assert sum(map(bool, taken)) > 300

    monkeypatch.setattr(PlainText, "proposal", lambda *given: None)
    monkeypatch.setattr(findings, "RECURRING", -1)
    assert list(map(PinyinRules(Dictionaries(), Options()).examine, records)) == quick
