"""An entry is a record on its way through a batch: its source, what the rules proposed and what people decided."""

import hashlib
import os
from collections.abc import Mapping
from enum import StrEnum
from string import ascii_lowercase
from typing import NamedTuple

from workbench import marc
from workbench.proposal import MANUAL_KEY_PREFIX, Decision, Outcome, Proposal

_AUTHORITY_TYPE = b"z"  # Leader/06
_HEADING_TAGS = ("100", "110", "111", "130", "147", "148", "150", "151", "155", "162", "180", "181", "182", "185")


class Standing(StrEnum):
    """A decision is in force, or else it is an opinion, which is kept but not applied. Projects store these values."""

    IN_FORCE = "in force"
    AGREED = "agreed"  # another reviewer's decision came to the same, and that one is in force
    DISPUTED = "disputed"  # another reviewer's decision came to something else
    NOTED = "noted"  # it is kept only for the audit
    IN_CATALOG = "in the catalog"  # a refresh found that the source has what it wanted, as after a load
    OVERTAKEN = "overtaken"  # the source has since changed its text otherwise
    TAKEN_BACK = "taken back"  # a part changed or removed it; only the next merge looks at this


class Origin(StrEnum):
    """An origin says how a decision came about. Projects store these values."""

    REVIEWER = ""
    SPREAD = "spread"  # from another in its record, which it follows until someone decides the item itself
    LIKELIHOOD = "likelihood"  # it was accepted unseen, with all that were likely enough


class SignedDecision(NamedTuple):
    """A signed decision records who made it and when, with the proposal as that reviewer saw it."""

    proposal: Proposal
    decision: Decision
    who: str = ""
    at: str = ""  # ISO 8601, with the time zone
    identity: str = ""  # the same in every project that holds it, wherever it is carried and whatever its standing
    standing: Standing = Standing.IN_FORCE
    overruled_by: str = ""  # the identity of a part's step that took it back, or of a decision that settled it
    origin: Origin = Origin.REVIEWER

    @property
    def key(self) -> str:
        """Return the name under which it is stored. An item has one decision in force, and any number of opinions."""
        if self.standing is Standing.IN_FORCE:
            return self.proposal.key
        return f"{MANUAL_KEY_PREFIX}opinion:{self.identity}:{self.overruled_by}"

    @property
    def is_opinion(self) -> bool:
        return self.standing is not Standing.IN_FORCE

    @property
    def is_correction(self) -> bool:
        """Return whether it is a correction that is in force."""
        return self.proposal.is_correction and not self.is_opinion


Changes = Mapping[str, SignedDecision | None]  # one record's new decisions and corrections, by key; None removes one


class Entry(NamedTuple):
    file: str
    position: int  # in its file, from 1
    original: bytes  # the record's bytes as they stand in the file
    data: bytes  # its stored form, which workbench.marc parses; empty when the record is unreadable
    control_number: str
    cause: str = ""  # why it is unreadable
    warnings: tuple[str, ...] = ()
    outcomes: tuple[Outcome, ...] = ()  # only of the jobs that selected the record or proposed something
    decisions: tuple[SignedDecision, ...] = ()
    aside: SignedDecision | None = None  # set if the record is put aside; its decision's text is the reviewer's note

    @property
    def location(self) -> str:
        """Return the words that name the record in a message."""
        return record_location(self.file, self.position, self.control_number)

    @property
    def proposals(self) -> list[Proposal]:
        return [proposal for outcome in self.outcomes for proposal in outcome.proposals]


def new_identity() -> str:
    """Return a name for a decision or a step that no other has, on any computer."""
    return os.urandom(6).hex()


def record_location(file: str, position: int, control_number: str) -> str:
    return f"{file}, record {position}" + (f" (001 {control_number})" if control_number else "")


def content_hash(original: bytes) -> bytes:
    return hashlib.sha256(original).digest()[:16]


def title_of(data: bytes) -> str:
    """Return the words that a record is listed by: its title, or for an authority record its heading."""
    if not data:
        return ""
    raw = marc.RawRecord(data)
    if raw.leader[6:7] == _AUTHORITY_TYPE:
        return next(filter(None, (raw.text(tag, ascii_lowercase) for tag in _HEADING_TAGS)), "")[:200]
    return raw.text("245", "anp").rstrip(" /:;=")[:200]
