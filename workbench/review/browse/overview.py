"""The overview gives a project in numbers. Each function reads the whole project, so call it in a worker thread."""

from functools import lru_cache
from typing import NamedTuple

from pymarc import Record

from workbench.options import Options
from workbench.review.browse.filters import IS_SUGGESTION, OPEN, REASON, UNFINISHED, Filter, View
from workbench.review.browse.queue import GroupQueue, Queue, RecordQueue
from workbench.review.entry import SignedDecision, record_location
from workbench.review.matching import lapsed_among
from workbench.review.project.inputs import is_complete, options_of
from workbench.review.project.record_rows import read_state
from workbench.review.project.store import Project
from workbench.review.run.examiner import Examiner
from workbench.review.status import ItemState, Status

# These are the bars of the overview's first chart, each with the status whose colour it has.
_BARS = {
    View.TO_REVIEW: Status.TO_REVIEW,
    View.SUGGESTED: Status.TO_REVIEW,
    View.CONVERTED: Status.CONVERTED,
    View.MARKED: Status.CONVERTED,
    View.UNTOUCHED: Status.UNTOUCHED,
    View.UNREADABLE: Status.UNREADABLE,
}
_LEFT_OUT_IF_EMPTY = (View.SUGGESTED, View.MARKED)
# A new batch opens in the first of these views that has any records.
_FIRST_VIEWS = (View.TO_REVIEW, View.TO_CHECK, View.ALL)


class Counts(NamedTuple):
    records: dict[Status, int]
    open_items: int
    to_check: int  # items
    aside: int
    unfinished: int
    complete: bool  # whether every file was read to its end
    suggestions: int = 0  # those of the open items that are only suggested from performers
    only_suggested: int = 0  # records that have no other open item

    @property
    def total(self) -> int:
        return sum(self.records.values())


class ChartBar(NamedTuple):
    """A bar of a chart counts the records that share a status and a view, rule or cause."""

    status: Status
    label: str
    records: int
    filter: Filter  # shows those records


class UnreadableRecord(NamedTuple):
    record: int
    location: str
    cause: str


class LapsedDecision(NamedTuple):
    record: int
    location: str
    signed: SignedDecision


def counts_of(project: Project) -> Counts:
    rows = project.query(
        f"SELECT status, count(*), sum(open_items), sum(aside), sum({UNFINISHED}) FROM records GROUP BY status"
    )
    records = dict.fromkeys(Status, 0) | {Status(row[0]): row[1] for row in rows}
    open_items, aside, unfinished = (sum(row[column] for row in rows) for column in (2, 3, 4))
    to_check = project.query(f"SELECT count(*) FROM items WHERE state = '{ItemState.TO_CHECK}'")[0][0]
    suggested = project.query(
        f"SELECT count(*), count(*) FILTER (WHERE open_items = 1) FROM items JOIN records ON id = record"
        f" WHERE {OPEN} AND {IS_SUGGESTION}"
    )[0]
    return Counts(records, open_items, to_check, aside, unfinished, is_complete(project), *suggested)


def count_records(project: Project, wanted: Filter) -> int:
    return int(project.query(f"SELECT count(*) FROM records WHERE {wanted.records}", wanted.values)[0][0])


def totals_of(project: Project) -> list[ChartBar]:
    bars = [
        ChartBar(status, view, count_records(project, Filter(view)), Filter(view)) for view, status in _BARS.items()
    ]
    return [bar for bar in bars if bar.records or bar.filter.view not in _LEFT_OUT_IF_EMPTY]


def reasons_of(project: Project) -> list[ChartBar]:
    """Count each status's records by rule or cause, largest first. A record with several rules counts under each."""
    reasons: list[ChartBar] = []
    for view, status in _BARS.items():
        if view in _LEFT_OUT_IF_EMPTY:
            continue
        wanted = Filter(view)
        if status in (Status.TO_REVIEW, Status.CONVERTED):
            sql = f"SELECT rule, count(DISTINCT record) FROM items WHERE {wanted.items} GROUP BY 1 ORDER BY 2 DESC, 1"
            reasons += [ChartBar(status, rule, count, Filter(view, rule=rule)) for rule, count in project.query(sql)]
        else:
            sql = f"SELECT {REASON}, count(*) FROM records WHERE {wanted.records} GROUP BY 1 ORDER BY 2 DESC, 1"
            reasons += [ChartBar(status, why, count, Filter(view, reason=why)) for why, count in project.query(sql)]
    return reasons


def rules_of(project: Project) -> list[str]:
    return [rule for (rule,) in project.query("SELECT DISTINCT rule FROM items ORDER BY rule COLLATE NOCASE")]


def unreadable_records(project: Project, limit: int) -> list[UnreadableRecord]:
    rows = project.query(
        "SELECT records.id, name, position, control_number, cause FROM records JOIN files ON files.id = file"
        " WHERE cause != '' ORDER BY records.id LIMIT ?",
        [limit],
    )
    return [UnreadableRecord(record, record_location(*identity), cause) for record, *identity, cause in rows]


def lapsed_decisions(project: Project) -> list[LapsedDecision]:
    """Return the decisions whose items have changed or gone, after a correction, a merge or a new run of the rules."""
    results = []
    with project.read_access() as db:
        candidates = db.execute(
            "SELECT records.id, name, position, control_number FROM records JOIN files ON files.id = file"
            " WHERE records.id IN (SELECT record FROM decisions WHERE NOT EXISTS (SELECT 1 FROM items"
            f" WHERE items.record = decisions.record AND items.key = decisions.key AND state = '{ItemState.DECIDED}'))"
        ).fetchall()
        for record, *identity in candidates:
            proposals, decisions = read_state(db, record)
            results += [
                LapsedDecision(record, record_location(*identity), signed)
                for signed in lapsed_among(proposals, decisions.values())
            ]
    return results


class Snapshot(NamedTuple):
    """A snapshot holds everything on the review page that takes a pass over the whole project."""

    queue: Queue
    counts: Counts
    rules: list[str]
    explainer: Examiner  # says why a record was not selected, which the project does not store
    hidden: int  # records that the search finds, and the other filters keep out


def take_snapshot(project: Project, wanted: Filter | None, grouped: bool) -> Snapshot:
    """Take a snapshot. With no filter, choose the view that a reviewer would start in."""
    for choice in [wanted] if wanted else map(Filter, _FIRST_VIEWS):
        is_grouped = grouped and choice.view is not View.SAMPLED
        queue = GroupQueue(project, choice) if is_grouped else RecordQueue(project, choice)
        if queue.rows:
            break
    # Authority and reference files play no part in selection, and a colleague's are not on this machine.
    options = options_of(project, None).with_files(lambda _: ())
    return Snapshot(queue, counts_of(project), rules_of(project), _explainer(options), _count_hidden(project, queue))


@lru_cache(maxsize=1)
def _explainer(options: Options) -> Examiner:
    examiner = Examiner(options)
    examiner.explain(Record())  # rules import some modules on first use, which a key should not wait for
    return examiner


def _count_hidden(project: Project, queue: Queue) -> int:
    wanted = queue.filter
    if not wanted.text or wanted == (anywhere := Filter(text=wanted.text)):
        return 0
    shown = count_records(project, wanted) if queue.grouped else len(queue.rows)
    return count_records(project, anywhere) - shown
