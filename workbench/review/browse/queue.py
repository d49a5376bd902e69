"""The queue lists records, or groups of identical items, and leads the reviewer from one item to the next.

A queue is a snapshot. Making one reads the whole project and belongs in a worker thread, but moving in it is quick.
"""

import json
from array import array
from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from itertools import chain
from typing import Any, NamedTuple

from workbench.fieldline import for_display
from workbench.proposal import Action, Choice, Job, Proposal
from workbench.review.browse.filters import ITEM_HAS_TEXT, NEW_FIELD, SPOT_CHECK_FACT, STORED_DRAW, Filter, Order, View
from workbench.review.project.history import Target, targets_from
from workbench.review.project.record_rows import read_state
from workbench.review.project.records import record_ids
from workbench.review.project.store import Project
from workbench.review.status import ItemState, Status

_UNDECIDED = f"state NOT IN ('{ItemState.DECIDED}', '{ItemState.WITHDRAWN}') AND NOT aside"

KEPT, REJECTED, ACCEPTED, PICKED, OVERRIDDEN, CORRECTED = DECISION_KINDS = (
    "kept",
    "rejected",
    "accepted",
    "picked",
    "overridden",
    "corrected",
)
SHOWN_STATE = f"""CASE WHEN state != '{ItemState.DECIDED}' THEN state WHEN job = '{Job.MANUAL}' THEN '{CORRECTED}'
    WHEN choice = '{Choice.ACCEPT}' THEN '{ACCEPTED}' WHEN choice = '{Choice.OVERRIDE}' THEN '{OVERRIDDEN}'
    WHEN choice = '{Choice.PICK}' THEN '{PICKED}' WHEN {NEW_FIELD} THEN '{REJECTED}' ELSE '{KEPT}' END"""
# The index counts a group by state alone. Telling its decisions apart reads each member, whenever its row is painted.
_MAX_DECISIONS_TOLD_APART = 500
_LAST_RANK = 2
_BEFORE_ALL = (0, -1)  # in the order of stops
_MEMBERS = "FROM items WHERE alike = ? AND NOT aside"
_COUNTS = (f"count(*) FILTER (WHERE state = '{state}')" for state in ItemState)  # grouping would sort them first
_BY_STATE = f"SELECT {', '.join(_COUNTS)} {_MEMBERS}"


class QueuePosition(NamedTuple):
    row: int
    record: int
    key: str | None  # None in a record without items


class QueueLine(NamedTuple):
    """A line is a row of the queue as the list shows it."""

    text: str
    detail: str
    status: Status
    states: Counter[str]  # of a record's items, or a group's members; a decided one counts under its kind of decision
    aside: bool = False
    gains_987: bool = False

    @property
    def waiting(self) -> int:
        return self.states[ItemState.OPEN]


class _Stop(NamedTuple):
    """A stop is an item that the reviewer can move to. The stops of a record are visited in their `order`."""

    key: str
    order: tuple[float, int]
    waiting: bool


def waiting_items(project: Project, wanted: Filter) -> list[Target]:
    """Return the items that accepting everything filtered would decide. A spot check is never accepted in bulk."""
    if wanted.view is View.SAMPLED:
        return []
    sql = f"SELECT record, key FROM items WHERE {wanted.items} AND {wanted.waiting} ORDER BY record"
    with project.read_access() as db:
        return targets_from(db.execute(sql, wanted.values))


class _FilteredQueue:
    """This base of both queues applies the filter to the items of one record."""

    def __init__(self, project: Project, wanted: Filter) -> None:
        self._project, self.filter = project, wanted
        self._draw = project.fact(SPOT_CHECK_FACT) if wanted.view is View.SAMPLED else None
        self._draw_by_record: defaultdict[int, dict[str, list[object]]] = defaultdict(dict)
        for part in ("sample", "merged"):
            for row in (self._draw or {}).get(part, ()):
                self._draw_by_record[row[0]].setdefault(part, []).append(row)

    def is_waiting(self, position: QueuePosition) -> bool:
        return bool(
            self._select(
                "1", position.record, f"key = :key AND {self.filter.stops} AND {self.filter.waiting}", position.key
            )
        )

    def is_on_route(self, position: QueuePosition) -> bool:
        """Return whether the queue would lead to this item, decided or not. The reviewer may also go to others."""
        return bool(self._select("1", position.record, f"key = :key AND {self.filter.on_route}", position.key))

    def _select(self, columns: str, record: int, condition: str, key: str | None = None) -> list[Any]:
        """Return the columns of the record's items that meet the condition, from the top of the record down."""
        sql = f"SELECT {columns} FROM items WHERE record = :record AND {condition} ORDER BY number"
        values = self.filter.values | {"record": record, "key": key}
        if self._draw:
            # Unpacking a whole sample for each visible row would make every key press slow.
            sql = sql.replace(STORED_DRAW, ":draw")
            values["draw"] = json.dumps({**self._draw_by_record[record], "after_step": self._draw["after_step"]})
        return self._project.query(sql, values)


class RecordQueue(_FilteredQueue):
    """This queue lists the records that the filter shows, in the order of the input or by their least likely item.

    A record's items are visited from the top down, except that "Least likely first" holds within a record too. One key
    can then accept the likelier rest, once the most doubtful item is put right.
    """

    grouped = False

    def __init__(self, project: Project, wanted: Filter) -> None:
        super().__init__(project, wanted)
        self._rank: Callable[[int], Any] | None = None  # gives what the records are sorted by, if not by their ids
        if wanted.order == Order.USUAL:
            self.rows = array("q", record_ids(project, wanted.records, wanted.values))
        else:
            self.rows = self._by_likelihood()
        self.matching = len(self.rows)
        self._item_rank = f"coalesce(likelihood, {_LAST_RANK})" if wanted.order == Order.LEAST_LIKELY else "0"
        # Only the records that had a waiting item need to be queried when the reviewer moves on.
        sql = f"SELECT DISTINCT record FROM items WHERE {wanted.stops} AND {wanted.waiting}"
        waiting = set(project.numbers(sql, wanted.values))
        self._waiting = array("q", (record for record in self.rows if record in waiting))

    def line(self, row: int) -> QueueLine:
        record = self.rows[row]
        sql = "SELECT title, control_number, position, cause, status, aside, traits FROM records WHERE id = ?"
        title, number, position, cause, status, aside, traits = self._project.query(sql, [record])[0]
        wanted, state_sql = self.filter, SHOWN_STATE
        if wanted.view is View.SAMPLED:
            state_sql = f"CASE WHEN {wanted.waiting} THEN '{ItemState.TO_CHECK}' ELSE {state_sql} END"
        rows = self._select(state_sql, record, wanted.counted_in_row) or self._select(SHOWN_STATE, record, "1")
        states = Counter(state for (state,) in rows)
        detail = f"{position:,} · {number}" if number else f"{position:,}"
        return QueueLine(cause or title or "(no title)", detail, Status(status), states, bool(aside), "987" in traits)

    def row_of(self, record: int, key: str | None) -> int | None:
        return self._index_of(self.rows, record)

    def ensure_row(self, record: int, key: str | None) -> int | None:
        """Return the record's row, adding one if the filter had left it out."""
        if self.row_of(record, key) is None:
            self.rows.insert(self._place(self.rows, record), record)
        return self.row_of(record, key)

    def enter(self, row: int) -> QueuePosition:
        """Return the position of the row's first waiting item, or else of its first item."""
        stops = self._stops(self.rows[row])
        first = next((stop for stop in stops if stop.waiting), stops[0] if stops else None)
        return QueuePosition(row, self.rows[row], first.key if first else None)

    def next_waiting(self, position: QueuePosition | None) -> QueuePosition | None:
        """Return the next waiting item after `position`, going round to the top if need be."""
        start = 0
        if position:
            here, waiting = self._order_of(position), self._waiting_in(position.record)
            if waiting and not self.is_on_route(position):
                here = _BEFORE_ALL  # the reviewer left the queue's route, so start the record again
            if stop := next((stop for stop in waiting if stop.order > here), None):
                return position._replace(key=stop.key)
            start = self._place(self._waiting, position.record, bisect_right)
        for record in chain(self._waiting[start:], self._waiting[:start]):
            if waiting := self._waiting_in(record):
                return QueuePosition(self._place(self.rows, record), record, waiting[0].key)
        return None

    def mark_reopened(self, record: int) -> None:
        """Note that the record may have a waiting item again."""
        if self.row_of(record, None) is not None and self._index_of(self._waiting, record) is None:
            self._waiting.insert(self._place(self._waiting, record), record)

    def step(self, position: QueuePosition, direction: int) -> QueuePosition | None:
        """Return the next (1) or previous (-1) item, decided or not."""
        here, stops = self._order_of(position), self._stops(position.record)[::direction]
        if beyond := [stop for stop in stops if (stop.order > here if direction > 0 else stop.order < here)]:
            return position._replace(key=beyond[0].key)
        if (row := self.neighbour(position, direction)) is None:
            return None
        stops = self._stops(self.rows[row])[::direction]
        return QueuePosition(row, self.rows[row], stops[0].key if stops else None)

    def neighbour(self, position: QueuePosition, direction: int) -> int | None:
        """Return the next (1) or previous (-1) row. The position's own record need not be in the queue."""
        record = position.record
        row = self._place(self.rows, record, bisect_right) if direction > 0 else self._place(self.rows, record) - 1
        return row if 0 <= row < len(self.rows) else None

    def _by_likelihood(self) -> "array[int]":
        """Return the records in the filter's order, and keep their ranks, which no decision changes afterwards."""
        wanted = self.filter
        least = f"SELECT {_rank_by_likelihood(wanted)} FROM items WHERE record = records.id AND {wanted.stops}"
        sql = f"SELECT id, ({least}) FROM records WHERE {wanted.records} ORDER BY 2, 1"
        with self._project.read_access() as db:
            ranks = dict(db.execute(sql, wanted.values))
        self._rank = lambda record: (ranks.get(record, _LAST_RANK), record)
        return array("q", ranks)

    def _place(self, records: Sequence[int], record: int, bisect: Callable[..., int] = bisect_left) -> int:
        """Return the index at which a record stands or belongs among records that are in the queue's order."""
        return bisect(records, self._rank(record) if self._rank else record, key=self._rank)

    def _index_of(self, records: Sequence[int], record: int) -> int | None:
        index = self._place(records, record)
        return index if index < len(records) and records[index] == record else None

    def _waiting_in(self, record: int) -> list[_Stop]:
        waiting = [stop for stop in self._stops(record) if stop.waiting]
        if not waiting and (index := self._index_of(self._waiting, record)) is not None:
            del self._waiting[index]
        return waiting

    def _stops(self, record: int) -> list[_Stop]:
        columns = f"key, {self._item_rank}, number, {self.filter.waiting}, {ITEM_HAS_TEXT}"
        rows = self._select(columns, record, self.filter.stops)
        # A record found by its title or 001 offers all its items.
        with_text = [row for row in rows if row[-1]]
        stops = (_Stop(key, (rank, number), bool(waiting)) for key, rank, number, waiting, _ in with_text or rows)
        return sorted(stops, key=lambda stop: stop.order)

    def _order_of(self, position: QueuePosition) -> tuple[float, int]:
        rows = self._select(f"{self._item_rank}, number", position.record, "key = :key", position.key)
        return next(iter(rows), _BEFORE_ALL)


class GroupQueue(_FilteredQueue):
    """This queue lists groups of identical items, largest first. A group has all its items, whatever the filter."""

    grouped = True

    def __init__(self, project: Project, wanted: Filter) -> None:
        super().__init__(project, wanted)
        likeliest = "" if wanted.order == Order.USUAL else f"{_rank_by_likelihood(wanted)},"
        self.rows = project.numbers(
            f"SELECT alike FROM items WHERE alike IN (SELECT alike FROM items WHERE {wanted.items} AND {wanted.stops})"
            f" GROUP BY alike ORDER BY {likeliest} sum({_UNDECIDED}) DESC, min(record), min(number)",
            wanted.values,
        )
        self.matching = len(self.rows)
        sql = f"SELECT DISTINCT alike FROM items WHERE {wanted.items} AND {wanted.waiting}"
        self._waiting = set(project.numbers(sql, wanted.values))

    def line(self, row: int) -> QueueLine:
        position = self._member(row, "1") or QueuePosition(row, 1, None)
        with self._project.read_access() as db:
            items, alike = read_state(db, position.record).items, [self.rows[row]]
            states: Counter[str] = Counter(dict(zip(ItemState, db.execute(_BY_STATE, alike).fetchone(), strict=True)))
            if 0 < states[ItemState.DECIDED] <= _MAX_DECISIONS_TOLD_APART:
                del states[ItemState.DECIDED]
                sql = f"SELECT {SHOWN_STATE} {_MEMBERS} AND state = '{ItemState.DECIDED}'"
                states.update(kind for (kind,) in db.execute(sql, alike))
        proposal = next((item.proposal for item in items if item.proposal.key == position.key), None)
        if proposal is None:
            return QueueLine("(taken back)", "", Status.UNTOUCHED, Counter())
        detail = " · ".join(filter(None, [proposal.where, proposal.rule]))
        if proposal.action is Action.ADD_FIELD and proposal.before[:3] >= "010":
            # Many groups add the same field, and differ only in what it comes from.
            detail = f"{proposal.tag} from {for_display(proposal.before)[:200]}"
        return QueueLine(short_description(proposal), detail, Status.CONVERTED, +states)

    def row_of(self, record: int, key: str | None) -> int | None:
        rows = self._project.query("SELECT alike FROM items WHERE record = ? AND key = ?", [record, key])
        try:
            return self.rows.index(rows[0][0]) if rows else None
        except ValueError:
            return None

    def ensure_row(self, record: int, key: str | None) -> int | None:
        """Return the item's row, adding one if the filter had left it out, or None if there is no such item."""
        if self.row_of(record, key) is None:
            sql = "SELECT alike FROM items WHERE record = :record AND key = :key"
            self.rows.extend(self._project.numbers(sql, {"record": record, "key": key}))
        return self.row_of(record, key)

    def enter(self, row: int) -> QueuePosition:
        return self._member(row, _UNDECIDED) or self._member(row, "1") or QueuePosition(row, 1, None)

    def next_waiting(self, position: QueuePosition | None) -> QueuePosition | None:
        start = position.row + 1 if position else 0
        if position and start:
            later = f"{self.filter.waiting} AND {self._beyond(position, 1)}"
            if member := self._member(position.row, later):
                return member
        for row in chain(range(start, len(self.rows)), range(start)):
            if self.rows[row] in self._waiting:
                if member := self._member(row, self.filter.waiting):
                    return member
                self._waiting.discard(self.rows[row])
        return None

    def mark_reopened(self, record: int) -> None:
        sql = "SELECT alike FROM items WHERE record = :record"
        self._waiting.update(self._project.numbers(sql, {"record": record}))

    def step(self, position: QueuePosition, direction: int) -> QueuePosition | None:
        if position.row >= 0 and (member := self._member(position.row, self._beyond(position, direction), direction)):
            return member
        row = self.neighbour(position, direction)
        return None if row is None else self._member(row, "1", direction)

    def neighbour(self, position: QueuePosition, direction: int) -> int | None:
        row = position.row + direction
        return row if 0 <= row < len(self.rows) else None

    def _beyond(self, position: QueuePosition, direction: int) -> str:
        number = _item_number(self._project, position)
        return f"(record, number) {'>' if direction > 0 else '<'} ({position.record:d}, {number:d})"

    def _member(self, row: int, condition: str, direction: int = 1) -> QueuePosition | None:
        """Return the first (1) or last (-1) item of the row's group that meets the condition."""
        order = "record, number" if direction > 0 else "record DESC, number DESC"
        sql = f"SELECT record, key FROM items WHERE alike = ? AND {condition} ORDER BY {order} LIMIT 1"
        rows = self._project.query(sql, [self.rows[row]])
        return QueuePosition(row, *rows[0]) if rows else None


Queue = RecordQueue | GroupQueue


def short_description(proposal: Proposal) -> str:
    """Return a proposal's change in one short line."""
    if proposal.action in (Action.ADD_FIELD, Action.REPLACE_FIELD):
        return for_display(proposal.after)[7:200]
    if proposal.after in ("", proposal.before):
        return for_display(proposal.before)[:200] or proposal.reason
    return f"{proposal.before[:100]} → {proposal.after[:100]}"


def _rank_by_likelihood(wanted: Filter) -> str:
    """Return the aggregate by which some items are sorted. Those that have no likelihood come last in either order."""
    return f"coalesce({'-' * (wanted.order == Order.MOST_LIKELY)}min(likelihood), {_LAST_RANK})"


def _item_number(project: Project, position: QueuePosition) -> int:
    found = project.query("SELECT number FROM items WHERE record = ? AND key = ?", [position.record, position.key])
    return int(found[0][0]) if found else -1
