"""What the reviewer has narrowed the queue to, as SQL. Record text only ever travels as a parameter."""

import re
import unicodedata
from enum import StrEnum
from typing import NamedTuple

from workbench.proposal import Level
from workbench.review.project.indexing import folded
from workbench.review.status import ItemState, Status


class View(StrEnum):
    TO_REVIEW = "To review"
    TO_CHECK = "Worth a look"
    ALL = "All records"
    CONVERTED = "Converted"
    DECIDED = "Decided"
    ASIDE = "Put aside"
    UNTOUCHED = "Untouched"
    WARNED = "Read with warnings"
    UNREADABLE = "Unreadable"


# Conditions on a record, on the items that put it in the view, and on the items that next and previous stop at.
_RECORDS = {
    View.CONVERTED: f"status = '{Status.CONVERTED}'",
    View.UNTOUCHED: f"status = '{Status.UNTOUCHED}'",
    View.UNREADABLE: f"status = '{Status.UNREADABLE}'",
    View.ASIDE: "records.aside",
    View.WARNED: "(warnings IS NOT NULL OR id IN repeated)",
}
_ITEMS = {
    View.TO_REVIEW: f"state = '{ItemState.OPEN}' AND NOT items.aside",
    View.TO_CHECK: f"state = '{ItemState.TO_CHECK}' AND NOT items.aside",
    View.DECIDED: f"state = '{ItemState.DECIDED}'",
}
_STOPS = {
    View.TO_REVIEW: f"level = '{Level.REVIEW}'",
    View.TO_CHECK: f"level = '{Level.CHECK}'",
    View.DECIDED: _ITEMS[View.DECIDED],
}

# An unreadable record is unfinished business, so finished and unfinished together hold every record.
UNFINISHED = "(open_items OR aside OR cause != '')"
OWN_TEXT = "instr(items.search, :folded)"
_RECORD_TEXT = f"""(instr(records.search, :folded) OR id IN (SELECT record FROM items WHERE {OWN_TEXT})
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

    @property
    def values(self) -> dict[str, object]:
        like = "%" + re.sub(r"[%_\\]", r"\\\g<0>", self.text) + "%"
        return self._asdict() | {
            "tag": re.sub("[xX]", "_", self.tag).ljust(3, "_"),
            "folded": folded(self.text),
            "composed": unicodedata.normalize("NFC", like),
            "decomposed": unicodedata.normalize("NFD", like),
        }

    @property
    def records(self) -> str:
        """A condition on `records`. The text may stand anywhere in the record."""
        items = [*self._kind, _ITEMS.get(self.view)]
        having = f"id IN (SELECT record FROM items WHERE {_all(*items)})" if any(items) else None
        return _all(*self._standing, having, self.text and _RECORD_TEXT)

    @property
    def items(self) -> str:
        """A condition on `items`. The text must be the item's own, so that a bulk action takes in nothing unseen."""
        standing = self._standing
        within = f"record IN (SELECT id FROM records WHERE {_all(*standing)})" if any(standing) else None
        return _all(*self._kind, _ITEMS.get(self.view), within, self.text and OWN_TEXT)

    @property
    def stops(self) -> str:
        """Items of the kind in view, decided or not."""
        return _all(*self._kind, _STOPS.get(self.view), f"state != '{ItemState.WITHDRAWN}'")

    @property
    def waiting(self) -> str:
        """Items that wait for a decision. Certain ones do only when they are asked for."""
        if self.level == Level.CERTAIN:
            states = f"state = '{ItemState.APPLIED}'"
        else:
            states = f"state IN ('{ItemState.OPEN}', '{ItemState.TO_CHECK}')"
        return states if self.view is View.ASIDE else f"{states} AND NOT items.aside"

    @property
    def _kind(self) -> list[str]:
        named = [f"{column} = :{column}" for column in ("job", "rule", "level") if getattr(self, column)]
        return [*named, "tag LIKE :tag"] if self.tag else named

    @property
    def _standing(self) -> list[str | None]:
        return [_RECORDS.get(self.view), self.reason and "reason = :reason"]


def _all(*conditions: str | None) -> str:
    return " AND ".join(filter(None, conditions)) or "1"
