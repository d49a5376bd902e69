"""This module finds the items that a bulk decision applies to. It may take in decided ones, to redo them in bulk."""

from workbench.proposal import Choice, Item, Job
from workbench.review.browse.divisions import DIVIDED_ITEMS, DIVISION, is_divided
from workbench.review.browse.filters import Filter, View
from workbench.review.project.history import Target, targets_from
from workbench.review.project.store import Project
from workbench.review.status import ItemState

_VIEWS_OF_WAITING_ITEMS = (View.TO_REVIEW, View.TO_CHECK, View.SUGGESTED)
_WAITING = f"state NOT IN ('{ItemState.DECIDED}', '{ItemState.WITHDRAWN}')"
_SAME_DECISION = f"state = '{ItemState.DECIDED}' AND choice = :choice AND typed = :typed"


def items_alike(project: Project, record: int, item: Item, waiting: bool = True) -> list[Target]:
    """Return the identical items that are undecided, and those that have the same decision as this one.

    Without `waiting`, a decided item brings only those that have the same decision.
    """
    alike, values = _alike_items(project, record, item, waiting)
    rows = project.query(f"SELECT record, key FROM {alike}", values)
    return sorted({*targets_from(rows), Target(record, item.proposal.key)})


def count_alike(project: Project, record: int, item: Item) -> int:
    if item.proposal.is_correction:
        return 1
    alike, values = _alike_items(project, record, item, waiting=True)
    others = f"SELECT count(*) FROM {alike} AND (record != :record OR key != :key)"
    return 1 + int(project.query(others, values)[0][0])


def decided_otherwise(project: Project, wanted: Filter, choice: Choice | None) -> list[Target]:
    """Return the items that the filter would show if they did not have a decision other than `choice`."""
    if wanted.view is View.SAMPLED and choice:
        return []  # a spot check is checked one change at a time
    widened = wanted._replace(view=View.ALL) if wanted.view in _VIEWS_OF_WAITING_ITEMS else wanted
    aside = "" if wanted.view is View.ASIDE else "AND NOT items.aside"
    sql = f"""SELECT record, key FROM items WHERE state = '{ItemState.DECIDED}' AND choice != '{choice}'
        AND job != '{Job.MANUAL}' AND {widened.items} AND {wanted.stops} {aside} ORDER BY record"""
    with project.read_access() as db:
        return targets_from(db.execute(sql, wanted.values))


def _alike_items(project: Project, record: int, item: Item, waiting: bool) -> tuple[str, dict[str, object]]:
    """Return the SQL that follows FROM, and its parameters."""
    values: dict[str, object] = {"record": record, "key": item.proposal.key}
    states = [_WAITING] if waiting or not item.decision else []
    if decision := item.decision:
        states.append(_SAME_DECISION)
        values |= {"choice": str(decision.choice), "typed": decision.text if decision.gives_text else ""}
    table, traits = (DIVIDED_ITEMS, f"alike, {DIVISION}") if is_divided(project) else ("items", "alike")
    own = f"SELECT {traits} FROM {table} WHERE record = :record AND key = :key"
    return f"{table} WHERE ({traits}) = ({own}) AND NOT aside AND ({' OR '.join(states)})", values
