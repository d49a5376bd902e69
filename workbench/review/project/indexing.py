"""This module keeps the rows that the queue searches up to date with each record's proposals and decisions."""

import hashlib
import json
import re
import sqlite3
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from pymarc import Record

from workbench import marc
from workbench.options import Stamp
from workbench.pinyin.field_987 import marker
from workbench.proposal import Action, Item, Job, Outcome, Proposal
from workbench.review.corrections import apply_corrections, corrected_data
from workbench.review.entry import Entry, title_of
from workbench.review.headings import Heading, RecordHeadings, can_name_heading
from workbench.review.matching import match_decisions
from workbench.review.project.record_rows import RecordState, StoredRecord, complete_entry, stored_records
from workbench.review.project.serialization import CorruptDataError
from workbench.review.status import Status, state_of, status_of

NOT_SELECTED = "No job selected it"
NOTHING_TO_CHANGE = "Examined, nothing to change"
INSERT_ITEM = f"""
INSERT INTO items (record, key, number, job, rule, level, tag, alike, derived, source, heading, likelihood,
    aside, state, choice, changes, typed, search) VALUES ({"?, " * 17}?)"""
REPEATED_NUMBERS = """
SELECT id FROM records WHERE control_number IN
    (SELECT control_number FROM records WHERE control_number != '' GROUP BY 1 HAVING count(*) > 1)"""

# This updates the items whose keys are in the JSON list ?5, or all the record's items if that is NULL.
_SET_STATE = """
UPDATE items SET state = ?1, choice = ?2, changes = ?3 WHERE record = ?4 AND (state, choice, changes) != (?1, ?2, ?3)
    AND (?5 IS NULL OR key IN (SELECT value FROM json_each(?5)))"""
_SET_TEXT = "UPDATE items SET typed = ?, search = ? WHERE record = ? AND key = ?"
_SET_STATUS = f"""
UPDATE records SET status = CASE cause WHEN '' THEN ? ELSE '{Status.UNREADABLE}' END, open_items = ?, aside = ?,
    checksum = ? WHERE id = ?"""
_MANY_ITEMS = 10_000
_IGNORED_IN_SEARCH = re.compile("[\u0300-\u036f\u02bb-\u02bf\u2018\u2019'`]")


def search_form(text: str) -> str:
    """Return text as a search compares it, without case, accents or aspiration marks, which nobody types."""
    return _IGNORED_IN_SEARCH.sub("", unicodedata.normalize("NFD", text)).casefold()


def alike_number(proposal: Proposal, named: Sequence[Heading] = ()) -> int:
    """Return a hash that is equal for identical items that name the same headings.

    The reason counts, since it quotes each record's own 880.
    """
    # No two 008s are the same, but what is derived from one code in them is.
    coded = proposal.action is Action.ADD_FIELD and proposal.before.startswith("00")
    before = "" if coded else proposal.before
    kind = (proposal.job, proposal.rule, proposal.level, proposal.reason, proposal.action)
    traits = (*kind, proposal.tag, proposal.code, before, proposal.after, proposal.partial or "")
    text = "\0".join([*traits, *(heading.stored for heading in named)])
    digest = hashlib.blake2b(text.encode("utf-8", "replace"), digest_size=8).digest()
    return int.from_bytes(digest, signed=True)


def item_rows(entry: Entry, items: Sequence[Item], source: Record | None = None) -> list[tuple[object, ...]]:
    """Return a record's rows of `items`, without its id, numbered from the top of the record down.

    `source` is the entry's parsed record, if the caller has it already.
    """
    headings = None
    if any(can_name_heading(item.proposal) for item in items):
        headings = RecordHeadings(apply_corrections(source or marc.parse(entry.data), items))
    return [
        _item_row(item, number, entry.aside is not None, headings)
        for number, item in enumerate(sorted(items, key=_position_in_record))
    ]


def untouched_reason(is_examined: bool) -> str:
    return NOTHING_TO_CHANGE if is_examined else NOT_SELECTED


def unreadable_reason(cause: str) -> str:
    """Return the cause without its numbers and details, so that records can be counted by it."""
    cause = cause[:1].upper() + cause[1:]
    return re.sub(r"\b(?!8\b|21\b|2709\b)\d[\d,]*\b", "…", re.split(r"[:;(]|\. ", cause)[0]).strip(" .")[:80]


def listing_columns(entry: Entry) -> tuple[str, str, str]:
    """Return the `title`, `search` and `traits` of the entry's row in `records`, with its corrections made."""
    data = corrected_data(entry)
    title, searched = title_of(data), [entry.control_number]
    if data is not entry.data:
        searched.append(marc.RawRecord(data).text("001"))
    searched += [title, entry.aside.decision.text] if entry.aside else [title]
    return title, search_form("\n".join(searched)), " ".join(_traits(data, entry.outcomes))


class IndexUpdate:
    """An index update collects the rows to renew after decisions on a few records, and writes them together."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db
        self._states: list[tuple[object, ...]] = []
        self._texts: list[tuple[object, ...]] = []
        self._statuses: list[tuple[object, ...]] = []

    def add(self, stored: StoredRecord, old: RecordState, new: RecordState) -> None:
        """Note a record's new state, which has the same proposals as the old. `stored` has its new decisions."""
        if old.manual_decisions != new.manual_decisions:
            reindex(self._db, stored)  # these add and remove items, and are not only decisions on them
            return
        record, items = stored.record, new.items
        self._statuses.append(_status_row(stored, items, new.aside is not None))
        typed_keys = {key for state in (old, new) for key, signed in state.decisions.items() if signed.decision.text}
        by_cells: defaultdict[tuple[object, ...], list[Item]] = defaultdict(list)
        for item in items:
            by_cells[_state_cells(item)].append(item)
        for cells, group in by_cells.items():
            keys = None if len(by_cells) == 1 else json.dumps([item.proposal.key for item in group], ensure_ascii=False)
            self._states.append((*cells, record, keys))
        if typed_keys:
            self._texts += [
                (*_text_cells(item), record, key) for item in items if (key := item.proposal.key) in typed_keys
            ]

    def write(self) -> None:
        self._db.executemany(_SET_STATE, self._states)
        self._db.executemany(_SET_TEXT, self._texts)
        self._db.executemany(_SET_STATUS, self._statuses)


@contextmanager
def bulk_update(db: sqlite3.Connection, items: int) -> Iterator[None]:
    """Drop the index of alike items for a block that changes very many, since rebuilding it is then quicker."""
    if items < _MANY_ITEMS or items * 8 < db.execute("SELECT count(*) FROM items").fetchone()[0]:
        yield
        return
    (definition,) = db.execute("SELECT sql FROM sqlite_master WHERE name = 'items_alike'").fetchone()
    db.execute("DROP INDEX items_alike")
    yield  # an error rolls the caller's transaction back, and the index with it
    db.execute(definition)


def reindex(db: sqlite3.Connection, stored: StoredRecord) -> None:
    """Rebuild a record's items, status and checksum, for the proposals and decisions that `stored` has."""
    record, entry = stored.record, complete_entry(db, stored)
    items = match_decisions(entry.proposals, entry.decisions)
    db.execute("DELETE FROM items WHERE record = ?", [record])
    db.executemany(INSERT_ITEM, [(record, *row) for row in item_rows(entry, items)])
    db.execute(_SET_STATUS, _status_row(stored, items, entry.aside is not None))
    db.execute("UPDATE records SET title = ?, search = ?, traits = ? WHERE id = ?", [*listing_columns(entry), record])


def reindex_all(db: sqlite3.Connection) -> None:
    """Rebuild the rows after a migration. A damaged record is skipped, and is reported when it is read."""
    for (record,) in db.execute("SELECT record FROM outcomes UNION SELECT record FROM decisions").fetchall():
        with suppress(CorruptDataError):
            reindex(db, *stored_records(db, [record]))


def replace_outcomes(db: sqlite3.Connection, record: int, body: str | None) -> None:
    """Store a record's new proposals. No decision is deleted: one that no longer fits simply does not apply."""
    (stored,) = stored_records(db, [record])
    if body != stored.outcomes:
        store_outcomes(db, stored._replace(outcomes=body))


def store_outcomes(db: sqlite3.Connection, stored: StoredRecord) -> None:
    """Write the outcomes that `stored` has, and rebuild the record's other rows to match."""
    db.execute("DELETE FROM outcomes WHERE record = ?", [stored.record])
    if stored.outcomes:
        db.execute("INSERT INTO outcomes VALUES (?, ?)", [stored.record, stored.outcomes])
    db.execute("UPDATE records SET reason = ? WHERE id = ?", [untouched_reason(bool(stored.outcomes)), stored.record])
    reindex(db, stored)


def _status_row(stored: StoredRecord, items: Sequence[Item], is_aside: bool) -> tuple[object, ...]:
    renewed = stored._replace(open_items=sum(item.is_open for item in items), aside=int(is_aside))
    return str(status_of(items)), renewed.open_items, renewed.aside, renewed.checksum, stored.record


def _traits(data: bytes, outcomes: Sequence[Outcome]) -> list[str]:
    """Return what the filters need and no item shows: `987` if an export writes one, and `no-382` and `no-655`."""
    traits = []
    for outcome in outcomes:
        if outcome.selected and outcome.job is Job.MUSIC:
            raw = marc.RawRecord(data)
            traits += [f"no-{tag}" for tag in ("382", "655") if not raw.has(tag)]
        elif outcome.selected and outcome.job is Job.PINYIN and _gets_marker(data, outcome):
            traits.append("987")
    return traits


def _gets_marker(data: bytes, pinyin: Outcome) -> bool:
    if not marc.RawRecord(data).has("987"):
        return True
    return marker(marc.parse(data), pinyin, list(map(Item, pinyin.proposals)), Stamp("", "")) is not None


def _position_in_record(item: Item) -> tuple[int, int]:
    field, subfield = item.proposal.field, item.proposal.subfield
    return -1 if field is None else field, -1 if subfield is None else subfield


def _item_row(item: Item, number: int, aside: bool, headings: RecordHeadings | None) -> tuple[object, ...]:
    proposal = item.proposal
    heading = headings.of(proposal) if headings else None
    named = [heading] if heading else []
    if headings and proposal.where == "245 $c":
        named = [person for person in headings.persons_in(proposal.before) if person.qualifier]
    kind = (str(proposal.job), proposal.rule, str(proposal.level), proposal.tag, alike_number(proposal, named))
    is_derived = proposal.job is Job.MUSIC and proposal.action in (Action.ADD_FIELD, Action.REPLACE_FIELD)
    derivation = (proposal.after, proposal.before) if is_derived else ("", "")
    listing = (*derivation, heading and heading.stored, proposal.likelihood)
    return (proposal.key, number, *kind, *listing, aside, *_state_cells(item), *_text_cells(item))


def _state_cells(item: Item) -> tuple[str, str, int]:
    return str(state_of(item)), str(item.decision.choice) if item.decision else "", int(item.changes_record)


def _text_cells(item: Item) -> tuple[str, str]:
    proposal, typed = item.proposal, item.decision.text if item.decision else ""
    search = f"{proposal.before}\n{proposal.after}"
    return typed, search_form(f"{search}\n{typed}" if typed else search)
