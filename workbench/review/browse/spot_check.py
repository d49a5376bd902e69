"""A spot check estimates the error rate of the changes that are applied unattended, from a random sample of them."""

import random
from collections import Counter
from collections.abc import Sequence
from datetime import date
from enum import StrEnum
from math import sqrt
from statistics import NormalDist
from typing import NamedTuple

from workbench.errors import WorkbenchError
from workbench.fieldline import for_display
from workbench.proposal import Choice, Job, Level
from workbench.review.browse.filters import SAMPLED, SPOT_CHECK_FACT, UNCHECKED, Filter
from workbench.review.browse.queue import short_description
from workbench.review.entry import Origin, SignedDecision, title_of
from workbench.review.project.record_rows import read_state
from workbench.review.project.records import entry_of, has_record
from workbench.review.project.serialization import CorruptDataError
from workbench.review.project.store import Project
from workbench.review.status import ItemState

LARGEST_SAMPLE = 2000
CONFIDENCE = 0.95
_Z = NormalDist().inv_cdf((1 + CONFIDENCE) / 2)
_ACCEPTED_UNSEEN = f"""level = '{Level.REVIEW}' AND state = '{ItemState.DECIDED}' AND EXISTS (SELECT 1 FROM decisions
    WHERE decisions.record = items.record AND decisions.key = items.key
    AND json_extract(body, '$[{SignedDecision._fields.index("origin")}]') = '{Origin.LIKELIHOOD}')"""
UNATTENDED = f"(changes AND state IN ('{ItemState.APPLIED}', '{ItemState.TO_CHECK}') OR {_ACCEPTED_UNSEEN})"


class SampledChange(NamedTuple):
    record: int
    key: str
    rule: str


class Scope(NamedTuple):
    """A scope is the kind of change that a sample is drawn from. An empty member allows any."""

    job: str = ""
    level: str = ""
    tag: str = ""
    rule: str = ""

    @property
    def filter(self) -> Filter:
        return Filter(job=self.job, level=self.level, tag=self.tag, rule=self.rule)

    def includes(self, kind: "Scope") -> bool:
        return all(wanted in ("", value) for wanted, value in zip(self, kind, strict=True))


class Draw(NamedTuple):
    """A draw is a spot check as the project stores it. The filters read `sample`, `after_step` and `merged` in SQL."""

    date: str
    job: str  # with `level`, `tag` and `rule`, its scope
    level: str
    changes: dict[str, int]  # how many there were to draw from, by rule
    after_step: int  # the last step of the history before it
    sample: list[SampledChange]
    # The reserve is drawn with the sample, so that an enlarged sample is as fair, whatever has been decided since.
    reserve: list[SampledChange]
    merged: Sequence[Sequence[object]] = ()  # the record and key of each change that was checked in a part
    tag: str = ""
    rule: str = ""

    @property
    def scope(self) -> Scope:
        return Scope(self.job, self.level, self.tag, self.rule)


class CheckResult(StrEnum):
    UNSEEN = "not yet checked"
    RIGHT = "right"
    WRONG = "wrong"
    GONE = "no longer proposed"


class Estimate(NamedTuple):
    """An estimate is the error rate that the sample shows for one rule, or for all the rules together."""

    rule: str  # empty for all of them
    changes: int
    sampled: int
    checked: int
    wrong: int

    @property
    def rate(self) -> float | None:
        return self.wrong / self.checked if self.checked else None

    @property
    def interval(self) -> tuple[float, float] | None:
        """Return Wilson's score interval, narrowed by the share of all the changes that was checked."""
        if (rate := self.rate) is None:
            return None
        if self.checked >= self.changes:
            return rate, rate
        spread = _Z**2 * (self.changes - self.checked) / (self.checked * (self.changes - 1))
        half = sqrt(spread * rate * (1 - rate) + spread**2 / 4)
        low, high = ((rate + spread / 2 + side * half) / (1 + spread) for side in (-1, 1))
        return low if self.wrong else 0.0, high if self.wrong < self.checked else 1.0

    @property
    def figures(self) -> dict[str, float | None]:
        """Return the counts and rates under the names that the reports give them."""
        shares = zip(("error_rate", "low", "high"), (self.rate, *(self.interval or (None, None))), strict=True)
        counts = dict(zip(self._fields[1:], self[1:], strict=True))
        return {**counts, **{name: share and round(share, 6) for name, share in shares}}

    @property
    def rate_text(self) -> str:
        return "" if self.rate is None else percent(self.rate)

    @property
    def interval_text(self) -> str:
        return " to ".join(map(percent, self.interval or ()))


class SpotCheck(NamedTuple):
    date: str
    scope: Scope
    whole: Estimate
    by_rule: list[Estimate]  # the most errors first
    unseen: int
    errors: list[SampledChange]
    spare: int  # by how many the sample can grow

    @property
    def gone(self) -> int:
        return self.whole.sampled - self.whole.checked - self.unseen

    @property
    def figures(self) -> dict[str, object]:
        by_rule = [{"rule": estimate.rule, **estimate.figures} for estimate in self.by_rule]
        drawn = {"drawn": self.date, **self.scope._asdict(), "complete": not self.unseen}
        return {**drawn, "confidence": CONFIDENCE, **self.whole.figures, "rules": by_rule}

    @property
    def population(self) -> str:
        job, level, tag, rule = self.scope
        words = [
            f"{self.whole.changes:,}",
            "" if level in ("", Level.REVIEW) else f"“{level}”",
            job,
            "change" if self.whole.changes == 1 else "changes",
            tag and f"to the {tag}",
        ]
        how = "accepted by likelihood" if level == Level.REVIEW else "applied unattended"
        return " ".join(filter(None, [*words, rule and f"by the rule “{rule}”", how]))

    @property
    def finding(self) -> str:
        whole = self.whole
        if not whole.checked:
            return f"None of the {whole.sampled:,} sampled changes has been checked yet."
        return (
            f"{'So far, ' * bool(self.unseen)}{whole.wrong:,} wrong in {whole.checked:,} checked: an error rate of "
            f"{whole.rate_text} ({CONFIDENCE:.0%} confidence interval {whole.interval_text})."
        )

    @property
    def explanation(self) -> str:
        whole = self.whole
        sentences = [f"{whole.sampled:,} were drawn at random on {self.date} from {self.population}."]
        if self.unseen:
            sentences.append(f"Still to check: {self.unseen:,}. Until they are, the figures are no fair estimate.")
        elif (interval := whole.interval) and whole.checked < whole.changes:
            low, high = (round(share * whole.changes) for share in interval)
            sentences.append(f"Of all those, between {max(low, whole.wrong):,} and {high:,} are likely to be wrong.")
        if self.gone:
            sentences.append(f"Left out, because the rules no longer propose them: {self.gone:,}.")
        return " ".join(sentences)


def percent(share: float) -> str:
    return f"{share:.2%}" if 0 < share < 0.01 else f"{share:.1%}"


def count_unattended(project: Project) -> dict[Scope, int]:
    """Count the changes that are applied unattended, by job, level, tag and rule."""
    rows = project.query(f"SELECT job, level, tag, rule, count(*) FROM items WHERE {UNATTENDED} GROUP BY 1, 2, 3, 4")
    return {Scope(*kind): count for *kind, count in rows}


def unattended_by_rule(project: Project, scope: Scope) -> dict[str, int]:
    wanted = scope.filter
    sql = f"SELECT rule, count(*) FROM items WHERE {UNATTENDED} AND {wanted.items} GROUP BY 1"
    return dict(project.query(sql, wanted.values))


def draw_sample(
    project: Project,
    size: int,
    job: str = "",
    level: str = "",
    tag: str = "",
    rule: str = "",
    *,
    seed: int | None = None,
) -> None:
    """Draw a sample in which every change has the same chance. It replaces any earlier one, whose decisions stay."""
    scope = Scope(job, level, tag, rule)
    wanted = scope.filter
    if not (rows := project.numbers(f"SELECT rowid FROM items WHERE {UNATTENDED} AND {wanted.items}", wanted.values)):
        raise WorkbenchError("No change of that kind is applied without review, so there is nothing to sample.")
    chosen = random.Random(seed).sample(rows, min(len(rows), LARGEST_SAMPLE))
    drawn = [
        SampledChange(*project.query("SELECT record, key, rule FROM items WHERE rowid = ?", [row])[0]) for row in chosen
    ]
    changes = unattended_by_rule(project, scope)
    step = project.query("SELECT coalesce(max(id), 0) FROM steps")[0][0]
    today = date.today().isoformat()
    write_draw(project, Draw(today, job, level, changes, step, drawn[:size], drawn[size:], tag=tag, rule=rule))


def enlarge_sample(project: Project, more: int) -> None:
    if draw := read_draw(project):
        write_draw(project, draw._replace(sample=draw.sample + draw.reserve[:more], reserve=draw.reserve[more:]))


def spot_check_of(project: Project) -> SpotCheck | None:
    """Return the results so far, or None if no sample has been drawn."""
    if (draw := read_draw(project)) is None:
        return None
    rows = project.query(f"SELECT record, key, {UNCHECKED}, choice, state FROM items WHERE {SAMPLED}")
    listed = {(record, key): _result_of_item(*columns) for record, key, *columns in rows}
    result_of = {drawn: listed.get(drawn[:2]) or _result_of_missing_item(project, drawn) for drawn in draw.sample}
    by_rule = [
        _estimate(rule, changes, [result for drawn, result in result_of.items() if drawn.rule == rule])
        for rule, changes in draw.changes.items()
    ]
    by_rule.sort(key=lambda estimate: (-estimate.wrong, -estimate.changes, estimate.rule))
    results = list(result_of.values())
    whole = _estimate("", sum(draw.changes.values()), results)
    errors = sorted(drawn for drawn, result in result_of.items() if result is CheckResult.WRONG)
    return SpotCheck(
        draw.date, draw.scope, whole, by_rule, results.count(CheckResult.UNSEEN), errors, len(draw.reserve)
    )


def count_unseen(project: Project) -> int:
    return int(project.query(f"SELECT count(*) FROM items WHERE {SAMPLED} AND {UNCHECKED}")[0][0])


def errors_of(project: Project, check: SpotCheck) -> list[tuple[str, ...]]:
    """Return, for each error found, its record, its rule, the change, and what the reviewer did about it."""
    described: list[tuple[str, ...]] = []
    for record, key, rule in check.errors:
        entry = entry_of(project, record)
        signed = next((signed for signed in entry.decisions if signed.proposal.key == key), None)
        proposal = signed.proposal if signed else next((p for p in entry.proposals if p.key == key), None)
        choice, text = signed.decision if signed else (Choice.ACCEPT, "")
        responses = {Choice.KEEP: "Rejected"} | dict.fromkeys(
            (Choice.PICK, Choice.OVERRIDE), f"Changed to {for_display(text)}"
        )
        location = " · ".join(filter(None, [f"{entry.position:,}", entry.control_number, title_of(entry.data)]))
        change = f"{proposal.where} {short_description(proposal)}" if proposal else ""
        described.append((location, rule, change, responses.get(choice, "Went with a change to what it came from")))
    return described


def _estimate(rule: str, changes: int, results: Sequence[CheckResult]) -> Estimate:
    counts = Counter(results)
    return Estimate(
        rule, changes, len(results), counts[CheckResult.RIGHT] + counts[CheckResult.WRONG], counts[CheckResult.WRONG]
    )


def _result_of_item(is_unchecked: bool, choice: str, state: str) -> CheckResult:
    """Return a sampled item's result. A change that was withdrawn with the one it came from was wrong too."""
    if is_unchecked:
        return CheckResult.UNSEEN
    if state == ItemState.OPEN:
        return CheckResult.GONE  # the rules, run again, ask about it
    return CheckResult.RIGHT if (choice, state) == (Choice.ACCEPT, ItemState.DECIDED) else CheckResult.WRONG


def _result_of_missing_item(project: Project, drawn: SampledChange) -> CheckResult:
    """Return the result of a change that is no longer proposed. An error that was since corrected still counts."""
    if not has_record(project, drawn.record):
        return CheckResult.GONE
    with project.read_access() as db:
        decisions = read_state(db, drawn.record).decisions
    if signed := decisions.get(drawn.key):
        return CheckResult.RIGHT if signed.decision.choice is Choice.ACCEPT else CheckResult.WRONG
    is_corrected = project.query("SELECT 1 FROM items WHERE record = ? AND job = ?", [drawn.record, str(Job.MANUAL)])
    return CheckResult.WRONG if is_corrected else CheckResult.GONE


def write_draw(project: Project, draw: Draw) -> None:
    project.set_fact(SPOT_CHECK_FACT, draw._asdict())


def read_draw(project: Project) -> Draw | None:
    if (stored := project.fact(SPOT_CHECK_FACT)) is None:
        return None
    with project.read_access():  # this turns the exception into an error that names the damaged project
        try:
            return Draw(
                **stored | {part: [SampledChange(*row) for row in stored[part]] for part in ("sample", "reserve")}
            )
        except (TypeError, LookupError) as error:
            raise CorruptDataError("its spot check cannot be read") from error
