"""Three computers with different data folders edit, decide, undo, split and merge at random.

Each decision is signed with a name of its own, and each correction types a mark of its own, so that all can be traced.
"""

import random
import re
from contextlib import ExitStack, closing
from itertools import count

import pytest
from pymarc import Field

from tests.review import libraries
from tests.review.helpers import ACCEPT, KEEP, STAMP, items_of
from workbench.fieldline import from_line, to_line
from workbench.folders import HOME_VARIABLE
from workbench.proposal import Action, Choice, Decision, Job
from workbench.review.browse.overview import lapsed_decisions
from workbench.review.editing.editable_record import EditableRecord, signed_corrections
from workbench.review.editing.preview import exported_lines, preview_corrections
from workbench.review.project.history import History, Target
from workbench.review.project.records import entry_of
from workbench.review.project.rules import ProjectRules
from workbench.review.project.store import Project
from workbench.review.teams.merging import merge
from workbench.review.teams.splitting import split
from workbench.tables import Dictionaries

RECORDS = [1, 2]
ADDITIONS = ["700 1# $a Hsü, Chih-mo.", "710 2# $a Pei-ching ta hsüeh.", "650 #0 $a Organ music."]
MARK = re.compile(r"mark\d+x")


class Copy:
    """A project or part on one computer, with the decisions and marks that its own reviewer has done away with."""

    def __init__(self, path, home):
        self.project, self.home, self.dictionaries = Project.open(path), home, Dictionaries(home)
        self.done, self.undone = [], []  # for each step, what it made and what it did away with

    @property
    def rules(self):
        return ProjectRules(self.project, self.dictionaries, self.home)

    @property
    def given_up(self):
        made_in_vain = (made for made, _ in self.undone)
        return set().union(*(removed for _, removed in self.done), *made_in_vain)

    def note_step(self, made=(), removed=()):
        self.done.append((set(made), set(removed)))
        self.undone = [(made, None) for made, _ in self.undone]  # these can no longer be redone

    def reverse(self, is_undo):
        history = History(self.project, "", self.rules)
        if step := history.next_undo() if is_undo else history.next_redo():
            history.reverse(step)
            self.undone.append(self.done.pop()) if is_undo else self.done.append(self.undone.pop())

    def lines(self, record):
        return exported_lines(entry_of(self.project, record), STAMP)


class Teamwork:
    def __init__(self, seed, folder, monkeypatch):
        self.random, self.numbers, self.folder, self.monkeypatch = random.Random(seed), count(), folder, monkeypatch
        self.homes = [libraries.colleagues_home(folder / "ann"), folder / "bo"]
        self.decisions, self.marks, self.disputed = {}, {}, set()
        self.sit_at(folder / "home")
        project = libraries.project_with(
            libraries.owners_options(folder / "home"), folder, libraries.book(), libraries.score()
        )
        project.close()
        self.owner, self.parts = Copy(project.path, folder / "home"), []
        self.rests_on_local_data = [self.untouched(self.owner, record) for record in RECORDS]

    def sit_at(self, home):
        self.monkeypatch.setenv(HOME_VARIABLE, str(home))

    def act(self):
        copy, record = self.random.choice([self.owner, *self.parts]), self.random.choice(RECORDS)
        self.sit_at(copy.home)
        action = self.random.choices(["decide", "edit", "undo", "redo", "merge"], [8, 5, 2, 1, 3])[0]
        if action in ("undo", "redo"):
            copy.reverse(is_undo=action == "undo")
        elif action == "merge":
            self.merge([copy] if copy in self.parts else self.random.sample(self.parts, len(self.parts)))
        else:
            getattr(self, action)(copy, record)
        assert self.untouched(copy, record) == self.rests_on_local_data[record - 1]

    def untouched(self, copy, record):
        """Nobody edits the source of these proposals, which would differ with another computer's data."""
        proposals = entry_of(copy.project, record).proposals
        return [(p.after, p.level) for p in proposals if p.tag in ("100", "245", "370", "740") or "Cello" in p.before]

    def split(self):
        self.sit_at(self.owner.home)
        (part,) = split(self.owner.project, RECORDS, 1, self.folder / f"part{len(self.parts)}")
        self.parts.append(Copy(part.path, self.homes[len(self.parts) % 2]))

    def merge(self, parts):
        self.sit_at(self.owner.home)
        paths = [part.project.path.with_name("sent.marcproj") for part in parts]
        for part, path in zip(parts, paths, strict=True):
            part.project.save_copy(path)
        if merge(self.owner.project, paths, self.owner.rules).is_changed:
            self.owner.note_step()
        assert not merge(self.owner.project, paths, self.owner.rules).is_changed

    def decide(self, copy, record):
        items = [item for item in items_of(copy.project, record) if item.proposal.job is not Job.MANUAL]
        wanted = [item for item in items if item.proposal.tag in ("260", "382", "655", "700", "710")]
        proposal = self.random.choice([i for i in wanted or items if i.proposal.action is not Action.NOTICE]).proposal
        who = f"reviewer{next(self.numbers)}x"
        text = f"{proposal.after} $3 {who}" if proposal.action is not Action.REPLACE_TEXT else who
        decision = self.random.choice([ACCEPT, KEEP, None, *[Decision(Choice.OVERRIDE, text)] * 3])
        seen = [signed for signed in entry_of(copy.project, record).decisions if signed.proposal.key == proposal.key]
        if decision is None and all(signed.is_opinion for signed in seen):
            return
        History(copy.project, who).decide(record, proposal, decision)
        if decision:
            self.decisions[who] = record, proposal, decision
        # Taking a decision back reopens the dispute that it settled, so a side of that may yet be exported.
        self.disputed |= {signed.who for signed in seen if signed.standing == "disputed"}
        copy.note_step([who], [signed.who for signed in seen if decision or signed.standing != "disputed"])

    def edit(self, copy, record):
        entry, mark = entry_of(copy.project, record), f"mark{next(self.numbers)}x"
        editable = EditableRecord(entry)
        lines = [text for _, text in editable.lines]
        corrections = editable.with_lines(edited := self.edited(lines, mark))
        if not corrections:
            return
        history, preview = (
            History(copy.project, "", copy.rules),
            preview_corrections(entry, corrections, copy.rules, STAMP),
        )
        history.change({record: signed_corrections(corrections, history)}, "correct", Target(record, ""))
        assert copy.lines(record) == preview.lines
        before, after = (set(MARK.findall(str(version))) for version in (lines, edited))
        self.marks |= dict.fromkeys(after - before, record)
        copy.note_step(after - before, before - after)

    def edited(self, lines, mark):
        editable = [n for n, line in enumerate(lines) if line[:3] in ("260", "500", "700", "710") or "Organ" in line]
        kind = self.random.choice(["insert", "insert", "shuffle", "drop", "add", "add marked", "delete"])
        if kind.startswith("add") or not editable:
            return [*lines, self.random.choice(ADDITIONS) + f" $3 {mark}" * (kind != "add")]
        index = self.random.choice(editable)
        field = from_line(lines[index])
        subfields, position = list(field.subfields), self.random.randrange(len(field.subfields))
        if kind == "insert":
            subfields.insert(position, subfields[0]._replace(code="3", value=mark))
        elif kind == "shuffle":
            self.random.shuffle(subfields)
        else:
            del subfields[position if kind == "drop" else slice(None)]
        kept = [to_line(Field(field.tag, field.indicators, subfields))] if subfields else []
        return [*lines[:index], *kept, *lines[index + 1 :]]

    def fate_of(self, who):
        record, seen, decision = self.decisions[who]
        project = self.owner.project
        items, exported = items_of(project, record), self.owner.lines(record)
        if any(lapsed.signed.who == who for lapsed in lapsed_decisions(project)):
            return "lapsed"
        if any(item.is_open and who in item.proposal.reason for item in items):
            return "disputed"
        signed = next((signed for signed in entry_of(project, record).decisions if signed.who == who), None)
        item = next((item for item in items if signed and item.proposal.key == signed.proposal.key), None)
        if decision is KEEP and seen.is_derived and signed and (item is None or item.withdrawn):
            return "applied"
        wanted = {Choice.ACCEPT: seen.after, Choice.KEEP: None}.get(decision.choice, decision.text)
        is_same_text = item and (seen.is_derived or item.proposal.before == seen.before)
        if is_same_text and item.decision and (item.result or seen.before) == (wanted or seen.before):
            return "applied" if wanted is None or wanted in str(exported) else "not exported"
        return "lost"


@pytest.mark.parametrize("seed", range(6))
def test_every_decision_is_applied_disputed_or_listed_as_lapsed(seed, tmp_path, monkeypatch):
    work = Teamwork(seed, tmp_path, monkeypatch)
    with ExitStack() as open_files:
        open_files.enter_context(closing(work.owner.project))
        for turn in range(60):
            if turn in (4, 8, 30):
                work.split()
                open_files.enter_context(closing(work.parts[-1].project))
            if work.parts:
                work.act()
            else:
                work.random.choice([work.decide, work.edit])(work.owner, work.random.choice(RECORDS))
        work.merge(work.parts)
        given_up = set().union(*(copy.given_up for copy in (work.owner, *work.parts)))
        fates = {who: work.fate_of(who) for who in work.decisions.keys() - given_up}
        assert fates
        assert {who: fate for who, fate in fates.items() if fate not in ("applied", "disputed", "lapsed")} == {}
        exports = str([work.owner.lines(record) for record in RECORDS])
        assert [who for who in given_up & work.decisions.keys() - work.disputed if who in exports] == []
        for mark in work.marks.keys() - given_up:
            asked = [item.proposal.reason for item in items_of(work.owner.project, work.marks[mark]) if item.is_open]
            assert mark in exports + str(asked)
