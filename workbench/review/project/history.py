"""Making decisions, each saved as it is made, and undoing them. A bulk action is one step."""

import sqlite3
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from itertools import groupby
from typing import NamedTuple

from workbench.progress import Progress, no_progress
from workbench.proposal import Choice, Decision, Proposal
from workbench.review.project.indexing import reindex
from workbench.review.project.records import ASIDE, Standing, standing_of
from workbench.review.project.store import Project
from workbench.review.project.stored import Garbled, checksum, dumps, signed_from

_VERBS = {Choice.ACCEPT: "accept", Choice.OVERRIDE: "override", Choice.KEEP: "keep original"}


class Target(NamedTuple):
    record: int
    key: str


class Step(NamedTuple):
    number: int
    label: str
    record: int  # with `key`, where the reviewer was
    key: str
    size: int  # how many decisions it changed


class History:
    def __init__(self, project: Project, who: str) -> None:
        self._project = project
        self.who = who

    def decide(self, record: int, proposal: Proposal, decision: Decision | None) -> None:
        """None takes the decision back."""
        label = f"{_VERBS[decision.choice] if decision else 'reopen'} {proposal.where}".strip()
        self._step(record, proposal, decision, label)

    def put_aside(self, record: int, note: str | None) -> None:
        """None brings the record back."""
        decision = None if note is None else Decision(Choice.KEEP, note)
        self._step(record, ASIDE, decision, "put aside" if decision else "bring back")

    def decide_all(
        self, targets: Sequence[Target], decision: Decision, at: Target, progress: Progress = no_progress
    ) -> None:
        """`targets` are in record order. Cancelling leaves none of them decided."""
        label = f"{_VERBS[decision.choice]} {len(targets):,} item{'s' * (len(targets) != 1)}"
        done, signature = 0, self._signature()
        with self._project.writing() as db:
            step = _begin(db, label, at, len(targets))
            for record, own in groupby(targets, lambda target: target.record):
                standing, keys = standing_of(db, record), {target.key for target in own}
                chosen = [item.proposal for item in standing.items if item.proposal.key in keys]
                _swap(db, step, record, standing, {p.key: dumps([p, decision, *signature]) for p in chosen})
                done += len(keys)
                progress(done, len(targets))

    def next_undo(self) -> Step | None:
        return self._nearest("undone = 0 ORDER BY id DESC")

    def next_redo(self) -> Step | None:
        return self._nearest("undone = 1 ORDER BY id")

    def reverse(self, step: Step, progress: Progress = no_progress) -> None:
        """Undoes the step that `next_undo` gave, or redoes that of `next_redo`."""
        with self._project.writing() as db:
            db.execute("UPDATE steps SET undone = NOT undone WHERE id = ?", [step.number])
            records = db.execute("SELECT DISTINCT record FROM swaps WHERE step = ?", [step.number]).fetchall()
            for done, (record,) in enumerate(records, 1):
                _swap(db, step.number, record, standing_of(db, record), _take_swaps(db, step.number, record))
                progress(done, len(records))

    def _step(self, record: int, proposal: Proposal, decision: Decision | None, label: str) -> None:
        body = dumps([proposal, decision, *self._signature()]) if decision else None
        with self._project.writing() as db:
            step = _begin(db, label, Target(record, proposal.key), 1)
            _swap(db, step, record, standing_of(db, record), {proposal.key: body})

    def _signature(self) -> Iterable[str]:
        return self.who, datetime.now().astimezone().isoformat(timespec="seconds")

    def _nearest(self, clause: str) -> Step | None:
        rows = self._project.query(f"SELECT id, label, record, key, size FROM steps WHERE {clause} LIMIT 1")
        return Step(*rows[0]) if rows else None


def _begin(db: sqlite3.Connection, label: str, at: Target, size: int) -> int:
    # Steps that were undone can no longer be redone. Their swaps stay: deleting a bulk's would stall the window.
    db.execute("UPDATE steps SET undone = 2 WHERE undone = 1")
    return (
        db.execute("INSERT INTO steps (label, record, key, size) VALUES (?, ?, ?, ?)", [label, *at, size]).lastrowid
        or 0
    )


def _take_swaps(db: sqlite3.Connection, step: int, record: int) -> dict[str, str | None]:
    rows = db.execute("SELECT key, body, checksum FROM swaps WHERE step = ? AND record = ?", [step, record]).fetchall()
    if any(checksum(step, record, key, body) != saved for key, body, saved in rows):
        raise Garbled("its history is not as it was saved")
    db.execute("DELETE FROM swaps WHERE step = ? AND record = ?", [step, record])
    return {key: body for key, body, _ in rows}


def _swap(db: sqlite3.Connection, step: int, record: int, standing: Standing, bodies: Mapping[str, str | None]) -> None:
    """Stores the decisions (None: no decision), and what they replace under `step`."""
    for key, body in bodies.items():
        was = standing.decisions.pop(key, None)
        swap = (step, record, key, was and dumps(was))
        db.execute("INSERT INTO swaps VALUES (?, ?, ?, ?, ?)", [*swap, checksum(*swap)])
        if body is None:
            db.execute("DELETE FROM decisions WHERE record = ? AND key = ?", [record, key])
        else:
            db.execute("INSERT OR REPLACE INTO decisions VALUES (?, ?, ?)", [record, key, body])
            standing.decisions[key] = signed_from(body)
    reindex(db, record, standing)
