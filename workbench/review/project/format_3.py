"""This module rewrites the contents of a project of format 1 or 2 in format 3, once its tables have been migrated.

Each proposal and decision gets an anchor, in the history too. What applied before applies after, and nothing else does.
Identities are worked out from the contents, so a project and its parts agree on them wherever each is upgraded.
"""

import sqlite3
import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any, NamedTuple

from pymarc import Record

from workbench import marc
from workbench.proposal import Action, Job, Outcome, Proposal
from workbench.review.corrections import corrections_in
from workbench.review.disagreements import DISAGREEMENT, notice_of, wanted_text
from workbench.review.entry import SignedDecision, Standing, content_hash
from workbench.review.matching import applies_to
from workbench.review.project import format_2
from workbench.review.project.facts import put_fact, read_fact
from workbench.review.project.record_rows import ASIDE, OUTCOMES_KEY, stored_records, swap_row
from workbench.review.project.schema import insert_rows
from workbench.review.project.serialization import CorruptDataError, dumps, outcomes_to_json
from workbench.review.versions.record_version import RecordVersion, name_for_addition, with_free_key

_SWAPS = "SELECT step, undone, swaps.key, body, checksum FROM swaps JOIN steps ON id = step WHERE swaps.record = ?"
_DONE, _UNDONE, _ABANDONED = range(3)  # the values of a step's `undone`
_NO_CHECKSUM = -1

_Bodies = dict[str, str | None]  # what a step's undo or redo puts back, by key
_NewKeys = dict[tuple[int, str], str]  # by record and old key


class _OldState(NamedTuple):
    """This is what a record held at one point of its history."""

    outcomes: tuple[Outcome, ...]  # empty too if they were forgotten when the rules ran again
    decisions: dict[str, SignedDecision]


class _NewState(NamedTuple):
    outcomes: str | None
    decisions: dict[str, str]  # as JSON, by key
    new_keys: dict[str, str]  # by old key


def rewrite_in_format_3(db: sqlite3.Connection) -> None:
    db.execute(f"UPDATE records SET is_encoding_in_doubt = 1 WHERE {format_2.IS_ENCODING_IN_DOUBT}")
    db.execute(f"UPDATE steps SET is_merge = 1 WHERE {format_2.IS_MERGE}")
    steps = db.execute("SELECT id, label, record, key FROM steps").fetchall()
    bookmark, draw = (_fact_or_none(db, name) for name in ("bookmark", "spot check"))
    # Steps, the spot check and the bookmark name items, each by a record and a key.
    sampled = [row for part in ("sample", "reserve", "merged") for row in (draw or {}).get(part, ())]
    positions = [bookmark[0]] if bookmark and bookmark[0] else []
    named = [*(step[2:] for step in steps), *(row[:2] for row in sampled), *(position[1:] for position in positions)]
    new_keys = _rewrite_records(db, {(record, key): key for record, key in named})
    renamed_steps = [(_identity(*step), new_keys[step[2:]], step[0]) for step in steps]
    db.executemany("UPDATE steps SET identity = ?, key = ? WHERE id = ?", renamed_steps)
    for row in sampled:
        row[1] = new_keys[row[0], row[1]]
    for position in positions:
        position[2] = new_keys[position[1], position[2]]
    if draw:
        put_fact(db, "spot check", draw)
    if bookmark:
        bookmark[1][0] = format_2.VIEW_NAMES.get(bookmark[1][0])
        put_fact(db, "bookmark", bookmark)


def _fact_or_none(db: sqlite3.Connection, name: str) -> Any:
    with suppress(CorruptDataError):  # it is reported when it is read
        return read_fact(db, name)


def _rewrite_records(db: sqlite3.Connection, new_keys: _NewKeys) -> _NewKeys:
    """Rewrite every record, and return `new_keys` with the key that each of its items now has."""
    db.execute("CREATE INDEX swaps_by_record ON swaps (record)")
    sql = "SELECT record FROM outcomes UNION SELECT record FROM decisions UNION SELECT record FROM swaps"
    for (record,) in db.execute(sql).fetchall():
        with suppress(CorruptDataError):  # a damaged record stays as it is, and is reported when it is read
            new_keys |= {(record, old): new for old, new in _rewrite(db, record).items() if (record, old) in new_keys}
    db.execute("DROP INDEX swaps_by_record")
    return new_keys


def _rewrite(db: sqlite3.Connection, record: int) -> dict[str, str]:
    """Rewrite one record's proposals, decisions and history, and return the new key for each old one."""
    (stored,) = stored_records(db, [record])
    source, steps = _read_source(db, record), _read_steps(db, record)
    # The history is replayed, since a key meant something only in the record as it was at the time.
    now = _OldState(format_2.read_outcomes(stored.outcomes), _read_decisions(stored.decisions))
    earlier = list(_replay(now, reversed(steps[_DONE].values())))[::-1]
    old_states = [*earlier, now, *_replay(now, steps[_UNDONE].values())]
    names: dict[int | None, str] = {}
    states = [_convert(source, state, names) for state in old_states]
    swaps = []
    for (step, bodies), (before, after) in zip((steps[_DONE] | steps[_UNDONE]).items(), pairwise(states), strict=True):
        restored = before if step in steps[_DONE] else after
        keys = sorted({key for key, _ in before.decisions.items() ^ after.decisions.items()})
        swaps += [swap_row(step, record, key, restored.decisions.get(key)) for key in keys]
        if OUTCOMES_KEY in bodies:
            swaps.append(swap_row(step, record, OUTCOMES_KEY, restored.outcomes))
    for step, bodies in steps[_ABANDONED].items():
        # Such a step can no longer be redone. It only tells a merge which decisions the project has held.
        held = _convert(source, _OldState((), _read_decisions(bodies)), {}, _corrections_of(now))
        swaps += [swap_row(step, record, key, body) for key, body in held.decisions.items()]

    current = states[len(earlier)]
    db.execute("DELETE FROM decisions WHERE record = ?", [record])
    db.execute("DELETE FROM swaps WHERE record = ? AND checksum != ?", [record, _NO_CHECKSUM])
    insert_rows(db, "decisions", [(record, *pair) for pair in current.decisions.items()])
    insert_rows(db, "swaps", swaps)
    db.execute("UPDATE outcomes SET body = ? WHERE record = ?", [current.outcomes, record])
    renewed = stored._replace(outcomes=current.outcomes, decisions=current.decisions)
    db.execute("UPDATE records SET checksum = ? WHERE id = ?", [renewed.checksum, record])
    return {old: new for state in (*states, current) for old, new in state.new_keys.items()}


def _read_source(db: sqlite3.Connection, record: int) -> Record:
    row = db.execute("SELECT data, original, checksum FROM sources WHERE record = ?", [record]).fetchone()
    with suppress(TypeError):
        data, original, saved_checksum = row
        if zlib.crc32(data + (original or b"")) == saved_checksum:
            return marc.parse(data) if data else Record()
    raise CorruptDataError("a record is not as it was saved")


def _read_steps(db: sqlite3.Connection, record: int) -> list[dict[int, _Bodies]]:
    """Return the swaps on a record, by the `undone` of their step and then by step, earliest first."""
    steps: list[dict[int, _Bodies]] = [{}, {}, {}]
    for step, undone, key, body, saved_checksum in db.execute(f"{_SWAPS} ORDER BY step", [record]).fetchall():
        if swap_row(step, record, key, body)[-1] != saved_checksum:
            # A damaged history must not cost the record, which exports without it. An undo still reports the damage.
            db.execute("UPDATE swaps SET body = NULL, checksum = ? WHERE record = ?", [_NO_CHECKSUM, record])
            return [{}, {}, {}]
        steps[undone].setdefault(step, {})[key] = body
    return steps


def _read_decisions(bodies: Mapping[str, str | None]) -> dict[str, SignedDecision]:
    return {key: format_2.read_decision(body) for key, body in bodies.items() if body and key != OUTCOMES_KEY}


def _replay(state: _OldState, steps: Iterable[_Bodies]) -> Iterator[_OldState]:
    """Yield the state that undoing or redoing each step in turn would leave."""
    for bodies in steps:
        decisions = {key: signed for key, signed in state.decisions.items() if key not in bodies}
        following = state._replace(decisions=dict(sorted((decisions | _read_decisions(bodies)).items())))
        if OUTCOMES_KEY in bodies:
            following = following._replace(outcomes=format_2.read_outcomes(bodies[OUTCOMES_KEY]))
        elif _corrections_of(following) != _corrections_of(state) and not _is_format_1(state.outcomes):
            following = following._replace(outcomes=())
        yield (state := following)


def _corrections_of(state: _OldState) -> list[SignedDecision]:
    return [signed for signed in state.decisions.values() if signed.is_correction]


def _is_format_1(outcomes: Sequence[Outcome]) -> bool:
    return any(proposal.from_format_1 for outcome in outcomes for proposal in outcome.proposals)


def _convert(
    source: Record, state: _OldState, names: dict[int | None, str], corrections: Sequence[SignedDecision] | None = None
) -> _NewState:
    """Return a state with anchors. `names` has those of the fields added so far, and is updated for the next state."""
    corrections = _corrections_of(state) if corrections is None else corrections
    _name_additions([signed.proposal for signed in corrections if signed.proposal.is_addition], names)
    uncorrected = RecordVersion(source)

    def with_anchor(correction: SignedDecision) -> Proposal:
        proposal = correction.proposal
        if not proposal.is_addition:
            return proposal._replace(anchor=uncorrected.anchor_of(proposal))
        is_made = correction in corrections  # otherwise another field may have its number
        return proposal._replace(anchor=names[proposal.field] if is_made else name_for_addition(proposal.after, ()))

    version = RecordVersion(source, corrections_in(s._replace(proposal=with_anchor(s)) for s in corrections))
    # Format 1's proposals were made without its corrections.
    outcomes = (uncorrected if _is_format_1(state.outcomes) else version).with_anchors(state.outcomes)
    old_proposals, proposals = ([p for outcome in run for p in outcome.proposals] for run in (state.outcomes, outcomes))
    anchored = dict(zip(old_proposals, proposals, strict=True))
    on_rules = [signed for signed in state.decisions.values() if signed.proposal.job is not Job.MANUAL]
    subjects = {signed: signed.proposal for signed in state.decisions.values()}  # notes and acknowledgements stay so
    subjects |= {signed: with_anchor(signed) for signed in subjects if signed.proposal.is_correction}
    subjects |= _anchor_decisions(on_rules, anchored, version)
    decisions = _with_acknowledgements([_with_identity(signed, proposal) for signed, proposal in subjects.items()])
    return _NewState(
        outcomes_to_json(outcomes),
        {signed.key: dumps(signed) for signed in decisions},
        {old.proposal.key: new.key for old, new in subjects.items()}
        | {old.key: new.key for old, new in anchored.items()},
    )


def _anchor_decisions(
    decisions: Sequence[SignedDecision], anchored: Mapping[Proposal, Proposal], version: RecordVersion
) -> Iterator[tuple[SignedDecision, Proposal]]:
    """Yield each decision or opinion on a rule's proposal, with the anchored proposal that it is now about."""
    decided = format_2.proposals_decided(list(anchored), decisions)
    taken = {anchored[proposal].key for index, proposal in decided.items() if not decisions[index].is_opinion}
    for index, signed in enumerate(decisions):
        seen = signed.proposal
        if index in decided:
            proposal = anchored[decided[index]]
            yield signed, proposal._replace(after=seen.after) if signed.is_opinion else proposal
            continue
        # One that did not apply must not take the key of one that did, nor come to apply now.
        barred = {p.key for p in anchored.values() if signed.is_opinion or applies_to(signed, p)}
        proposal = with_free_key(seen._replace(anchor=version.anchor_of(seen)), barred | taken)
        if not signed.is_opinion:
            taken.add(proposal.key)
        yield signed, proposal


def _name_additions(additions: Sequence[Proposal], names: dict[int | None, str]) -> None:
    """Name each added field by its number. One that was there in the state before keeps its name."""
    for number in names.keys() - {addition.field for addition in additions}:
        del names[number]
    for addition in additions:
        if addition.field not in names:
            names[addition.field] = name_for_addition(addition.after, names.values())


def _with_identity(signed: SignedDecision, proposal: Proposal) -> SignedDecision:
    """Return the decision on its anchored proposal, with an identity made of what no copy of it has differently."""
    seen = signed.proposal
    # Format 2 moved a decision to another subfield or another heading, but never to other text.
    subject = (
        (seen.after,) if seen.is_derived else (seen.field, seen.before, seen.action is Action.NOTICE and seen.rule)
    )
    twin = "" if seen.subfield is None else proposal.anchor.rpartition(".")[2]
    identity = _identity(str(seen.job), str(seen.action), *subject, twin, wanted_text(signed), signed.who, signed.at)
    standing = Standing.NOTED if signed.is_opinion and seen.key == ASIDE.key else signed.standing
    return signed._replace(proposal=proposal, identity=identity, standing=standing)


def _with_acknowledgements(decisions: Sequence[SignedDecision]) -> Iterator[SignedDecision]:
    """Yield the decisions, with each that acknowledges a lost correction on the notice which that raises now."""
    for signed in decisions:
        is_acknowledgement = signed.proposal.job is Job.MANUAL and signed.proposal.rule == DISAGREEMENT
        rivals = [
            s for s in decisions if is_acknowledgement and format_2.acknowledged_text(s) == signed.proposal.before
        ]
        notices = list(filter(None, map(notice_of, rivals)))
        yield from [signed._replace(proposal=notice) for notice in notices] or [signed]


def _identity(*values: object) -> str:
    return content_hash(ascii(values).encode())[:6].hex()
