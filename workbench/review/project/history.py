"""The history saves each decision and correction as a step that can be undone. A bulk action is one step.

For each step, the table `swaps` keeps the values that it replaced. Undo and redo exchange them with the current ones.
"""

import sqlite3
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from datetime import datetime
from itertools import groupby
from operator import itemgetter
from sys import intern
from typing import NamedTuple, Protocol

from workbench.progress import Progress, no_progress
from workbench.proposal import Choice, Decision, Outcome, Proposal
from workbench.review.disagreements import notice_of
from workbench.review.entry import Changes, Entry, Origin, SignedDecision, new_identity
from workbench.review.project.earlier_records import mark_proposals_as_stale, reverse_refresh
from workbench.review.project.indexing import IndexUpdate, bulk_update, store_outcomes
from workbench.review.project.record_rows import (
    ASIDE,
    OUTCOMES_KEY,
    RecordState,
    StoredRecord,
    complete_entry,
    state_from,
    stored_records,
    swap_row,
)
from workbench.review.project.schema import insert_rows
from workbench.review.project.serialization import (
    CorruptDataError,
    checksum,
    decision_from_json,
    dumps,
    outcomes_to_json,
)
from workbench.review.project.store import Project
from workbench.review.versions.carrying import with_carried_decisions

VERBS = {Choice.ACCEPT: "accept", Choice.PICK: "pick", Choice.OVERRIDE: "override", Choice.KEEP: "keep original"}
_RECORDS_AT_ONCE = 200


class Rules(Protocol):
    """These are a project's rules, as a correction needs them; see rules.py."""

    def examine(self, before: Entry, after: Entry) -> tuple[Outcome, ...]: ...

    def examine_afresh(self, entry: Entry) -> tuple[Outcome, ...]: ...

    def keep_found(self, db: sqlite3.Connection) -> None: ...


class Target(NamedTuple):
    """A target names one item of a project, by its record's id and its proposal's key."""

    record: int
    key: str


def targets_from(rows: Iterable[tuple[int, str]]) -> list[Target]:
    """Return the rows as targets. They share equal ids and keys, to save memory when there are very many."""
    return [Target(record, intern(key)) for record, group in groupby(rows, itemgetter(0)) for _, key in group]


class Step(NamedTuple):
    number: int
    label: str
    record: int  # this and `key` say where the reviewer was
    key: str
    size: int  # how many decisions it changed
    is_refresh: bool = False  # it replaced the project's source, so `record` and `key` name nothing


NewStep = tuple[str, int, str, int]  # the label, record, key and size of a Step


class History:
    """This saves a reviewer's decisions and corrections in a project, and undoes and redoes them."""

    def __init__(self, project: Project, who: str, rules: Rules | None = None) -> None:
        """Open a project's history for a reviewer. `rules` is needed only for corrections and refreshes."""
        self._project, self._rules = project, rules
        self.who = who

    def sign(self, proposal: Proposal, decision: Decision) -> SignedDecision:
        """Return the decision with this reviewer's name, the time and a new identity. Nothing is saved."""
        return SignedDecision(proposal, decision, self.who, _now(), new_identity())

    def decide(self, record: int, proposal: Proposal, decision: Decision | None) -> None:
        """Save a decision on one proposal. None takes the decision back."""
        label = step_label(decision, proposal.where)
        signed = decision and self.sign(proposal, decision)
        self.change({record: {proposal.key: signed}}, label, Target(record, proposal.key))

    def put_aside(self, record: int, note: str | None) -> None:
        """Put a record aside with a note. None brings the record back."""
        signed = None if note is None else self.sign(ASIDE, Decision(Choice.KEEP, note))
        self.change({record: {ASIDE.key: signed}}, "put aside" if signed else "bring back", Target(record, ASIDE.key))

    def decide_all(
        self, targets: Sequence[Target], decision: Decision | None, at: Target, progress: Progress = no_progress
    ) -> None:
        """Give every target the same decision, or with None take theirs back. Cancelling leaves all as they were."""
        label = step_label(decision, len(targets))
        self._decide(targets, lambda _: decision, label, at, progress, {})

    def decide_each(
        self,
        decisions: Mapping[Target, Decision | None],
        label: str,
        at: Target,
        progress: Progress = no_progress,
        origins: Mapping[Target, Origin] | None = None,
    ) -> None:
        """Give each target its own decision. A target that is a correction is skipped."""
        self._decide(decisions, decisions.get, label, at, progress, origins or {})

    def change(self, changes: Mapping[int, Changes], label: str, at: Target, progress: Progress = no_progress) -> None:
        """Save changes that are signed already, as one step. `at` is where an undo takes the reviewer.

        Where they change a record's corrections, its decisions are carried to the corrected text, and the rules run.
        """

        def with_carried(db: sqlite3.Connection, stored: StoredRecord, state: RecordState) -> Changes:
            wanted = changes[stored.record]
            changed = (signed or state.decisions.get(key) for key, signed in wanted.items())
            if any(signed and signed.is_correction for signed in changed):
                return with_carried_decisions(complete_entry(db, stored), wanted)
            return wanted

        self._save_step(sorted(changes), with_carried, (label, *at, sum(map(len, changes.values()))), progress)

    def save_merge(self, changes: Mapping[int, Changes], label: str, at: Target, progress: Progress) -> None:
        """Save what a merge changes. It has carried the decisions itself."""
        step = (label, *at, sum(map(len, changes.values())))
        self._save_step(sorted(changes), lambda _, stored, __: changes[stored.record], step, progress, is_merge=True)

    def next_undo(self) -> Step | None:
        return self._nearest_step("undone = 0 ORDER BY id DESC")

    def next_redo(self) -> Step | None:
        return self._nearest_step("undone = 1 ORDER BY id")

    def reverse(self, step: Step, progress: Progress = no_progress) -> None:
        """Undo the step that `next_undo` returned, or redo the one that `next_redo` returned."""
        with self._project.write_access() as db, bulk_update(db, step.size):
            db.execute("UPDATE steps SET undone = NOT undone WHERE id = ?", [step.number])
            if step.is_refresh:
                assert self._rules, "a refresh needs the rules"
                reverse_refresh(db, step.number, self._rules.examine_afresh, progress)
            sql = "SELECT DISTINCT record FROM swaps WHERE step = ? ORDER BY record"
            for batch in _in_batches([record for (record,) in db.execute(sql, [step.number])], progress):
                swaps, writer = _take_swaps(db, step.number, batch), _StepWriter(db, step.number, self._rules)
                for stored in stored_records(db, batch):
                    writer.restore(stored, swaps[stored.record])
                writer.finish()

    def _decide(
        self,
        targets: Collection[Target],
        decision_on: Callable[[Target], Decision | None],
        label: str,
        at: Target,
        progress: Progress,
        origins: Mapping[Target, Origin],
    ) -> None:
        who, now = self.who, _now()
        by_record: defaultdict[int, list[Target]] = defaultdict(list)
        for target in targets:
            by_record[target.record].append(target)

        def signed(target: Target, proposal: Proposal) -> SignedDecision | None:
            decision, origin = decision_on(target), origins.get(target, Origin.REVIEWER)
            return decision and SignedDecision(proposal, decision, who, now, new_identity(), origin=origin)

        def changes(db: sqlite3.Connection, stored: StoredRecord, state: RecordState) -> Changes:
            wanted = {target.key: target for target in by_record[stored.record]}
            notices = filter(None, map(notice_of, state.decisions.values()))
            proposals = {proposal.key: proposal for proposal in (*state.proposals, *notices)}
            return {key: signed(wanted[key], proposal) for key, proposal in proposals.items() if key in wanted}

        self._save_step(sorted(by_record), changes, (label, *at, len(targets)), progress)

    def _save_step(
        self,
        records: Sequence[int],
        changes: Callable[[sqlite3.Connection, StoredRecord, RecordState], Changes],
        step: NewStep,
        progress: Progress,
        is_merge: bool = False,
    ) -> None:
        """Save one step in one transaction. `changes` returns what to change in each of the records."""
        with self._project.write_access() as db, bulk_update(db, step[-1]):
            number = add_step(db, step, is_merge)
            for batch in _in_batches(records, progress):
                writer = _StepWriter(db, number, self._rules)
                for stored in stored_records(db, batch):
                    state = state_from(stored)
                    writer.change(stored, state, changes(db, stored, state))
                writer.finish()

    def _nearest_step(self, clause: str) -> Step | None:
        columns = "id, label, record, key, size, id IN (SELECT step FROM earlier_files)"
        rows = self._project.query(f"SELECT {columns} FROM steps WHERE {clause} LIMIT 1")
        return Step(*rows[0]) if rows else None


def step_label(decision: Decision | None, subject: str | int) -> str:
    """Return the name of a step that decides a subfield or a number of items, or with None takes that back."""
    if isinstance(subject, int):
        subject = f"{subject:,} item{'s' * (subject != 1)}"
    return f"{VERBS[decision.choice] if decision else 'reopen'} {subject}".strip()


def add_step(db: sqlite3.Connection, step: NewStep, is_merge: bool = False) -> int:
    """Add a step to the history, and return its number."""
    # Steps that were undone can no longer be redone. Their swaps stay, since deleting many would be slow.
    db.execute("UPDATE steps SET undone = 2 WHERE undone = 1")
    sql = "INSERT INTO steps (label, record, key, size, identity, is_merge) VALUES (?, ?, ?, ?, ?, ?)"
    return db.execute(sql, (*step, new_identity(), is_merge)).lastrowid or 0


def forget_replaced_proposals(db: sqlite3.Connection) -> None:
    """Forget the proposals that earlier steps replaced, so that no undo brings them back after the rules run again."""
    db.execute("DELETE FROM swaps WHERE key = ?", [OUTCOMES_KEY])
    mark_proposals_as_stale(db)


class _StepWriter:
    """A writer collects one step's changes to a few records, with what they replace, and writes them together."""

    def __init__(self, db: sqlite3.Connection, step: int, rules: Rules | None) -> None:
        self._db, self._step, self._rules = db, step, rules
        self._swaps: list[tuple[object, ...]] = []
        self._written: list[tuple[int, str, str]] = []
        self._removed: list[tuple[int, str]] = []
        self._index_update = IndexUpdate(db)
        self._has_examined = False

    def change(self, stored: StoredRecord, state: RecordState, changes: Changes) -> None:
        """Make new changes to a record, and run the rules on it if they change its corrections."""
        decisions = {key: signed for key, signed in {**state.decisions, **changes}.items() if signed}
        if any(state.decisions.get(key) != decision_from_json(body) for key, body in stored.decisions.items()):
            # Some decisions have moved to other keys. All are stored again, so that a new one cannot overwrite one.
            changes = dict.fromkeys(stored.decisions) | decisions
        after = self._swap(stored, {key: signed and dumps(signed) for key, signed in changes.items()})
        new_state = RecordState(state.proposals, decisions)
        if stored.decisions:
            # A decision that had lapsed may fit an item that is now undecided.
            new_state = RecordState.of(state.proposals, decisions.values())
        if new_state.corrections != state.corrections:
            self._swap_outcomes(after, self._examine(stored, after))
        else:
            self._index_update.add(after, state, new_state)

    def restore(self, stored: StoredRecord, bodies: Mapping[str, str | None]) -> None:
        """Put back the values that a step replaced. If its proposals have been forgotten since, the rules run."""
        after = self._swap(stored, {key: body for key, body in bodies.items() if key != OUTCOMES_KEY})
        if OUTCOMES_KEY in bodies:
            self._swap_outcomes(after, bodies[OUTCOMES_KEY])
            return
        state, new_state = state_from(stored), state_from(after)
        # Format 1's proposals were made without its corrections, so they hold with them or without.
        if new_state.corrections != state.corrections and not any(p.from_format_1 for p in state.proposals):
            self._swap_outcomes(after, self._examine(stored, after))
        else:
            self._index_update.add(after, state, new_state)

    def finish(self) -> None:
        db = self._db
        db.executemany("DELETE FROM decisions WHERE record = ? AND key = ?", self._removed)
        insert_rows(db, "decisions", self._written)
        insert_rows(db, "swaps", self._swaps)
        self._index_update.write()
        if self._rules and self._has_examined:
            self._rules.keep_found(db)

    def _examine(self, before: StoredRecord, after: StoredRecord) -> str | None:
        """Return a record's outcomes as JSON, once its corrections are those of `after`."""
        assert self._rules, "a correction needs the rules"
        self._has_examined = True
        return outcomes_to_json(self._rules.examine(complete_entry(self._db, before), complete_entry(self._db, after)))

    def _swap_outcomes(self, stored: StoredRecord, body: str | None) -> None:
        """Replace a record's outcomes, keeping the old ones for undo. `stored` has its new decisions."""
        self._keep_for_undo(stored.record, OUTCOMES_KEY, stored.outcomes)
        store_outcomes(self._db, stored._replace(outcomes=body))

    def _swap(self, stored: StoredRecord, bodies: Mapping[str, str | None]) -> StoredRecord:
        """Replace a record's decisions with these JSON bodies, keeping the old ones for undo. None removes one."""
        record, decisions = stored.record, dict(stored.decisions)
        for key, body in bodies.items():
            self._keep_for_undo(record, key, decisions.pop(key, None))
            if body is None:
                self._removed.append((record, key))
            else:
                self._written.append((record, key, body))
                decisions[key] = body
        return stored._replace(decisions=dict(sorted(decisions.items())))  # in the order in which they are read

    def _keep_for_undo(self, record: int, key: str, body: str | None) -> None:
        self._swaps.append(swap_row(self._step, record, key, body))


def _now() -> str:
    return datetime.now().astimezone().isoformat(timespec="seconds")


def _in_batches(records: Sequence[int], progress: Progress) -> Iterator[Sequence[int]]:
    for start in range(0, len(records), _RECORDS_AT_ONCE):
        yield records[start : start + _RECORDS_AT_ONCE]
        progress(min(start + _RECORDS_AT_ONCE, len(records)), len(records))


def _take_swaps(db: sqlite3.Connection, step: int, records: Sequence[int]) -> dict[int, dict[str, str | None]]:
    """Remove a step's swaps on these records from the table, and return them by record and key."""
    where, span = "FROM swaps WHERE step = ? AND record BETWEEN ? AND ?", (step, records[0], records[-1])
    rows = db.execute(f"SELECT record, key, body, checksum {where} ORDER BY record", span).fetchall()
    if any(checksum(step, record, key, body) != saved_checksum for record, key, body, saved_checksum in rows):
        raise CorruptDataError("its history is not as it was saved")
    db.execute(f"DELETE {where}", span)
    return {record: {key: body for _, key, body, _ in group} for record, group in groupby(rows, itemgetter(0))}
