"""A record on its way through a batch: its source, what the rules proposed and what people decided."""

import hashlib
from typing import NamedTuple

from workbench import marc
from workbench.proposal import Decision, Outcome, Proposal


class Signed(NamedTuple):
    """A decision, with the proposal as the reviewer saw it."""

    proposal: Proposal
    decision: Decision
    who: str = ""
    at: str = ""  # ISO 8601, with the time zone


class Entry(NamedTuple):
    file: str
    position: int  # in its file, from 1
    original: bytes  # as they stand in the file
    data: bytes  # for workbench.marc; empty when the record is unreadable
    control_number: str
    cause: str = ""  # why it is unreadable
    warnings: tuple[str, ...] = ()
    outcomes: tuple[Outcome, ...] = ()  # only of the jobs that took the record up
    decisions: tuple[Signed, ...] = ()
    aside: Signed | None = None  # its decision's text is the reviewer's note

    @property
    def place(self) -> str:
        """Names the record in a message."""
        return place_of(self.file, self.position, self.control_number)

    @property
    def proposals(self) -> list[Proposal]:
        return [proposal for outcome in self.outcomes for proposal in outcome.proposals]


def place_of(file: str, position: int, control_number: str) -> str:
    return f"{file}, record {position}" + (f" (001 {control_number})" if control_number else "")


def content_hash(original: bytes) -> bytes:
    return hashlib.sha256(original).digest()[:16]


def title_of(data: bytes) -> str:
    return marc.RawRecord(data).text("245", "anp").rstrip(" /:;=")[:200] if data else ""
