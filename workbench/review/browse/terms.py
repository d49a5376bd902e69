"""The fields that the music rules derive, gathered across the batch by term, by whole field or by rule."""

import json
import unicodedata
from collections import Counter
from collections.abc import Iterable
from enum import StrEnum
from functools import lru_cache
from typing import Any, NamedTuple

from workbench.fieldline import for_reading
from workbench.music.house_rules.applying import terms_in
from workbench.music.naco import naco
from workbench.proposal import Choice, Job
from workbench.review.browse.filters import NEW_FIELD, SOURCE, Filter
from workbench.review.project.history import Target
from workbench.review.project.indexing import folded
from workbench.review.project.store import Project
from workbench.review.status import ItemState


class ListBy(StrEnum):
    TERM = "Terms"
    FIELD = "Whole fields"
    RULE = "Rules"


class Fate(StrEnum):
    """What becomes of a term in one record."""

    OPEN = "open"
    TO_CHECK = "to check"
    APPLIED = "applied"
    ACCEPTED = "accepted"
    REJECTED = "rejected"
    CHANGED = "changed"
    TYPED = "put in"  # by the reviewer, in the place of another
    DORMANT = "withdrawn"  # it comes back if the field that it follows from is accepted


UNDECIDED = (Fate.OPEN, Fate.TO_CHECK, Fate.APPLIED, Fate.DORMANT)
_BY_STATE = dict(
    zip((ItemState.OPEN, ItemState.TO_CHECK, ItemState.APPLIED, ItemState.WITHDRAWN), UNDECIDED, strict=True)
)


class Gathering(NamedTuple):
    """One row of the Terms view."""

    by: ListBy
    tag: str
    text: str  # a term, a field after its tag, or a rule
    lines: frozenset[str]  # the fields that belong to it, derived or typed; none for a rule
    fates: Counter[Fate]
    became: Counter[str]  # what it was changed to
    searched: str = ""  # its tag and text, as a search compares them

    @property
    def name(self) -> str:
        return f"the rule “{self.text}”" if self.by is ListBy.RULE else f"{self.tag} {self.text}"

    @property
    def filter(self) -> Filter:
        if self.by is ListBy.RULE:
            return Filter(job=Job.MUSIC, rule=self.text, term=self.name)
        return Filter(term=self.name, lines=json.dumps(sorted(self.lines)))

    @property
    def is_term(self) -> bool:
        """Among the terms, a field that has none, as a 046, is listed whole."""
        return self.by is ListBy.TERM and any(map(terms_in, self.lines))

    def is_in(self, line: str) -> bool:
        return line in self.lines


class Use(NamedTuple):
    """One field of a gathering, in one record."""

    target: Target
    derived: str
    typed: str
    fate: Fate
    aside: bool

    @property
    def line(self) -> str:
        """The form of it that holds the term."""
        return self.typed if self.typed and self.fate is not Fate.CHANGED else self.derived


class Source(NamedTuple):
    heading: str
    fates: Counter[Fate]


class Holder(NamedTuple):
    """A record that has a gathering's field."""

    target: Target
    title: str
    control_number: str
    fate: Fate


def gatherings_of(project: Project, by: ListBy) -> list[Gathering]:
    """The largest first."""
    rows = project.query(
        f"SELECT rule, derived, typed, choice, state, count(*) FROM items WHERE {NEW_FIELD} GROUP BY 1, 2, 3, 4, 5"
        " ORDER BY typed != '', 6 DESC"
    )
    found: dict[tuple[str, str], Gathering] = {}
    lines: dict[tuple[str, str], set[str]] = {}
    for rule, derived, typed, choice, state, count in rows:
        if by is ListBy.RULE:
            was, now = {(derived[:3], rule): rule}, {}
        else:
            was, now = _names(derived, by), _names(typed, by)
            for line, names in ((derived, was), (typed, now)):
                for name in names:
                    lines.setdefault(name, set()).add(line)
        for name, text in (now | was).items():
            own = found.setdefault(name, Gathering(by, name[0], text, frozenset(), Counter(), Counter()))
            fate = _fate(name in was, name in now, choice, state)
            own.fates[fate] += count
            if fate is Fate.CHANGED:
                own.became.update({text: count for other, text in now.items() if other not in was})
    whole = [
        own._replace(lines=frozenset(lines.get(name, ())), searched=folded(f"{own.tag} {own.text}"))
        for name, own in found.items()
    ]
    return sorted(whole, key=lambda own: (-own.fates.total(), own.tag, own.text))


def gathering_for(gatherings: Iterable[Gathering], rule: str, line: str, last: Gathering | None) -> Gathering | None:
    """The one that a derived field is listed under. Of a 382's several terms: the one last chosen, or the first."""
    fitting = [own for own in gatherings if own.is_in(line) or (own.by is ListBy.RULE and own.text == rule)]
    return min(fitting, key=lambda own: (own is not last, line.find(own.text)), default=None)


def uses_of(project: Project, gathering: Gathering, heading: str = "") -> list[Use]:
    """In record order. With a heading, only those derived from it."""
    rows = _select(project, gathering, heading, "record, key, aside", "ORDER BY record, number")
    return [
        Use(Target(record, key), derived, typed, fate, bool(aside)) for fate, derived, typed, record, key, aside in rows
    ]


def sources_of(project: Project, gathering: Gathering) -> list[Source]:
    """The most fruitful first."""
    fates: dict[str, Counter[Fate]] = {}
    for fate, _, _, heading, count in _select(project, gathering, "", f"{SOURCE}, count(*)", "GROUP BY 1, 2, 3, 4, 5"):
        fates.setdefault(heading, Counter())[fate] += count
    return sorted(map(Source._make, fates.items()), key=lambda source: (-source.fates.total(), source.heading))


def holders_of(project: Project, gathering: Gathering, heading: str, most: int) -> list[Holder]:
    of_record = "(SELECT {} FROM records WHERE id = record)"
    columns = f"record, key, {of_record.format('title')}, {of_record.format('control_number')}"
    rows = _select(project, gathering, heading, columns, f"ORDER BY record LIMIT {most:d}")
    return [Holder(Target(record, key), title, number, fate) for fate, _, _, record, key, title, number in rows]


def _select(project: Project, gathering: Gathering, heading: str, columns: str, ending: str) -> list[Any]:
    """For each row: its fate, its derived and typed fields, and the columns."""
    wanted = gathering.filter._replace(source=heading)
    sql = f"SELECT choice, state, derived, typed, {columns} FROM items WHERE {NEW_FIELD} AND {wanted.items} {ending}"
    by_rule = gathering.by is ListBy.RULE
    return [
        (_fate(by_rule or gathering.is_in(derived), gathering.is_in(typed), choice, state), derived, typed, *rest)
        for choice, state, derived, typed, *rest in project.query(sql, wanted.values)
    ]


def _fate(is_derived: bool, is_typed: bool, choice: str, state: str) -> Fate:
    if not choice or (choice, state) == (Choice.ACCEPT, ItemState.WITHDRAWN):
        return _BY_STATE[ItemState(state)]
    if choice == Choice.KEEP:
        return Fate.REJECTED
    if not is_derived:
        return Fate.TYPED
    return Fate.ACCEPTED if choice == Choice.ACCEPT or is_typed else Fate.CHANGED


@lru_cache(maxsize=8192)
def _names(line: str, by: ListBy) -> dict[tuple[str, str], str]:
    """What a field is listed under, by tag and comparison form."""
    if not line:
        return {}
    tag, line = line[:3], unicodedata.normalize("NFC", line)
    if by is ListBy.TERM and (terms := terms_in(line)):
        return {(tag, naco(term)): term.removesuffix(".") for term in terms}
    return {(tag, line): for_reading(line)[4:].removeprefix("## ")}
