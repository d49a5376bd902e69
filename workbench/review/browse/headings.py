"""The Headings view lists each person, body, series, publisher and uniform title in doubt, across tags and records."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from pymarc import Field, Subfield

from workbench.fieldline import from_line, to_line
from workbench.pinyin.copying import Conversion, with_closing_of
from workbench.progress import Progress
from workbench.proposal import Action, Choice, Decision, Level, Proposal
from workbench.review.browse.divisions import DIVIDED_ITEMS, DIVISION
from workbench.review.browse.filters import Filter, Order
from workbench.review.browse.queue import SHOWN_STATE
from workbench.review.headings import Heading
from workbench.review.matching import decision_for
from workbench.review.project.history import Target
from workbench.review.project.indexing import search_form
from workbench.review.project.records import iter_entries
from workbench.review.project.store import Project
from workbench.review.status import ItemState

_WAITING = f"state IN ('{ItemState.OPEN}', '{ItemState.TO_CHECK}') AND NOT aside"
_DECIDED = f"state = '{ItemState.DECIDED}'"
_IN_ROW = f"FROM {DIVIDED_ITEMS} WHERE heading = ? AND {DIVISION} = ? AND state != '{ItemState.WITHDRAWN}'"
_ORDERS = {
    Order.USUAL: "",
    Order.LEAST_LIKELY: "coalesce(min(likelihood), 2),",
    Order.MOST_LIKELY: "min(likelihood) DESC,",
}
_ROWS = f"""
SELECT heading, {DIVISION}, count(*), sum({_WAITING}), sum({_DECIDED}), min(likelihood), min(tag), max(tag),
    CASE count(DISTINCT choice) FILTER (WHERE {_DECIDED}) WHEN 1 THEN max({SHOWN_STATE}) FILTER (WHERE {_DECIDED}) END
FROM {DIVIDED_ITEMS} WHERE heading LIKE :kind || '%' AND state != '{ItemState.WITHDRAWN}' GROUP BY 1, 2
HAVING max(level != '{Level.CERTAIN}') AND max(instr(replace(search, ',', ''), :folded) OR instr(heading, :text))
ORDER BY {{}} 3 DESC, min(record), min(number)"""


class HeadingRow(NamedTuple):
    """This is one row of the Headings view."""

    stored: str  # the heading, as the project has it
    division: int  # 0, unless the row was divided off
    occurrences: int
    waiting: int
    decided: int
    likelihood: float | None  # of the least likely first offer
    first_tag: str
    last_tag: str
    decision: str | None  # the kind of its decisions, if they are of one kind

    @property
    def heading(self) -> Heading:
        return Heading.from_stored(self.stored)

    @property
    def name(self) -> str:
        return self.heading.name + (f" ({self.division + 1})" if self.division else "")

    @property
    def filter(self) -> Filter:
        return Filter(term=self.heading.name, heading=self.stored)


class Occurrence(NamedTuple):
    """An occurrence is one subfield that has a heading."""

    record: int
    key: str
    tag: str
    title: str
    state: str  # an ItemState, or the kind of its decision
    typed: str
    is_waiting: bool
    is_decided: bool
    is_aside: bool

    @property
    def target(self) -> Target:
        return Target(self.record, self.key)


class HeadingList:
    """This holds the rows as plain tuples. There may be one for each record, and objects would slow the collector."""

    def __init__(self, rows: Sequence[Any] = ()) -> None:
        self.rows = rows
        self.waiting = sum(1 for row in rows if row[3])
        self._headings = [row[0] for row in rows]

    def index_of(self, stored: str, division: int) -> int | None:
        """Return the index of a heading's row, or None if it is not listed."""
        index = -1
        for _ in range(self._headings.count(stored)):
            index = self._headings.index(stored, index + 1)
            if self.rows[index][1] == division:
                return index
        return None

    def next_waiting(self, project: Project, index: int) -> int | None:
        """Return the next row that waits, going round. A decision may have spread to some since they were read."""
        sql = f"SELECT 1 {_IN_ROW} AND {_WAITING} LIMIT 1"
        following = (other % len(self.rows) for other in range(index + 1, index + 1 + len(self.rows)))
        return next(
            (other for other in following if self.rows[other][3] and project.query(sql, self.rows[other][:2])), None
        )


def heading_list(project: Project, kind: str = "", text: str = "", order: Order = Order.USUAL) -> HeadingList:
    """Return the headings in doubt that are of the kind and have the text. Usually the most frequent come first."""
    values: dict[str, object] = {"kind": kind, "text": text, "folded": search_form(text).replace(",", "")}
    return HeadingList(project.query(_ROWS.format(_ORDERS[order]), values))


def heading_of(project: Project, target: Target) -> tuple[str, int] | None:
    """Return the heading and the division that an item belongs to, if it has a heading."""
    sql = f"SELECT heading, {DIVISION} FROM {DIVIDED_ITEMS} WHERE record = ? AND key = ? AND heading IS NOT NULL"
    return next(iter(project.query(sql, target)), None)


def occurrences_of(project: Project, row: HeadingRow) -> list[Occurrence]:
    title = "(SELECT title FROM records WHERE id = items.record)"
    sql = f"SELECT record, key, tag, {title}, {SHOWN_STATE}, typed, {_WAITING}, {_DECIDED}, aside {_IN_ROW}"
    return [Occurrence(*columns) for columns in project.query(f"{sql} ORDER BY record, number", row[:2])]


def decisions_like(
    project: Project, seen: Proposal, decision: Decision | None, targets: Sequence[Target], progress: Progress
) -> dict[Target, Decision | None]:
    """Return the decisions that give each occurrence the text that was decided for one, with its own punctuation."""
    if decision is None or decision.choice is Choice.KEEP:
        return dict.fromkeys(targets, decision)
    decided, decisions = Conversion(seen.before, decision.text or seen.after), dict[Target, Decision | None]()
    for target, proposal in zip(targets, _proposals(project, targets), strict=True):
        is_whole = proposal.action is Action.REPLACE_FIELD
        text = _field_like(decided, proposal) if is_whole else with_closing_of(decided, proposal.before)
        decisions[target] = decision_for(proposal, text, is_picked=decision.choice is not Choice.OVERRIDE)
        progress(len(decisions), len(targets))
    return decisions


def _field_like(decided: Conversion, proposal: Proposal) -> str:
    """Return the line that gives a field the subfields that were decided for another, with its own tag and link."""
    if proposal.before == decided.before:
        return decided.after
    before, after, own = (from_line(line) for line in (*decided, proposal.before))
    *subfields, (code, text) = (subfield for subfield in after.subfields if subfield.code != "6")
    text = with_closing_of(Conversion(before.subfields[-1].value, text), own.subfields[-1].value)
    subfields = [*(link for link in own.subfields if link.code == "6"), *subfields, Subfield(code, text)]
    # Indicators mean different things under different tags, so each field keeps those that the rules gave it.
    offers = [from_line(line) for line in (proposal.after, *proposal.alternatives)]
    indicators = next((offer for offer in offers if offer.subfields == subfields), offers[0]).indicators
    if (before.tag, before.indicators) == (own.tag, own.indicators):
        return to_line(Field(after.tag, after.indicators, subfields))
    return to_line(Field(own.tag, indicators, subfields))


def _proposals(project: Project, targets: Sequence[Target]) -> Iterable[Proposal]:
    for target, entry in zip(targets, iter_entries(project, (record for record, _ in targets)), strict=True):
        yield next(proposal for proposal in entry.proposals if proposal.key == target.key)
