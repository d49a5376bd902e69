"""A candidate is a field that a witness suggests. Its judgment holds the rules' verdict on it, and sets its level."""

from enum import Enum, auto
from typing import Generic, TypeVar

from workbench.music.facet import Facet
from workbench.music.record import MusicRecord
from workbench.proposal import Action, Job, Level, Proposal


class Verdict(Enum):
    DROP = auto()  # Propose nothing.
    ASK = auto()  # Wait for a person's decision.
    CHECK = auto()  # Apply the field, and list it for a look.
    ACCEPT = auto()  # Apply the field.


DROP, ASK, CHECK, ACCEPT = Verdict.DROP, Verdict.ASK, Verdict.CHECK, Verdict.ACCEPT
_WRITE_NO_FIELD = (Action.NOTICE, Action.REMOVE_FIELD)


class Candidate:
    """Each kind of witness has a subclass, whose public methods are the rules and doubts that order.py lists."""

    action = Action.ADD_FIELD
    alternatives: tuple[str, ...] = ()
    derived_from: tuple[str, ...] = ()
    basis: "Judgment[Candidate] | None" = None  # an earlier judgment of the field, which this one cannot be surer than

    def __init__(self, field: Facet, stored_name: str, reason: str, field_index: int) -> None:
        self.field = field  # the field to propose, or the one that a notice is about
        self.stored_name = stored_name  # the name of the proposal's rule, which projects store and house rules cite
        self.reason = reason  # what the witness says, to which the rule and each doubt may add a sentence
        self.field_index = field_index  # the index of the witness, or of the field to replace

    def basis_is_asked(self) -> bool:
        return self.basis is not None and self.basis.is_asked

    def basis_is_in_doubt(self) -> str | bool:
        if self.basis is None or self.basis.is_certain:
            return False
        return self.basis.remarks in self.reason or self.basis.remarks

    def changes_catalogers_field(self) -> bool:
        return self.action is Action.REPLACE_FIELD

    def nothing_against_it(self) -> bool:
        return True


AnyCandidate = TypeVar("AnyCandidate", bound=Candidate, covariant=True)


class Judgment(Generic[AnyCandidate]):
    __slots__ = ("candidate", "is_asked", "is_certain", "is_kept", "remarks", "verdict")

    def __init__(self, candidate: AnyCandidate, verdict: Verdict, has_doubts: bool, remarks: str) -> None:
        self.candidate, self.verdict = candidate, verdict
        self.remarks = remarks  # what the rule and the doubts add to the candidate's reason
        self.is_kept = verdict is not DROP
        self.is_asked = verdict is ASK
        self.is_certain = verdict is ACCEPT and not has_doubts

    @property
    def reason(self) -> str:
        return f"{self.candidate.reason} {self.remarks}".strip()

    @property
    def level(self) -> Level:
        """Return the level. No other code chooses one, and a doubt can only turn certain into check."""
        if self.is_certain:
            return Level.CERTAIN
        return Level.REVIEW if self.is_asked else Level.CHECK

    def proposal(self, record: MusicRecord) -> Proposal:
        candidate = self.candidate
        return Proposal(
            job=Job.MUSIC,
            rule=candidate.stored_name,
            level=self.level,
            reason=self.reason,
            action=candidate.action,
            field=candidate.field_index,
            tag=candidate.field.tag,
            before=record.line(candidate.field_index),
            after="" if candidate.action in _WRITE_NO_FIELD else candidate.field.line,
            alternatives=candidate.alternatives,
            derived_from=candidate.derived_from,
        )
