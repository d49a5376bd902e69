import pytest

from tests import samples
from tests.support import ROOT, shared
from workbench import marc
from workbench.music.job import MusicRules
from workbench.options import Options
from workbench.pinyin import job
from workbench.proposal import Job
from workbench.review.run.chunks import FrameChunk
from workbench.review.run.examiner import NOT_EXAMINED, Examiner
from workbench.review.run.surveying import frames_of_records

PUBLIC = ["wade_giles", "pinyin_987", "status_r", "japanese_korean", "other_languages", "music_with_382", "authorities"]


@pytest.mark.parametrize("to", [marc.Format.MARC, marc.Format.MARC8])
@pytest.mark.parametrize("name", ["demo", *PUBLIC])
def test_the_raw_shortcut_selects_exactly_what_the_full_rules_do(name, to):
    path = ROOT / "resources/demo.mrk" if name == "demo" else shared(f"records/{name}.mrc")
    examiner = Examiner(Options(cjk_all=True))
    for source in marc.read(path):
        data = marc.encode(source.data, None, to).data
        full = tuple(outcome for outcome in examiner.explain(marc.parse(data)) if outcome.selected)
        assert examiner.examine(data) == full, source.position


def test_an_ordinary_book_is_never_parsed(monkeypatch):
    monkeypatch.delattr(marc, "parse")
    assert Examiner(Options()).examine(samples.english().as_marc()) == ()


def test_a_fault_in_a_rule_becomes_a_review_item(monkeypatch):
    monkeypatch.setattr(MusicRules, "examine", lambda self, record: 1 / 0)
    (outcome,) = Examiner(Options()).examine(samples.sonata().as_marc())
    assert (outcome.job, [proposal.rule for proposal in outcome.proposals]) == (Job.MUSIC, [NOT_EXAMINED])
    assert "ZeroDivisionError" in outcome.why


def test_a_fault_on_one_record_of_a_chunk_leaves_the_others_converted(monkeypatch):
    monkeypatch.setattr(job, "duplicates", lambda record, *_: 1 / 0 if record["001"].data == "odd" else ())
    frames = frames_of_records(samples.pure(number).as_marc() for number in ("first", "odd", "last"))
    read = Examiner(Options()).read(FrameChunk("in.mrc", list(frames)))
    rules = [{proposal.rule for proposal in entry.proposals} for entry, _ in read]
    assert rules[1] == {NOT_EXAMINED}
    assert rules[0] == rules[2] and rules[0] and NOT_EXAMINED not in rules[0]
