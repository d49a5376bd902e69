"""These values are what rules propose and what people decide. Source records never change."""

from enum import StrEnum
from typing import NamedTuple


class Job(StrEnum):
    """The jobs are listed in the order in which they run. Each but MANUAL has a row in review/run/jobs.py."""

    PINYIN = "pinyin"
    MUSIC = "music"
    CJK = "cjk"
    MANUAL = "manual"  # a reviewer's corrections, which are made before the rules run


MANUAL_KEY_PREFIX = f"{Job.MANUAL}:"  # begins the key of every proposal that no rule made


class Level(StrEnum):
    CERTAIN = "certain"  # applied
    CHECK = "check"  # applied, and listed for a look
    REVIEW = "review"  # not applied until a person decides


class Action(StrEnum):
    """An action says what a proposal does, and so what its `before` and `after` hold."""

    REPLACE_TEXT = "text"  # the whole subfield; a control field's data when `subfield` is None
    SET_INDICATORS = "indicators"  # two characters
    REMOVE_SUBFIELD = "remove-subfield"  # its closing punctuation passes to the subfield before it
    ADD_FIELD = "add"  # field lines; `field` and `before` are the field it was derived from, if any
    REPLACE_FIELD = "replace"  # field lines
    REMOVE_FIELD = "remove"  # `before` is a field line
    NOTICE = "notice"  # changes nothing


# An export reads these for every item, and before Python 3.12 an enum is slow to give its members.
_MANUAL, _REVIEW, _ADD_FIELD, _NOTICE = Job.MANUAL, Level.REVIEW, Action.ADD_FIELD, Action.NOTICE


class EvidenceKind(StrEnum):
    """These are what a reference record can have in common with a subfield, the strongest first."""

    SAME_BOOK = "same book"
    SAME_PERSON = "same person"  # the dates agree
    HEADING = "heading"  # a body, a publisher, a series or a uniform title
    NAMESAKE = "namesake"  # no dates show whether it is the same person


class Evidence(NamedTuple):
    """A piece of evidence is one thing that the reference files have for a subfield. Projects store it by position."""

    kind: EvidenceKind
    text: str  # the pinyin, as the reference has it
    characters: str = ""
    dates: str = ""  # a person's
    titles: tuple[str, ...] = ()  # some that it goes with
    notes: tuple[str, ...] = ()  # an authority record's 670s
    number: str = ""  # what the same book is known by, or an authority record's LCCN
    records: int = 1  # how many have it


class Proposal(NamedTuple):
    """A proposal is one change to one record. A job makes at most one for any subfield's text."""

    job: Job
    rule: str  # a short, stable name to filter by: "MXTXT mixed"
    level: Level
    reason: str  # a sentence in a cataloger's words
    action: Action
    field: int | None = None  # index into the record's fields; review/corrections.py numbers added ones
    subfield: int | None = None  # index into that field's subfields
    tag: str = ""  # of the field changed or added
    code: str = ""
    before: str = ""
    after: str = ""  # the best suggestion; equal to `before` when that is to leave the text alone
    partial: str | None = None  # review level: the text with only its safe parts converted, applied meanwhile
    alternatives: tuple[str, ...] = ()  # other values for `after`, best first
    notes: tuple[str, ...] = ()  # 987 $f codes, without the tag: "MXT", "G2"
    derived_from: tuple[str, ...] = ()  # keys of proposals; withdrawn when none of them is applied
    needs: tuple[str, ...] = ()  # keys of proposals; withdrawn unless all are applied as proposed
    pairs: bool = False  # `after` romanizes `field`, which becomes its 880; applying it also writes each $6 and the 066
    rank: float | None = None  # of a field that a correction adds or moves: 4.5 is between the source's fields 4 and 5
    from_format_1: bool = False  # read from a project of format 1, and applied as that format's release did
    is_from_house_rule: bool = False  # a house rule made or changed it
    anchor: str = ""  # in a project, names the field and subfield by their content; see review/versions/
    likelihoods: tuple[float, ...] = ()  # the chance that `after` is right, and then each of `alternatives`
    evidence: tuple[Evidence, ...] = ()  # the strongest first

    @property
    def likelihood(self) -> float | None:
        """Return the chance that `after` is right, or None if the rule that proposed it weighs no readings."""
        return self.likelihoods[0] if self.likelihoods else None

    @property
    def adds_script(self) -> bool:
        """Return whether `after` is a new 880 for `field`. Applying it also writes that field's $6, and the 066."""
        return self.action is _ADD_FIELD and self.job is Job.PINYIN

    @property
    def is_correction(self) -> bool:
        return self.job is _MANUAL and self.action is not _NOTICE

    @property
    def is_addition(self) -> bool:
        """Return whether a reviewer's correction adds a field."""
        return self.action is Action.ADD_FIELD and self.job is Job.MANUAL

    @property
    def is_derived(self) -> bool:
        """Return whether a rule proposes a new field."""
        return self.action is Action.ADD_FIELD and self.job is not Job.MANUAL

    @property
    def where(self) -> str:
        """Return the tag and code as a cataloger says them, such as `245 $a`."""
        return f"{self.tag} ${self.code}" if self.code else self.tag

    @property
    def key(self) -> str:
        """Return the name of this proposal within its record.

        With an anchor, the name holds however the record is edited around the text. The rules give no anchors, and
        until a proposal has one it is named by its indexes.
        """
        if self.job is Job.MANUAL and self.action not in (Action.REPLACE_TEXT, Action.NOTICE):
            # A field has one correction, be it added, changed or deleted.
            return f"{self.job}:field:{self.anchor or self.field}"
        if self.anchor:
            key = f"{self.job}:{self.action}:{self.anchor}"
            return f"{key}:{self.rule}" if self.action is Action.NOTICE else key
        key = f"{self.job}:{self.action}:{self.field}:{self.subfield}"
        # One field can give rise to several new fields, and one subfield to several notices.
        if self.action is Action.ADD_FIELD:
            return f"{key}:{self.after}"
        return f"{key}:{self.rule}:{self.before}" if self.action is Action.NOTICE else key


class Outcome(NamedTuple):
    """An outcome is what one job made of one record."""

    job: Job
    selected: bool
    why: str  # why the record was or was not selected, as a sentence
    proposals: tuple[Proposal, ...] = ()  # their keys are distinct


class Choice(StrEnum):
    ACCEPT = "accept"
    PICK = "pick"  # another of the offers, or other readings of its syllables
    OVERRIDE = "override"  # the reviewer's own text
    KEEP = "keep"  # keep the original; for a derived field, reject it


class Decision(NamedTuple):
    choice: Choice
    text: str = ""  # the value for `after` of a pick or an override

    @property
    def gives_text(self) -> bool:
        """Return whether its text takes the place of the suggestion."""
        return self.choice in (Choice.PICK, Choice.OVERRIDE)


class Item(NamedTuple):
    """An item is a proposal as it stands after the decisions on its record."""

    proposal: Proposal
    decision: Decision | None = None
    withdrawn: bool = False

    @property
    def is_open(self) -> bool:
        """Return whether the item still waits for a person."""
        return self.decision is None and self.proposal.level is _REVIEW and not self.withdrawn

    @property
    def result(self) -> str | None:
        """Return the value of `after` that an export applies, or None when it applies nothing."""
        proposal, decision, withdrawn = self
        if withdrawn or proposal.action is _NOTICE:
            return None
        if decision is None:
            return proposal.partial if proposal.level is _REVIEW else proposal.after
        if decision.choice is Choice.KEEP:
            return None
        return decision.text if decision.gives_text else proposal.after

    @property
    def shown(self) -> str | None:
        """Return the text that a reviewer sees: an open item's suggestion, or otherwise what an export applies."""
        return self.proposal.after if self.is_open else self.result

    @property
    def changes_record(self) -> bool:
        """Return whether the item makes the exported record differ from its source."""
        proposal, result = self.proposal, self.result
        return result is not None and (
            result != proposal.before
            or proposal.rank is not None
            or proposal.action in (Action.ADD_FIELD, Action.REMOVE_FIELD, Action.REMOVE_SUBFIELD)
        )
