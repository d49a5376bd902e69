import csv
import io
from contextlib import closing, contextmanager

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests import samples
from tests.review.helpers import ACCEPT, KEEP, export, history, items_of, open_item, replacing, rewrite, undo
from tests.support import make_record
from workbench.cli import main
from workbench.options import Options
from workbench.progress import no_progress
from workbench.proposal import Choice, Decision
from workbench.review.browse.overview import counts_of, lapsed_decisions
from workbench.review.browse.spot_check import draw_sample, read_draw, spot_check_of
from workbench.review.disagreements import DISAGREEMENT
from workbench.review.export.reports.audit import audit_csv
from workbench.review.project.history import Target
from workbench.review.project.loading import rerun
from workbench.review.project.records import entry_of, record_ids
from workbench.review.project.rules import ProjectRules
from workbench.review.project.schema import ProjectError
from workbench.review.project.store import Project
from workbench.review.teams.merging import merge
from workbench.review.teams.record_merge import MergeCount
from workbench.review.teams.splitting import split
from workbench.tables import Dictionaries

DICTIONARIES = Dictionaries(None)


def typed(text):
    return Decision(Choice.OVERRIDE, text)


class Team:
    """Each reviewer has a part with every record, so that their work can meet."""

    def __init__(self, project):
        self.project = project

    def path(self, who):
        return self.project.path.with_name(who) / f"{self.project.path.stem}-part-1-of-1.marcproj"

    def hand_out(self, *names):
        for who in names:
            split(self.project, record_ids(self.project), 1, self.path(who).parent)

    @contextmanager
    def part(self, who):
        if not self.path(who).exists():
            self.hand_out(who)
        with closing(Project.open(self.path(who))) as part:
            yield part

    def decide(self, who, decision, record=2, tag="500"):
        with self.part(who) as part:
            proposal = next(item.proposal for item in items_of(part, record) if item.proposal.tag == tag)
            history(part, who).decide(record, proposal, decision)

    def correct(self, who, record, before, after):
        with self.part(who) as part:
            rewrite(part, record, replacing(before, after), who)

    def add(self, who, *lines, record=1):
        with self.part(who) as part:
            rewrite(part, record, lambda old: [*old, *lines], who)

    def merge(self, *names):
        """Twice, since the second time must change nothing."""
        paths, rules = list(map(self.path, names)), ProjectRules(self.project, DICTIONARIES, None)
        result = merge(self.project, paths, rules)
        assert not merge(self.project, paths[::-1], rules).is_changed
        return +result.counts

    @property
    def note(self):
        return export(self.project)[1][-2][10:]

    @property
    def audit(self):
        text = b"".join(audit_csv(self.project, no_progress)).decode("utf-8-sig")
        return sorted((row["who"], row["decision"], row["text"]) for row in csv.DictReader(io.StringIO(text)))


@pytest.fixture
def team(project):
    return Team(project)


def test_parts_reviewed_apart_come_back_as_one_step_with_their_names(project, tmp_path, capsys):
    before, parts = export(project), split(project, record_ids(project), 2, tmp_path / "parts")
    expected = []
    for (path, *_), who in zip(parts, ("Ann", "Bo"), strict=True):
        with closing(Project.open(path)) as part:
            for record in record_ids(part, "open_items"):
                history(part, who).decide(record, open_item(part, record), typed(f"By {who}."))
            expected += export(part)
    project.close()
    command = ["project", "merge", str(project.path), str(tmp_path / "parts/*.marcproj")]
    assert main(command) == 0
    assert capsys.readouterr().out.split() == ["Decisions", "brought", "in", "4"]
    assert (main(command), "nothing new" in capsys.readouterr().out) == (0, True)
    with closing(Project.open(project.path)) as merged:
        assert sorted(export(merged)) == sorted(expected)
        assert Team(merged).audit == [("Ann", "override", "By Ann.")] * 3 + [("Bo", "override", "By Bo.")]
        undo(merged)
        assert export(merged) == before


@pytest.mark.parametrize("at_once", [True, False])
def test_a_disagreement_applies_neither_text_and_offers_both_until_someone_decides(team, project, at_once):
    team.decide("Ann", typed("Ann's."))
    team.decide("Bo", typed("Bo's."))
    team.decide("Cy", KEEP)
    team.merge("Ann", "Bo", "Cy") if at_once else [team.merge(who) for who in ("Ann", "Bo", "Cy")]
    rerun(project, Options())
    proposal = open_item(project, 2)
    assert (team.note, proposal.rule, proposal.alternatives[:2]) == (samples.MIXED, DISAGREEMENT, ("Ann's.", "Bo's."))
    assert "Ann wrote “Ann's.”; Bo wrote “Bo's.”; Cy kept the original" in proposal.reason
    history(project, "Di").decide(2, proposal, typed("Bo's."))
    assert (team.merge("Ann", "Bo", "Cy"), team.note) == ({}, "Bo's.")
    assert [who for who, *_ in team.audit] == ["Ann", "Bo", "Cy", "Di"]


def test_a_disputed_change_that_was_certain_waits_for_review_and_undo_takes_that_back(team, project):
    before = export(project)
    team.decide("Ann", ACCEPT, 1, "245")
    team.decide("Bo", KEEP, 1, "245")
    for _ in range(2):
        assert team.merge("Ann", "Bo")[MergeCount.DISAGREEMENTS] == 1
        title, marker = export(project)[0][-2:]
        assert (title, "$d r" in marker) == ("245 10 $a Tʻang shih hsüan chi.", True)
        assert project.query("SELECT record, state FROM items WHERE rule = ?", [DISAGREEMENT]) == [(1, "open")]
        undo(project)
        assert (export(project), counts_of(project).open_items) == (before, 4)


def test_an_undone_merge_can_be_made_again_whatever_its_label(team, project):
    team.decide("Ann", typed("Ann's."))
    team.merge("Ann")
    undo(project)
    with project.write_access() as db:
        db.execute("UPDATE steps SET label = 'reworded'")
    assert (team.merge("Ann"), team.note) == ({MergeCount.DECISIONS: 1}, "Ann's.")


def test_the_same_result_is_no_disagreement_and_both_names_are_kept(team):
    team.decide("Ann", ACCEPT)
    team.decide("Bo", typed(samples.MIXED_SUGGESTION))
    assert team.merge("Ann", "Bo") == {MergeCount.DECISIONS: 1, MergeCount.AGREED: 1}
    assert (team.note, [who for who, *_ in team.audit]) == (samples.MIXED_SUGGESTION, ["Ann", "Bo"])


def test_a_change_of_mind_follows_its_reviewer_through_each_merge(team):
    for text in "First.", "Second.":
        team.decide("Ann", typed(text))
        assert (team.merge("Ann"), team.note) == ({MergeCount.DECISIONS: 1}, text)
    for expected in "First.", samples.MIXED:
        with team.part("Ann") as part:
            undo(part)
        assert (MergeCount.DISAGREEMENTS in team.merge("Ann"), team.note) == (False, expected)
    with team.part("Ann") as part:
        history(part, "").reverse(history(part, "").next_redo())
    assert (team.merge("Ann"), team.note) == ({MergeCount.DECISIONS: 1}, "First.")


def test_one_side_alone_cannot_end_a_disagreement_but_coming_round_does(team):
    team.decide("Ann", typed("Ann's."))
    for text, expected in ("Bo's.", samples.MIXED), ("Still Bo's.", samples.MIXED), ("Ann's.", "Ann's."):
        team.decide("Bo", typed(text))
        team.merge("Ann", "Bo")
        assert team.note == expected


def test_a_disagreement_can_be_handed_to_someone_else_to_settle(team):
    team.decide("Ann", ACCEPT)
    team.decide("Bo", KEEP)
    team.merge("Ann", "Bo")
    team.decide("Cy", typed("Settled."))
    assert (team.merge("Cy", "Ann", "Bo"), team.note) == ({MergeCount.DECISIONS: 1}, "Settled.")


@pytest.mark.parametrize(("later", "expected"), [(typed("Later."), "Later."), (None, samples.MIXED)])
def test_a_decision_that_a_part_only_inherited_does_not_undo_a_later_one(team, project, later, expected):
    proposal = open_item(project, 2)
    history(project, "Di").decide(2, proposal, typed("Earlier."))
    team.hand_out("Ann")
    history(project, "Di").decide(2, proposal, later)
    assert (team.merge("Ann"), team.note) == ({}, expected)


def test_two_copies_of_a_project_merge_as_parts_do(team, project):
    history(project, "Di").decide(4, open_item(project, 4), ACCEPT)
    team.path("Ann").parent.mkdir()
    project.save_copy(team.path("Ann"))
    history(project, "Di").decide(2, open_item(project, 2), KEEP)
    team.decide("Ann", ACCEPT)
    team.decide("Ann", typed("Improved."), 4)
    assert team.merge("Ann") == {MergeCount.DECISIONS: 1, MergeCount.DISAGREEMENTS: 1}
    assert export(project)[3][-2] == "500 ## $a Improved."


def test_a_correction_comes_with_what_the_rules_made_of_it_and_the_decisions_on_that(team, project):
    team.correct("Ann", 5, "650 #0 $a Sonatas (Cello and piano) $v Scores.", "650 #0 $a Sonatas (Organ) $v Scores.")
    team.decide("Ann", KEEP, 5, "655")
    team.correct("Bo", 3, "245 10 $a Walden.", "245 10 $a Walden Pond.")
    assert team.merge("Ann", "Bo") == {MergeCount.CORRECTIONS: 2, MergeCount.DECISIONS: 1}
    with team.part("Ann") as part:
        assert export(project)[4] == export(part)[4]
    assert "382 01 $a organ $n 1 $s 1 $2 lcmpt" in export(project)[4]
    assert "245 10 $a Walden Pond." in export(project)[2]


def test_of_two_corrections_of_a_field_the_second_is_shown_for_review(team, project):
    team.correct("Ann", 3, "245 10 $a Walden.", "245 10 $a Walden Pond.")
    team.correct("Bo", 3, "245 10 $a Walden.", "245 10 $a Walden Two.")
    team.correct("Bo", 3, "260 ## $a Boston, $c 1854.", "260 ## $a Boston, $c 1855.")
    assert team.merge("Ann", "Bo") == {MergeCount.CORRECTIONS: 2, MergeCount.DISAGREEMENTS: 1}
    assert export(project)[2][2:] == ["245 10 $a Walden Pond.", "260 ## $a Boston, $c 1855."]
    assert "Bo made it “245 10 $a Walden Two.”" in open_item(project, 3).reason
    history(project, "Di").decide(3, open_item(project, 3), ACCEPT)
    assert project.query("SELECT state FROM items WHERE rule = ?", [DISAGREEMENT]) == [("decided",)]
    assert (team.merge("Ann", "Bo"), counts_of(project).open_items) == ({}, 4)


@pytest.mark.parametrize("order", [("Ann", "Bo"), ("Bo", "Ann")])
def test_a_decision_on_text_that_another_corrected_gives_way_and_stays_in_the_audit(team, order):
    team.decide("Ann", typed("Ann's."))
    team.correct("Bo", 2, f"500 ## $a {samples.MIXED}", f"500 ## $a {samples.MIXED} Revised.")
    team.decide("Bo", ACCEPT)
    assert team.merge(*order)[MergeCount.OUTDATED] == 1
    assert (team.note, ("Ann", "override", "Ann's.") in team.audit) == (f"{samples.MIXED_SUGGESTION} Revised.", True)


def test_notes_are_joined(team, project):
    for who, note in ("Ann", "See the piece"), ("Bo", "Ask the donor"):
        with team.part(who) as part:
            history(part, who).put_aside(2, note)
    assert team.merge("Ann", "Bo") == {MergeCount.NOTES: 2}
    assert entry_of(project, 2).aside.decision.text == "See the piece / Bo: Ask the donor"


def test_an_accepted_suggestion_that_the_project_does_not_make_is_kept_as_typed(team):
    with team.part("Ann") as part:
        history(part, "Ann").decide(2, open_item(part, 2)._replace(after="From Ann's dictionary."), ACCEPT)
    assert (team.merge("Ann"), team.note) == ({MergeCount.DECISIONS: 1}, "From Ann's dictionary.")


def test_a_part_of_another_batch_stops_the_whole_merge(team, project, project_of):
    team.decide("Ann", ACCEPT)
    (other := project_of(samples.sonata())).close()
    with pytest.raises(ProjectError, match=r"in1\.marcproj is no part of"):
        merge(project, [team.path("Ann"), other.path], None)
    with pytest.raises(ProjectError, match="into itself"):
        merge(project, [project.path], None)
    assert team.note == samples.MIXED


@settings(max_examples=12, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(st.tuples(st.sampled_from(["Ann", "Bo"]), st.sampled_from(["a", "b", None, "merge"])), max_size=6))
def test_in_any_order_of_events_no_reviewers_last_word_is_lost(project_of, events):
    project = project_of(samples.pure(), samples.mixed())
    team, last = Team(project), {}
    team.hand_out("Ann", "Bo")
    for who, event in events:
        if event == "merge":
            team.merge(who)
        else:
            team.decide(who, event and typed(event))
            last[who] = event
    team.merge("Ann", "Bo")
    words = {(who, "override", text) for who, text in last.items() if text}
    assert words <= set(team.audit)
    assert team.note in {
        samples.MIXED,
        *([text for *_, text in words] if len({text for *_, text in words}) == 1 else []),
    }


def test_a_spot_check_is_shared_out_and_only_verdicts_on_changes_that_were_seen_come_back(project, tmp_path):
    draw_sample(project, 6, "pinyin", seed=1)
    parts, sampled = split(project, record_ids(project), 2, tmp_path / "parts"), 0
    for (path, *_), verdict in zip(parts, (ACCEPT, KEEP), strict=True):
        with closing(Project.open(path)) as part:
            sampled += spot_check_of(part).unseen
            seen, *unseen = [Target(*change[:2]) for change in read_draw(part).sample]
            history(part, "Ann").decide_all([seen], verdict, seen)
            history(part, "Ann").decide_all(sorted(unseen), ACCEPT, seen)
    merge(project, [part.path for part in parts], None)
    assert (sampled, *spot_check_of(project).whole[2:]) == (6, 6, 2, 1)
    undo(project)
    assert spot_check_of(project).unseen == 6


INSERT = ("260 ## ", "260 ## $3 v. 1 ")


@pytest.fixture
def imprint(project_of):
    lines = ("245 10 $a Tʻang shih hsüan chi.", "260 ## $a Pei-ching : $b Chung-hua shu chü, $c 1990.")
    return Team(project_of(make_record("001 1", *lines)))


def decide_on(project, who, where, decision):
    history(project, who).decide(
        1, next(i.proposal for i in items_of(project, 1) if i.proposal.where == where), decision
    )


def left_over(project):
    return counts_of(project).open_items, len(lapsed_decisions(project))


@pytest.mark.parametrize("order", [("Ann", "Bo"), ("Bo", "Ann")])
@pytest.mark.parametrize(
    ("where", "decision", "publisher", "open_items"),
    [("260 $a", ACCEPT, "Ann's,", 0), ("260 $b", typed("Bo's,"), "Chung-hua shu chü,", 1)],
)
def test_a_decision_stays_with_its_subfield_when_another_reviewer_inserts_one(
    imprint, order, where, decision, publisher, open_items
):
    with imprint.part("Ann") as part:
        decide_on(part, "Ann", "260 $b", typed("Ann's,"))
    imprint.correct("Bo", 1, *INSERT)
    with imprint.part("Bo") as part:
        decide_on(part, "Bo", where, decision)
    assert imprint.merge(*order)[MergeCount.DISAGREEMENTS] == open_items
    assert export(imprint.project)[0][3] == f"260 ## $3 v. 1 $a Beijing : $b {publisher} $c 1990."
    assert left_over(imprint.project) == (open_items, 0)


@pytest.mark.parametrize(("decision", "publisher"), [(None, "Zhonghua shu ju,"), (typed("Bo's,"), "Bo's,")])
def test_a_decision_that_was_handed_out_after_an_edit_can_be_changed_or_taken_back(imprint, decision, publisher):
    decide_on(imprint.project, "Di", "260 $b", typed("Di's,"))
    rewrite(imprint.project, 1, replacing(*INSERT))
    with imprint.part("Bo") as part:
        decide_on(part, "Bo", "260 $b", decision)
    imprint.merge("Bo")
    assert export(imprint.project)[0][3] == f"260 ## $3 v. 1 $a Beijing : $b {publisher} $c 1990."
    assert left_over(imprint.project) == (0, 0)


@pytest.mark.parametrize("order", [("Ann", "Bo"), ("Bo", "Ann")])
def test_additions_that_do_not_conflict_all_stand_once_and_in_tag_order(imprint, order):
    lines = ["500 ## $a A note.", "700 1# $a Smith, John.", "710 2# $a Pei-ching ta hsüeh.", "740 0# $a Poems."]
    imprint.add("Ann", lines[0], lines[2])
    imprint.add("Bo", lines[1], lines[2].replace("ta h", "tah"), lines[3])
    imprint.correct("Bo", 1, "tah", "ta h")
    with imprint.part("Bo") as part:
        decide_on(part, "Bo", "710 $a", typed("Bo's."))
    assert imprint.merge(*order) == {MergeCount.CORRECTIONS: 4, MergeCount.AGREED: 1, MergeCount.DECISIONS: 1}
    assert export(imprint.project)[0][4:-1] == [*lines[:2], "710 2# $a Bo's.", lines[3]]
    assert left_over(imprint.project) == (0, 0)


@pytest.mark.parametrize(
    ("anns", "bos"),
    [
        (["100 1# $a Smith, John."], ["110 2# $a Acme Press."]),
        (
            ["700 1# $6 880-01 $a Li", "880 1# $6 700-01/$1 $a 李"],
            ["700 1# $6 880-01 $a Ma", "880 1# $6 700-01/$1 $a 馬"],
        ),
    ],
    ids=["two main entries", "one linking number"],
)
def test_additions_that_cannot_both_stand_raise_a_question(imprint, anns, bos):
    imprint.add("Ann", *anns)
    imprint.add("Bo", *bos)
    assert imprint.merge("Ann", "Bo") == {MergeCount.CORRECTIONS: len(anns), MergeCount.DISAGREEMENTS: len(bos)}
    asked = str([item.proposal.reason for item in items_of(imprint.project, 1) if item.is_open])
    assert all(f"Bo added “{line}”" in asked for line in bos)
    assert [line[-4:] in str(export(imprint.project)) for line in (anns[-1], bos[-1])] == [True, False]


def test_two_edits_of_a_field_that_the_owner_added_disagree(imprint):
    rewrite(imprint.project, 1, lambda lines: [*lines, "500 ## $a A note."])
    for who in "Ann", "Bo":
        imprint.correct(who, 1, "A note", f"By {who}")
    assert imprint.merge("Ann", "Bo") == {MergeCount.CORRECTIONS: 1, MergeCount.DISAGREEMENTS: 1}


@pytest.mark.parametrize(("later", "note"), [(None, "Agreed."), (typed("Other."), samples.MIXED)])
def test_a_reviewer_who_agreed_is_not_overruled_when_the_other_thinks_again(team, later, note):
    for who in "Ann", "Bo":
        team.decide(who, typed("Agreed."))
    team.merge("Ann", "Bo")
    team.decide("Ann", later)
    team.merge("Ann")
    assert team.note == note


def test_a_decision_that_a_second_reviewer_took_back_does_not_return_with_the_first_part(team):
    team.decide("Ann", typed("Ann's."))
    team.merge("Ann")
    team.decide("Bo", None)
    team.merge("Bo")
    assert (team.merge("Ann"), team.note) == ({}, samples.MIXED)


def test_an_override_of_a_field_whose_grounds_another_rejected_is_listed(project_of):
    team = Team(project := project_of(samples.sonata(heading="Flute and harp music")))
    with team.part("Ann") as part:
        chamber = next(item.proposal for item in items_of(part, 1) if item.proposal.derived_from)
        history(part, "Ann").decide(1, chamber, typed("655 #7 $a Duets. $2 local"))
    team.decide("Bo", KEEP, 1, "382")
    assert team.merge("Ann", "Bo")[MergeCount.OUTDATED] == 1
    assert [lapsed.signed.who for lapsed in lapsed_decisions(project)] == ["Ann"]
