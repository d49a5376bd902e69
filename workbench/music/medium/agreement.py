"""Two witnesses word a medium differently. These functions tell whether they agree, and take the best of both."""

from collections.abc import Sequence
from enum import Enum, auto
from functools import lru_cache

from workbench.music.medium.families import Families
from workbench.music.medium.instruments import ANY_INSTRUMENTS, GROUPS, SUNG, Kind
from workbench.music.medium.statement import MediumPart, MediumParts, Statement
from workbench.music.thresholds import MIN_ENSEMBLE_MEMBERS

# Any other ensemble is an orchestra or a band, or like one.
_OF_ANY_SIZE = {
    *(ANY_INSTRUMENTS, "jazz combo", "bowed string ensemble", "plucked instrument ensemble", "percussion ensemble"),
    *("wind ensemble", "woodwind ensemble", "brass ensemble"),
}


class Agreement(Enum):
    SAME = auto()  # Both may describe the same performers.
    FEWER = auto()  # The first statement leaves out some performers of the second.
    MORE = auto()  # The second leaves out some of the first.
    OTHER = auto()


@lru_cache(maxsize=8192)
def compare(statement: Statement, other: Statement, families: Families) -> Agreement:
    """Compare the recognized performers. An ensemble is the same as a list of those who may be its members."""
    if statement.parts == other.parts:
        return Agreement.SAME
    unmatched = _unmatched(statement, other, families), _unmatched(other, statement, families)
    ours, theirs = _without_members(statement, other, *unmatched, families)
    theirs, ours = _without_members(other, statement, theirs, ours, families)
    if ours:
        return Agreement.OTHER if theirs else Agreement.MORE
    if theirs:
        return Agreement.FEWER
    if (ours, theirs) == unmatched and statement.has_ensemble == other.has_ensemble:
        return _compare_counts(statement, other)
    # The members of an ensemble cannot be told from its soloists, but singers can.
    singers = [Statement(tuple(part for part in each.parts if part.is_sung)) for each in (statement, other)]
    return Agreement.SAME if any(each.has_ensemble for each in singers) else _compare_counts(*singers)


def lists_members(statement: Statement, other: Statement, families: Families) -> bool:
    """Tell whether the statement names one by one the players of an orchestra or band that the other names."""
    if statement.has_ensemble or not other.has_ensemble:
        return False
    is_large = any(
        part.instrument.kind is Kind.ENSEMBLE and part.instrument.term not in _OF_ANY_SIZE for part in other.parts
    )
    return is_large and compare(statement, other, families) is Agreement.SAME


@lru_cache(maxsize=4096)
def with_soloists_of(statement: Statement, other: Statement, families: Families) -> Statement:
    """Add the solo voices that the other statement has beside the same chorus, since LCSH never names them."""
    if not all(any(part.instrument.kind is Kind.CHORUS for part in each.parts) for each in (statement, other)):
        return statement
    voices = tuple(part for part in _unmatched(other, statement, families) if "voice" in _lineage(part, families))
    return statement._replace(featured=voices + statement.featured).with_soloists() if voices else statement


@lru_cache(maxsize=4096)
def with_exact_terms(statement: Statement, other: Statement, families: Families) -> Statement:
    """Put in the other statement's terms wherever they say the same more exactly."""
    return statement.with_each_part(lambda part: _exact_parts(part, statement, other, families))


@lru_cache(maxsize=4096)
def with_members(statement: Statement, other: Statement, families: Families) -> Statement:
    """Put the other statement's players in place of an instrumental ensemble, if it names them all."""
    terms = list(statement.terms)
    if ANY_INSTRUMENTS not in terms or other.partial or not other.recognized:
        return statement
    terms.remove(ANY_INSTRUMENTS)
    players = tuple(part for part in other.parts if not families.has_related(part.instrument.term, terms))
    is_vague = any(part.is_sung or part.instrument.term.endswith(("instrument", ANY_INSTRUMENTS)) for part in players)
    if is_vague or not players or len(players) + len(terms) != len(other.parts):
        return statement
    return statement.with_each_part(lambda part: players if part.instrument.term == ANY_INSTRUMENTS else (part,))


def _exact_parts(part: MediumPart, statement: Statement, other: Statement, families: Families) -> MediumParts:
    """Return those of the other statement's parts that are the performers of this one, or else the part itself."""
    term, fellows = part.instrument.term, [fellow.instrument.term for fellow in statement.parts if fellow != part]
    named = tuple(
        each
        for each in other.parts
        if each.instrument.term not in fellows
        and each.recognized
        and (each.instrument.term == term or families.is_more_exact(each.instrument.term, term))
    )
    # A choice of voices or instruments is no more exact than the term that covers them all.
    if not named or term == ANY_INSTRUMENTS or any(each.other_instruments for each in named):
        return (part,)
    if len(named) == 1 and (part.number is None or named[0].number in (None, part.number)):
        return (part._replace(instrument=named[0].instrument),)
    return named if part.number == _head_count(named) and all(each.number for each in named) else (part,)


def _lineage(part: MediumPart, families: Families) -> tuple[str, ...]:
    return families.lineage(part.instrument.term)


def _unmatched(statement: Statement, other: Statement, families: Families) -> list[MediumPart]:
    """Return the performers for whom the other statement has no term."""
    terms = [term for part in other.parts if part.recognized for term in part.terms]
    return [
        part
        for part in statement.parts
        if part.recognized
        and not any(families.may_be_same(ours, theirs) for ours in part.terms for theirs in terms)
        # An ensemble has its continuo, whether or not that is named.
        and not (part.instrument.term == "continuo" and other.has_ensemble)
    ]


def _without_members(
    statement: Statement, other: Statement, ours: list[MediumPart], theirs: list[MediumPart], families: Families
) -> tuple[list[MediumPart], list[MediumPart]]:
    """Take each of the statement's groups, and the other's list of its members, out of the unmatched performers."""
    for group in (part for part in statement.parts if part.instrument.kind in GROUPS):
        is_sung = group.instrument.kind in SUNG
        members = [part for part in theirs if ("voice" in _lineage(part, families) or part.is_sung) == is_sung]
        if group in ours:
            members = [part for part in members if part.instrument.kind not in GROUPS]
            is_listed = _may_be_all_members(group, members, families)
        else:
            # Beside the same group, the others are soloists. Beside `strings`, they are the rest of the orchestra.
            is_listed = not is_sung and not any(_is_same_group(group, part, families) for part in other.parts)
        if is_listed:
            ours, theirs = [part for part in ours if part != group], [part for part in theirs if part not in members]
    return ours, theirs


def _is_same_group(group: MediumPart, other: MediumPart, families: Families) -> bool:
    """Tell whether the other part is the group itself, or more of one, and not only a section of it."""
    term = group.instrument.term
    if term == ANY_INSTRUMENTS:
        return other.instrument.term == term
    return families.has_related(term, other.terms) or (
        term != "orchestra" and families.may_be_same(term, other.terms[0])
    )


def _may_be_all_members(group: MediumPart, members: Sequence[MediumPart], families: Families) -> bool:
    term = group.instrument.term
    if _head_count(members) < (2 if group.is_sung or term in _OF_ANY_SIZE else MIN_ENSEMBLE_MEMBERS):
        return False
    if group.is_sung or term in (ANY_INSTRUMENTS, "jazz combo"):
        return True
    # Every orchestra has bowed strings, and no band has violins.
    if families.may_be_same(term, "orchestra"):
        return any("bowed string instrument" in _lineage(part, families) for part in members)
    return all(part.instrument.term != "violin" for part in members) or "violin" in term


def _head_count(parts: Sequence[MediumPart]) -> int:
    """Return the least number of performers. A term with no count is usually a plural."""
    return sum(part.number or 2 for part in parts)


def _compare_counts(statement: Statement, other: Statement) -> Agreement:
    """Compare two statements that have the same instruments, by how many play them."""
    ours, theirs = statement.performers, other.performers
    if not (ours and theirs and statement.recognized and other.recognized):
        return Agreement.SAME
    if ours != theirs:
        return Agreement.FEWER if ours < theirs else Agreement.MORE
    counts = {part.instrument.term: part.number for part in other.parts}
    has_same_terms = len(counts) == len(other.parts) and counts.keys() == {part.terms[0] for part in statement.parts}
    differs = has_same_terms and any(counts[part.instrument.term] != part.number for part in statement.parts)
    return Agreement.OTHER if differs else Agreement.SAME
