"""Of the witnesses that agree on a medium, the most exact gives the terms."""

from workbench.music.medium.agreement import Agreement, compare, with_exact_terms, with_members, with_soloists_of
from workbench.music.medium.comparison import same_medium
from workbench.music.medium.families import Families
from workbench.music.medium.instruments import GROUPS
from workbench.music.medium.statement import Medium, MediumPart, Statement
from workbench.music.medium.witnesses import MediumWitnesses

VersionsByTag = dict[str, list[Statement]]  # A version is the medium as one witness has it.


def make_terms_exact(media: list[Medium], witnesses: MediumWitnesses) -> list[Medium]:
    """Give `Saxophone and piano music` the alto saxophone, or a song the tenor, that another witness names."""
    if not witnesses.statements and not witnesses.record.is_recording:
        return media
    return [exact for medium in media for exact in _exact_media(medium, media, witnesses) or [medium]]


def combined_statement(medium: Medium, other: Medium, witnesses: MediumWitnesses) -> Statement | None:
    """Return the medium with what the other witness adds to it, or None if they are not of the same work."""
    families = witnesses.families
    statement = with_soloists_of(medium.statement, other.statement, families)
    agreement = compare(statement, other.statement, families)
    if agreement is Agreement.MORE and other.may_omit_performers and not other.is_of_one_work:
        return with_exact_terms(statement, other.statement, families)
    if agreement is not Agreement.SAME:
        return None
    exact = with_exact_terms(statement, other.statement, families)
    listed = with_members(exact, other.statement, families)
    # A heading for an instrumental ensemble may cover several works, each for other instruments.
    return exact if listed == exact or other.is_of_one_work or witnesses.has_several_works else listed


def _exact_media(medium: Medium, media: list[Medium], witnesses: MediumWitnesses) -> list[Medium]:
    """Return the medium once for each exact version that it has in some work, or none if the witnesses disagree."""
    if medium.is_part or not (named := _versions_by_tag(medium, media, witnesses)):
        return []
    merged = {
        tag: [_merged(version, tag, named, witnesses.families) for version in versions]
        for tag, versions in named.items()
    }
    # Several versions are those of several works only if one kind of witness has them all.
    versions = max(merged.values(), key=lambda versions: len(set(map(_performers, versions))))
    if not {_performers(version) for others in merged.values() for version in others} <= set(
        map(_performers, versions)
    ):
        return []
    return [
        _as_exact(
            medium, version, sorted(tag for tag in merged if _performers(version) in map(_performers, merged[tag]))
        )
        for version in dict.fromkeys(versions)
    ]


def _versions_by_tag(medium: Medium, media: list[Medium], witnesses: MediumWitnesses) -> VersionsByTag:
    """Return what each kind of witness makes of the medium, leaving out the kinds that add nothing."""
    versions: VersionsByTag = {}
    for other in witnesses.statements_about(medium):
        # A witness that has a 382 to itself speaks of another work.
        is_taken = any(rival is not medium and same_medium(rival.field, other.field) for rival in media)
        version = None if is_taken else combined_statement(medium, other, witnesses)
        # The medium stays beside its exact versions only if this kind of witness also states it as it is.
        if version and (version != medium.statement or same_medium(other.field, medium.field)):
            versions.setdefault(witnesses.tag_of(other), []).append(version)
    if witnesses.record.is_recording and (credited := _as_credited(medium, witnesses)) != medium.statement:
        versions.setdefault(witnesses.credits.tag, []).append(credited)
    return {tag: named for tag, named in versions.items() if any(version != medium.statement for version in named)}


def _as_credited(medium: Medium, witnesses: MediumWitnesses) -> Statement:
    """Give each lone performer the voice or instrument that the credits have, if they have only one that fits."""
    families = witnesses.families
    exact: list[MediumPart] = []
    for part in medium.statement.parts:
        term = part.instrument.term
        if part.number == 1 and part.instrument.kind not in GROUPS and (witnesses.credits.is_complete or part.is_sung):
            fitting = [
                played
                for played in witnesses.credits.parts
                if families.may_be_same(term, played.instrument.term) or (part.is_sung and played.is_sung)
            ]
            exact += fitting if len(fitting) == 1 and fitting[0].instrument.kind not in GROUPS else ()
    return with_exact_terms(medium.statement, Statement(tuple(exact)), families) if exact else medium.statement


def _merged(version: Statement, tag: str, named: VersionsByTag, families: Families) -> Statement:
    """Add what each other kind of witness knows, as when the 048 has the voice and a note the size of saxophone."""
    for other_tag, others in named.items():
        agreeing = {
            other
            for other in others
            if compare(with_soloists_of(version, other, families), other, families) is Agreement.SAME
        }
        if other_tag != tag and len(agreeing) == 1:
            other = agreeing.pop()
            version = with_exact_terms(with_soloists_of(version, other, families), other, families)
            version = with_members(version, other, families)
    return version


def _performers(statement: Statement) -> frozenset[tuple[str, int | None]]:
    return frozenset((part.instrument.term, part.number) for part in statement.parts)


def _as_exact(medium: Medium, version: Statement, tags: list[str]) -> Medium:
    if version == medium.statement:
        return medium
    return medium._replace(
        statement=version,
        reason=f"{medium.reason} The exact terms are from the {' and the '.join(tags)}.",
        exact_tags=tuple(tags),
        alternatives=(medium.field.line,),
    )
