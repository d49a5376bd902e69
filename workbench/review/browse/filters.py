"""A filter is what the reviewer has narrowed the queue to. It gives SQL, in which record text is only a parameter."""

import re
import unicodedata
from enum import StrEnum
from typing import NamedTuple

from workbench.music.medium.statement import PERFORMERS
from workbench.proposal import Action, Choice, Job, Level
from workbench.review.project.indexing import search_form
from workbench.review.status import ItemState, Status

SPOT_CHECK_FACT = "spot check"


class View(StrEnum):
    """These are the views of the queue. Bookmarks store their names, and the window shows their values."""

    TO_REVIEW = "To review"
    TO_CHECK = "Worth a look"
    ALL = "All records"
    SUGGESTED = "Suggested from performers"
    CHANGED = "Every changed record"
    CONVERTED = "Converted"
    DECIDED = "Decided"
    ACCEPTED = "Accepted"
    REJECTED = "Rejected, or original kept"
    OVERRIDDEN = "Overridden or corrected"
    ASIDE = "Put aside"
    SAMPLED = "Spot check"
    WITHOUT_382 = "Left without a 382"
    WITHOUT_655 = "Left without a 655"
    MARKED = "Gains only a 987"
    UNTOUCHED = "Untouched"
    WARNED = "Read with warnings"
    UNREADABLE = "Unreadable"


class Order(StrEnum):
    """These are the orders of a list. Bookmarks store their values, which the window shows."""

    USUAL = "In order"
    LEAST_LIKELY = "Least likely first"
    MOST_LIKELY = "Most likely first"


# A filter by likelihood is one of these, each with its condition.
LIKELIHOODS = {f"Below {percent}%": f"likelihood < {percent / 100}" for percent in (50, 70, 90)} | {
    f"{percent}% or more": f"likelihood >= {percent / 100}" for percent in (70, 90, 95)
}
OPEN = f"state = '{ItemState.OPEN}'"
# A 511 names who played, not what the music is for, so its 382 is an offer that would bury the real questions.
IS_SUGGESTION = f"rule = '{PERFORMERS}'"
NEW_FIELD = f"derived != '' AND key LIKE '{Job.MUSIC}:{Action.ADD_FIELD}:%'"
# This gives the field that a term comes from. No two 008s are the same, so a control field is named by its tag alone.
SOURCE_HEADING = (
    "CASE WHEN source LIKE '00%' THEN substr(source, 1, 3) WHEN source = '' THEN 'no field' ELSE source END"
)

STORED_DRAW = f"(SELECT value FROM facts WHERE name = '{SPOT_CHECK_FACT}')"


def _listed(part: str) -> str:
    """Return the condition that an item is in this list of the stored spot check."""
    columns = "json_extract(listed.value, '$[0]'), json_extract(listed.value, '$[1]')"
    return f"(record, key) IN (SELECT {columns} FROM json_each({STORED_DRAW}, '$.{part}') AS listed)"


SAMPLED = _listed("sample")
# A sampled change that was accepted in bulk is still unchecked, since nobody saw it.
UNCHECKED = f"""(state IN ('{ItemState.APPLIED}', '{ItemState.TO_CHECK}')
    OR state = '{ItemState.DECIDED}' AND choice = '{Choice.ACCEPT}' AND NOT {_listed("merged")} AND (record, key) NOT IN
        (SELECT record, key FROM steps WHERE undone = 0 AND id > json_extract({STORED_DRAW}, '$.after_step')))"""

_EDITED = "id IN (SELECT record FROM items WHERE changes)"
# A record that arrived marked r has its 987 renewed once any of its items is decided.
_MARKED = f"""(instr(traits, '987')
    OR id IN (SELECT record FROM items WHERE job = '{Job.PINYIN}' AND state = '{ItemState.DECIDED}'))"""
_UNCHANGED = f"status IN ('{Status.UNTOUCHED}', '{Status.CONVERTED}') AND NOT {_EDITED}"
REASON = f"CASE status WHEN '{Status.CONVERTED}' THEN 'Reviewed, and left as it was' ELSE reason END"


def _without(tag: str) -> str:
    return f"instr(traits, 'no-{tag}') AND id NOT IN (SELECT record FROM items WHERE tag = '{tag}' AND changes)"


def _decided(*choices: Choice) -> str:
    listed = ", ".join(f"'{choice}'" for choice in choices)
    return f"state = '{ItemState.DECIDED}' AND choice IN ({listed})"


# Each view may set conditions on the record (_RECORDS), on the items that bring the record into the view (_ITEMS),
# on the items that Next and Previous stop at (_STOPS), and on every item that it deals with (_KINDS).
_RECORDS = {
    View.CHANGED: f"({_EDITED} OR {_MARKED})",
    View.CONVERTED: f"status = '{Status.CONVERTED}' AND {_EDITED}",
    View.MARKED: f"{_UNCHANGED} AND {_MARKED}",
    View.UNTOUCHED: f"{_UNCHANGED} AND NOT {_MARKED}",
    View.UNREADABLE: f"status = '{Status.UNREADABLE}'",
    View.ASIDE: "records.aside",
    View.WITHOUT_382: _without("382"),
    View.WITHOUT_655: _without("655"),
    View.WARNED: "(warnings IS NOT NULL OR id IN repeated)",
}
_DECISIONS = {
    View.DECIDED: f"state = '{ItemState.DECIDED}'",
    View.ACCEPTED: _decided(Choice.ACCEPT, Choice.PICK),
    View.REJECTED: _decided(Choice.KEEP),
    View.OVERRIDDEN: _decided(Choice.OVERRIDE),
}
_ITEMS = {
    View.TO_REVIEW: f"{OPEN} AND NOT items.aside",
    View.SUGGESTED: f"{OPEN} AND NOT items.aside",
    View.TO_CHECK: f"state = '{ItemState.TO_CHECK}' AND NOT items.aside",
    **_DECISIONS,
}
_STOPS = {View.TO_REVIEW: f"level = '{Level.REVIEW}'", View.TO_CHECK: f"level = '{Level.CHECK}'", **_DECISIONS}
_KINDS = {View.SUGGESTED: IS_SUGGESTION, View.SAMPLED: SAMPLED}
_HAS_LINE = f"""{NEW_FIELD}
    AND (derived IN (SELECT value FROM json_each(:lines)) OR typed IN (SELECT value FROM json_each(:lines)))"""

# An unreadable record is unfinished business, so finished and unfinished together hold every record.
UNFINISHED = "(open_items OR aside OR cause != '')"
ITEM_HAS_TEXT = "instr(items.search, :folded)"
_RECORD_HAS_TEXT = f"""(instr(records.search, :folded) OR id IN (SELECT record FROM items WHERE {ITEM_HAS_TEXT})
    OR EXISTS (SELECT 1 FROM sources WHERE record = records.id
        AND (CAST(data AS TEXT) LIKE :composed ESCAPE '\\' OR CAST(data AS TEXT) LIKE :decomposed ESCAPE '\\')))"""


class Filter(NamedTuple):
    view: View = View.ALL
    job: str = ""
    rule: str = ""
    tag: str = ""  # x stands for any digit: 6xx
    level: str = ""
    text: str = ""
    reason: str = ""  # why a record is untouched or unreadable
    term: str = ""  # a derived term or field, as it is named to the reviewer
    lines: str = ""  # the fields that hold that term: a JSON list
    source: str = ""  # the heading that they come from
    heading: str = ""  # a person, body, series or title, as review/headings.py stores it; `term` then names it
    likelihood: str = ""  # one of LIKELIHOODS
    order: str = Order.USUAL

    @property
    def values(self) -> dict[str, object]:
        """Return the parameters for the SQL of the conditions below."""
        like = "%" + re.sub(r"[%_\\]", r"\\\g<0>", self.text) + "%"
        return self._asdict() | {
            "tag": re.sub("[xX]", "_", self.tag).ljust(3, "_"),
            "folded": search_form(self.text),
            "composed": unicodedata.normalize("NFC", like),
            "decomposed": unicodedata.normalize("NFD", like),
        }

    @property
    def records(self) -> str:
        """Return the condition on the table `records`. The search text may stand anywhere in the record."""
        items = [*self._item_conditions, _ITEMS.get(self.view)]
        having = f"id IN (SELECT record FROM items WHERE {_all_of(*items)})" if any(items) else None
        return _all_of(*self._record_conditions, having, self.text and _RECORD_HAS_TEXT)

    @property
    def items(self) -> str:
        """Return the condition on `items`. The text must be the item's own, so no bulk action takes in the unseen."""
        conditions = self._record_conditions
        within = f"record IN (SELECT id FROM records WHERE {_all_of(*conditions)})" if any(conditions) else None
        return _all_of(*self._item_conditions, _ITEMS.get(self.view), within, self.text and ITEM_HAS_TEXT)

    @property
    def stops(self) -> str:
        """Return the condition for the items that Next and Previous stop at, decided or not."""
        return _all_of(*self._item_conditions, _STOPS.get(self.view), f"state != '{ItemState.WITHDRAWN}'")

    @property
    def on_route(self) -> str:
        """Return the condition for the items that the queue would lead to if they were still undecided."""
        levels = None if self.takes_certain else f"level != '{Level.CERTAIN}'"
        return _all_of(*self._item_conditions, None if self.view in _DECISIONS else _STOPS.get(self.view), levels)

    @property
    def counted_in_row(self) -> str:
        """Return the condition for the items that a row of the queue counts, to show how its record stands."""
        if self.view in _DECISIONS:
            return self.stops
        return self.on_route if self.term or self.view in (*_STOPS, *_KINDS) else "1"

    @property
    def waiting(self) -> str:
        """Return the condition for items that wait for a decision. Certain ones do only if the filter asks for them."""
        if self.view is View.SAMPLED:
            return UNCHECKED
        states = [ItemState.OPEN, ItemState.TO_CHECK, *[ItemState.APPLIED] * self.takes_certain]
        condition = f"state IN {tuple(map(str, states))}"
        return condition if self.view is View.ASIDE else f"{condition} AND NOT items.aside"

    @property
    def takes_certain(self) -> bool:
        return self.level == Level.CERTAIN or bool(self.term) or self.view is View.SAMPLED

    @property
    def _item_conditions(self) -> list[str | None]:
        return [
            *(f"{column} = :{column}" for column in ("job", "rule", "level", "heading") if getattr(self, column)),
            LIKELIHOODS.get(self.likelihood),
            self.tag and "tag LIKE :tag",
            self.lines and _HAS_LINE,
            self.source and f"{SOURCE_HEADING} = :source",
            _KINDS.get(self.view),
            f"NOT {IS_SUGGESTION}" if self.view is View.TO_REVIEW and not (self.rule or self.term) else None,
        ]

    @property
    def _record_conditions(self) -> list[str | None]:
        return [_RECORDS.get(self.view), self.reason and f"{REASON} = :reason"]


def _all_of(*conditions: str | None) -> str:
    return " AND ".join(filter(None, conditions)) or "1"
