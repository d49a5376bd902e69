"""Keeps the rows that the queue searches in step with each record's proposals and decisions."""

import hashlib
import re
import sqlite3
import unicodedata
from collections.abc import Sequence

from workbench.proposal import Action, Item, Proposal
from workbench.review.project.records import ASIDE, Standing, renew_checksum
from workbench.review.status import Status, state_of, status_of

NOT_SELECTED = "No job selected it"
NOTHING_TO_CHANGE = "Examined, nothing to change"
INSERT_ITEM = "INSERT INTO items VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)"

_UNSEARCHED = re.compile("[\u0300-\u036f\u02bb-\u02bf\u2018\u2019'`]")


def folded(text: str) -> str:
    """For searching: nobody types the ayn or the umlaut."""
    return _UNSEARCHED.sub("", unicodedata.normalize("NFD", text)).casefold()


def alike_number(proposal: Proposal) -> int:
    """The same for identical items. The reason counts, since it says what each one's 880 reads."""
    # No two 008s are the same, but what is derived from one code in them is.
    coded = proposal.action is Action.ADD_FIELD and proposal.before.startswith("00")
    before = "" if coded else proposal.before
    traits = (*proposal[:5], proposal.tag, proposal.code, before, proposal.after, proposal.partial or "")
    digest = hashlib.blake2b("\0".join(traits).encode("utf-8", "replace"), digest_size=8).digest()
    return int.from_bytes(digest, signed=True)


def item_rows(items: Sequence[Item], aside: bool = False) -> list[tuple[object, ...]]:
    """Rows of `items`, less the record, numbered from the top of the record down."""
    return [_item_row(item, number, aside) for number, item in enumerate(_in_reading_order(items))]


def untouched_reason(examined: bool) -> str:
    return NOTHING_TO_CHANGE if examined else NOT_SELECTED


def unreadable_reason(cause: str) -> str:
    """The cause without its particulars, so that records can be counted by it."""
    cause = cause[:1].upper() + cause[1:]
    return re.sub(r"\b(?!8\b|21\b|2709\b)\d[\d,]*\b", "…", re.split(r"[:;(]|\. ", cause)[0]).strip(" .")[:80]


def reindex(db: sqlite3.Connection, record: int, standing: Standing) -> None:
    items, aside = standing.items, ASIDE.key in standing.decisions
    indexed = db.execute("SELECT key, rowid, state, aside FROM items WHERE record = ?", [record]).fetchall()
    states = {item.proposal.key: state_of(item) for item in items}
    if states.keys() == {row[0] for row in indexed}:
        moved = [(states[key], aside, rowid) for key, rowid, *was in indexed if was != [states[key], aside]]
        db.executemany("UPDATE items SET state = ?, aside = ? WHERE rowid = ?", moved)
    else:
        db.execute("DELETE FROM items WHERE record = ?", [record])
        db.executemany(INSERT_ITEM, [(record, *row) for row in item_rows(items, aside)])
    db.execute(
        "UPDATE records SET status = CASE cause WHEN '' THEN ? ELSE ? END, open_items = ?, aside = ? WHERE id = ?",
        [status_of(items), Status.UNREADABLE, sum(item.is_open for item in items), aside, record],
    )
    renew_checksum(db, record)


def _in_reading_order(items: Sequence[Item]) -> list[Item]:
    def place(item: Item) -> tuple[int, int]:
        proposal = item.proposal
        return (
            -1 if proposal.field is None else proposal.field,
            -1 if proposal.subfield is None else proposal.subfield,
        )

    return sorted(items, key=place)


def _item_row(item: Item, number: int, aside: bool) -> tuple[object, ...]:
    proposal = item.proposal
    kind = (str(proposal.job), proposal.rule, str(proposal.level), proposal.tag)
    search = folded(f"{proposal.before}\n{proposal.after}")
    return (proposal.key, number, str(state_of(item)), aside, *kind, alike_number(proposal), search)
