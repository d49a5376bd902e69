"""These steps mark each medium that the rest of the record speaks against."""

import re

from workbench.music.medium.agreement import Agreement, lists_members
from workbench.music.medium.instruments import GROUPS, UNNUMBERED, Kind
from workbench.music.medium.statement import CODED, IMPLIED, INSTRUCTION, NOTED, OWN, TITLED, Medium, MediumPart
from workbench.music.medium.witnesses import MediumWitnesses

_SEPARATE_PARTS = re.compile(r"(?:\+|\band|^\d+) [\d\[\] ]*(?:parts?|pts?)\b")


def mark_contradicted_media(media: list[Medium], witnesses: MediumWitnesses) -> list[Medium]:
    """A medium is certain only if no title, note, code or 382 that speaks of the same work names another."""
    if not witnesses.statements:
        return media
    return [medium if medium.is_in_question else _against_statements(medium, witnesses) for medium in media]


def mark_uncredited_performers(media: list[Medium], witnesses: MediumWitnesses) -> list[Medium]:
    """Credits that account for everyone on a recording must have each performer of each of its works."""
    if not witnesses.record.is_recording:
        return media
    return [
        _as_uncredited(medium, witnesses) if not medium.is_in_question and _is_unheard(medium, witnesses) else medium
        for medium in media
    ]


def mark_omitted_performers(media: list[Medium], witnesses: MediumWitnesses) -> list[Medium]:
    """The only complete medium of a recording should account for all who are credited."""
    if not witnesses.record.is_recording or len(media) != 1 or media[0].statement.partial:
        return media
    [medium] = media
    if not medium.statement.has_ensemble:
        is_whole = "s" in medium.field and not (medium.origin == TITLED and witnesses.has_several_works)
        return [medium._replace(omits_performers=True)] if is_whole and witnesses.has_other_players(media) else media
    # Any player may be a member of an ensemble, but no singer is. LCSH never names the soloists beside a chorus.
    terms = medium.statement.terms
    if not any(
        part.is_sung and not witnesses.is_among(part.instrument.term, terms) for part in witnesses.credits.parts
    ):
        return media
    if any(part.instrument.kind is Kind.CHORUS for part in medium.statement.parts):
        return [medium.as_partial(f"The {witnesses.credits.tag} names other singers too.")]
    return media if witnesses.has_several_works else [medium._replace(omits_performers=True)]


def mark_solos_with_parts(media: list[Medium], witnesses: MediumWitnesses) -> list[Medium]:
    """Music for one performer has no separate parts."""
    if not witnesses.record.is_notated or any(each.is_in_question or not each.statement.is_solo for each in media):
        return media
    extents = [text for _, field in witnesses.record.fields_with("300") for text in field.get_subfields("a", "e")]
    has_parts = any(map(_SEPARATE_PARTS.search, extents))
    return [medium._replace(doubted_by="300") for medium in media] if has_parts else media


def _against_statements(medium: Medium, witnesses: MediumWitnesses) -> Medium:
    others = witnesses.statements_about(medium)
    if not others or medium.origin == INSTRUCTION:
        return medium
    consistent = [other for other in others if _is_consistent(medium, other, witnesses)]
    if len(consistent) == len(others):
        return medium
    agreeing = set(map(witnesses.tag_of, consistent))
    # One kind of witness may give several versions of a work, of which the medium need be only one.
    rivals = [
        other for other in others if witnesses.tag_of(other) not in agreeing and _covers_item(other, medium, witnesses)
    ]
    if not rivals:
        return medium
    rival = rivals[0]
    tag = witnesses.tag_of(rival)
    # Codes and preferred titles are wrong as often as headings are, and an arrangement may quote its original.
    is_trusted = rival.origin == OWN or (rival.origin == NOTED and not medium.is_arranged)
    # A clause with words that we do not know may have been misread, but hardly its ensemble.
    is_strong = is_trusted and (rival.statement.recognized or rival.statement.has_ensemble)
    is_confirmed = any(
        witnesses.compare(medium, other) is Agreement.SAME and not other.may_omit_performers for other in consistent
    )
    # Of several works, one may be an exception to what a title or note says of all. But a cataloger who gave the item
    # its 382s would have given that work one too.
    own = [other for other in others if other.origin == OWN]
    may_be_exception = witnesses.has_several_works and (not own or any(other in consistent for other in own))
    if not is_strong or is_confirmed or may_be_exception:
        return medium._replace(doubted_by=tag)
    return medium._replace(contradicted_by=tag)


def _is_consistent(medium: Medium, other: Medium, witnesses: MediumWitnesses) -> bool:
    """Tell whether both can be true of one work. A statement that is partial may leave performers out."""
    agreement = witnesses.compare(medium, other)
    may_omit = other.may_omit_performers or other.statement.partial or not other.statement.recognized
    if agreement is Agreement.SAME:
        # "For orchestra and soloist" does not say who that is, but an ensemble alone is not all.
        has_soloist = any("soloist" in term for term in other.statement.terms)
        lacks_soloist = has_soloist and medium.statement.performers == 0 and not medium.statement.partial
        return not lacks_soloist and not lists_members(medium.statement, other.statement, witnesses.families)
    if agreement is Agreement.OTHER:
        # The instruments of a list that is not whole may be some of an ensemble's.
        may_be_members = medium.statement.has_ensemble and not other.statement.has_ensemble
        is_whole = other.statement.recognized and not other.statement.partial
        return (medium.statement.partial and may_omit) or (may_be_members and not is_whole)
    return medium.statement.partial if agreement is Agreement.FEWER else may_omit


def _covers_item(other: Medium, medium: Medium, witnesses: MediumWitnesses) -> bool:
    """Tell whether the other statement is for all the music of the item, and so for this medium's."""
    if other.is_of_one_work and not (other.materials and medium.materials):
        return False
    # The title of an arrangement or a reduction may name the medium of the original.
    if (medium.is_arranged or medium.is_reduction) and witnesses.tag_of(other) in ("130", "240", "245"):
        return False
    if other.origin in (CODED, TITLED, OWN) or medium.origin in (TITLED, IMPLIED):
        return not witnesses.has_several_works
    return True


def _as_uncredited(medium: Medium, witnesses: MediumWitnesses) -> Medium:
    """Credits for only one of a heading's performers may just have left out the accompanist."""
    credits = witnesses.credits
    is_soloist_alone = credits.player_count == 1 and not witnesses.has_other_players([medium])
    return medium._replace(doubted_by=credits.tag) if is_soloist_alone else medium._replace(contradicted_by=credits.tag)


def _is_unheard(medium: Medium, witnesses: MediumWitnesses) -> bool:
    """Credits that are not complete still outweigh a $m, which an arrangement may keep, and a code that they lack."""
    parts, credited = medium.statement.parts, witnesses.credits.terms
    if credited and medium.origin in (TITLED, CODED) and not medium.is_confirmed:
        players = [part for part in parts if not part.is_sung and part.instrument.kind not in UNNUMBERED]
        heard = [witnesses.is_among(part.instrument.term, credited) for part in players]
        if medium.origin == TITLED and not all(heard):
            return True
        if heard and not any(heard) and not medium.statement.has_ensemble:
            return True
    return any(_is_uncredited(part, witnesses) for part in parts)


def _is_uncredited(part: MediumPart, witnesses: MediumWitnesses) -> bool:
    credits, instrument = witnesses.credits, part.instrument
    if not credits.is_complete or instrument.kind in UNNUMBERED:
        return False
    # Credits often name only the singers or only the players.
    if not any(played.is_sung == part.is_sung for played in credits.parts):
        return False
    if instrument.kind in GROUPS:
        return instrument.term == "orchestra" and not credits.has_conductor_or_group
    return not any(witnesses.is_among(term, credits.terms) for term in part.terms)
