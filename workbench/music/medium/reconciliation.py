"""These steps reconcile a record's media with each other. Each takes them all, and returns them as they should be."""

import re
from collections.abc import Iterable
from itertools import permutations

from workbench.music.medium.agreement import Agreement
from workbench.music.medium.comparison import is_repeat, is_vaguer, performers_in, same_medium
from workbench.music.medium.instruments import GROUPS
from workbench.music.medium.statement import CODED, FORM_AND_MEDIUM, IMPLIED, NOTED, PHRASE, TITLED, Medium
from workbench.music.medium.witnesses import MediumWitnesses
from workbench.music.terms import VERNACULAR

_SUNG_WORDS = re.compile(r"\bsung in\b|\b(?:words|texts?) (?:by|from)\b|(?<!without) words[.;|]|\bvocal (?:text|solo)")
_OTHER_GROUP = re.compile(r"\b(?:band|brass|winds|duo|trio|quartet|quintet)\b")


def mark_featured_players(media: list[Medium], witnesses: MediumWitnesses) -> list[Medium]:
    """On a recording, `Sitar music`, or `Piano music` beside Jazz, may name only the leading player."""
    if not witnesses.record.is_recording or not any(medium.origin == PHRASE for medium in media):
        return media
    for stated in (medium.statement for medium in media if medium.origin != IMPLIED):
        # Where other headings name the groups, a heading for one player is for the solos.
        if len(stated.parts) > 1 or stated.has_ensemble or (stated.performers or 1) > 1:
            return media

    def is_featured(medium: Medium) -> bool:
        if medium.origin != PHRASE or medium.statement.partial:
            return False
        is_vernacular = medium.statement.parts[0].instrument.tradition in VERNACULAR
        return is_vernacular or bool(witnesses.tradition) or witnesses.has_other_players(media)

    return [medium.as_featured("Others may play too.") if is_featured(medium) else medium for medium in media]


def mark_accompanying_electronics(media: list[Medium], witnesses: MediumWitnesses) -> list[Medium]:
    """LCSH adds `Electronic music` to the heading of any work that uses electronics, so it is seldom all there is."""
    if len(media) + len(witnesses.statements) < 2:
        return media
    electronic = [medium for medium in media if _is_electronic(medium, witnesses)]
    if not electronic or all(_is_electronic(other, witnesses) for other in (*media, *witnesses.statements)):
        return media
    remark = "The record names other performers too."
    return [medium.as_partial(remark) if medium in electronic else medium for medium in media]


def complete_featured_players(media: list[Medium], witnesses: MediumWitnesses) -> list[Medium]:
    """A featured player is the whole medium if the 048 or the credits have nobody else, and neither has more."""
    if not any(medium.is_featured for medium in media) or any(medium.statement.has_ensemble for medium in media):
        return media
    return [
        medium._replace(
            statement=medium.statement._replace(partial=False), reason=f"{medium.reason} But the {tag} has nobody else."
        )
        if medium.is_featured and (tag := _witness_to_nobody_else(medium, witnesses))
        else medium
        for medium in media
    ]


def mark_parts_of_a_whole(media: list[Medium], witnesses: MediumWitnesses) -> list[Medium]:
    """Some libraries give `Cello music` and `Piano music` to a work for cello and piano, which is no solo."""
    if len(media) + len(witnesses.statements) < 2:
        return media
    members = [medium for medium in media if _may_name_a_member(medium, witnesses)]
    return [_as_part(medium, members, media, witnesses) if medium in members else medium for medium in media]


def join_repeated_media(media: Iterable[Medium], witnesses: MediumWitnesses) -> list[Medium]:
    """Keep one of each field, and none without counts beside the same one with them (1.3, 5.5.4)."""
    kept: list[Medium] = []
    for new in media:
        for index, old in enumerate(kept):
            # Of two that differ only in the first indicator, the complete one says more.
            is_more_complete = old.statement.partial and not new.statement.partial
            if is_repeat(old.field, new.field) and (is_more_complete or not is_repeat(new.field, old.field)):
                kept[index] = _join(kept=new, dropped=old)
                break
            if is_repeat(new.field, old.field):
                kept[index] = _join(kept=old, dropped=new)
                break
        else:
            kept.append(new)
    return kept


def drop_overruled_implied_media(media: list[Medium], witnesses: MediumWitnesses) -> list[Medium]:
    """An implied medium yields to a stated one, so Lullabies beside `Horn and piano music` are not sung."""
    return [medium for medium in media if medium.origin != IMPLIED or not _is_overruled(medium, media, witnesses)]


def drop_contradicted_implied_media(media: list[Medium], witnesses: MediumWitnesses) -> list[Medium]:
    """A symphony is for an orchestra alone only while nothing in the record names voices or another medium."""
    return [medium for medium in media if medium.origin != IMPLIED or not _is_contradicted(medium, media, witnesses)]


def keep_most_exact_media(media: list[Medium], witnesses: MediumWitnesses) -> list[Medium]:
    """Join each medium to any other that states the same performers more exactly."""
    if len(media) < 2:
        return media
    kept = dict(enumerate(media))
    for vague, exact in permutations(kept, 2):
        if vague in kept and exact in kept and _gives_way(kept[vague], kept[exact], witnesses):
            kept[exact] = _join(kept=kept[exact], dropped=kept.pop(vague))
    return list(kept.values())


def _join(kept: Medium, dropped: Medium) -> Medium:
    field_indexes = kept.field_indexes + dropped.field_indexes
    return kept._replace(field_indexes=field_indexes, is_reduction=kept.is_reduction and dropped.is_reduction)


def _is_electronic(medium: Medium, witnesses: MediumWitnesses) -> bool:
    return all(witnesses.families.may_be_same(term, "electronics") for term in medium.statement.terms)


def _witness_to_nobody_else(featured: Medium, witnesses: MediumWitnesses) -> str:
    """Return the tag of the witness that has the featured players alone, or an empty string."""
    statement, credits = featured.statement, witnesses.credits
    codes_agree = all(witnesses.compare(featured, code) is Agreement.SAME for code in witnesses.codes)
    is_uncounted = not statement.performers or statement.has_ensemble
    if is_uncounted or not codes_agree or witnesses.has_other_players([featured]):
        return ""
    if credits.parts or witnesses.record.fields_with("511"):
        is_alone = credits.is_complete and credits.player_count == statement.performers
        return credits.tag if is_alone and len(credits.parts) >= len(statement.parts) else ""
    return "048" if witnesses.codes else ""


def _may_name_a_member(medium: Medium, witnesses: MediumWitnesses) -> bool:
    """On a recording, a heading with a form of its own, or for an orchestra, is for a work of its own."""
    statement = medium.statement
    if len(statement.parts) != 1 or statement.partial or (statement.performers or 1) > 1:
        return False
    if witnesses.record.is_recording:
        return medium.origin == PHRASE and not statement.has_ensemble
    return medium.origin in (PHRASE, FORM_AND_MEDIUM)


def _as_part(member: Medium, members: list[Medium], media: list[Medium], witnesses: MediumWitnesses) -> Medium:
    """Return the medium, marked if the record states a larger one that it may be part of."""
    stated = [other for other in media if other not in members and other.origin != IMPLIED]
    others = [other for other in stated if other.materials == member.materials] + witnesses.statements_about(member)
    wholes = [other for other in others if _has_member(other, member, witnesses)]
    # "Sonata for violin" is no proof that the violin plays alone.
    is_confirmed = any(
        witnesses.compare(member, other) is Agreement.SAME and not (other.origin == NOTED and other.may_omit_performers)
        for other in others
    )
    if not wholes or is_confirmed:
        return member
    terms = [other.statement.terms[0] for other in members]
    each_has_heading = any(
        all(witnesses.is_among(part.instrument.term, terms) for part in whole.statement.parts) for whole in wholes
    )
    if witnesses.has_several_works:
        return member._replace(doubted_by="650") if each_has_heading else member
    if each_has_heading or any(whole not in stated and not whole.is_of_one_work for whole in wholes):
        return member._replace(is_part=True)
    return member._replace(may_be_part=True)


def _has_member(whole: Medium, member: Medium, witnesses: MediumWitnesses) -> bool:
    """Tell whether the whole names the member's instrument or ensemble beside others."""
    term, parts = member.statement.terms[0], whole.statement.parts
    is_named = any(
        name == term or witnesses.families.is_more_exact(name, term) for part in parts for name in part.terms
    )
    return is_named and len(parts) > 1 and witnesses.compare(member, whole) is Agreement.FEWER


def _is_contradicted(implied: Medium, media: list[Medium], witnesses: MediumWitnesses) -> bool:
    others = witnesses.statements_about(implied)
    if implied.statement.is_only_sung:
        # A song genre with a statement that has no voice is an instrumental setting.
        whole = [other for other in others if other.statement.recognized and not other.statement.partial]
        has_voices = any(part.is_sung for other in others for part in other.statement.parts)
        return not has_voices and any(not other.is_of_one_work for other in whole) and not witnesses.has_several_works
    if implied.statement.partial:
        return False
    # In a record of several works, a witness that another heading accounts for is of that heading's work.
    stated = [medium for medium in media if medium.origin not in (IMPLIED, TITLED)]
    others = [
        other for other in others if not any(witnesses.compare(medium, other) is Agreement.SAME for medium in stated)
    ]
    agreeing = [other for other in others if witnesses.compare(implied, other) is Agreement.SAME]
    if witnesses.has_several_works:
        if agreeing:
            return False
        others = [other for other in others if other.origin != TITLED]
    if len(agreeing) < len(others):
        return True
    is_sung = any(part.is_sung for medium in stated for part in medium.statement.parts)
    return (not is_sung and _has_voices(witnesses)) or _is_played_by_others(implied, witnesses)


def _has_voices(witnesses: MediumWitnesses) -> bool:
    """Tell whether the credits name a singer, or the record speaks of sung words."""
    record = witnesses.record
    has_sung_language = any("d" in field for _, field in record.fields_with("041"))
    is_credited = any(part.is_sung for part in witnesses.credits.parts)
    return is_credited or has_sung_language or bool(_SUNG_WORDS.search(record.text("245", "500", "546") + "|"))


def _is_played_by_others(implied: Medium, witnesses: MediumWitnesses) -> bool:
    """Tell whether the credits lack the implied performers, and account for everyone or name another group."""
    credits, part = witnesses.credits, implied.statement.parts[0]
    if not witnesses.record.is_recording or witnesses.is_among(part.instrument.term, credits.terms):
        return False
    has_other_group = any(played.instrument.kind in GROUPS and not played.is_sung for played in credits.parts)
    return credits.is_complete or has_other_group or bool(_OTHER_GROUP.search(witnesses.record.text("110", "511")))


def _is_overruled(implied: Medium, media: list[Medium], witnesses: MediumWitnesses) -> bool:
    field = implied.field
    stated = [medium.field for medium in (*media, *witnesses.headings_as_scores) if medium.origin != IMPLIED]
    stated += witnesses.own_fields.values()
    rivals = [other for other in stated if not field.scope or other.scope in ("", field.scope)]
    if not rivals or any(same_medium(rival, field) for rival in rivals):
        return False
    # The orchestra that plays the concertos of a recording plays its symphonies too.
    if witnesses.record.is_recording and not any(part.is_sung for part in implied.statement.parts):
        return not any(set(performers_in(field).terms) <= set(performers_in(rival).terms) for rival in rivals)
    return True


def _gives_way(vague: Medium, exact: Medium, witnesses: MediumWitnesses) -> bool:
    """A medium never gives way to one that is contradicted, or that says less of who else plays."""
    if (
        vague.is_part
        or exact.is_in_question
        or exact.may_be_part
        or (exact.statement.partial and not vague.statement.partial)
    ):
        return False
    is_recording = witnesses.record.is_recording
    # The score of a concerto with a principal violin often has a second heading, for its orchestra alone.
    if not is_recording and vague.statement.parts == exact.statement.accompaniment:
        subjects = [witnesses.subjects.get(medium.field_indexes[0]) for medium in (vague, exact)]
        return all(subject and subject.heading.term.startswith("Concertos") for subject in subjects)
    may_be_two_works = is_recording or exact.origin == CODED
    return is_vaguer(vague.field, exact.field, witnesses.families, may_be_two_works)
