"""These steps add the media that only a title, code or note states, and confirm those that other witnesses share."""

from collections.abc import Iterable

from workbench.music.medium.agreement import Agreement, with_members
from workbench.music.medium.comparison import is_new, same_medium
from workbench.music.medium.exactness import combined_statement
from workbench.music.medium.instruments import GROUPS
from workbench.music.medium.reconciliation import join_repeated_media
from workbench.music.medium.statement import CODED, IMPLIED, OWN, TITLED, Medium, MediumPart
from workbench.music.medium.witnesses import MediumWitnesses


def add_media_of_works(media: list[Medium], witnesses: MediumWitnesses) -> list[Medium]:
    """Each work with a $m has its own 382, unless a heading or the cataloger already gives it one."""
    titles = [medium for medium in witnesses.statements if medium.origin == TITLED and medium.statement.recognized]
    if not titles or (media and not witnesses.has_several_works):
        return media
    known = media + [medium for medium in witnesses.statements if medium.origin == OWN]
    added = [title for title in join_repeated_media(titles, witnesses) if not is_covered(title, known, witnesses)]
    # Where every heading says Arranged, an entry that does not say so has only the medium of the original.
    if media and all(medium.is_arranged or medium.is_reduction for medium in media):
        added = [title._replace(contradicted_by="650") for title in added]
    return media + added


def add_coded_media(media: list[Medium], witnesses: MediumWitnesses) -> list[Medium]:
    """Add each 048 that says something new, marked with whether the headings speak against it."""
    if not witnesses.codes:
        return media
    codes = join_repeated_media((medium for medium in witnesses.statements if medium.origin == CODED), witnesses)
    added = [code for code in codes if not is_covered(code, media, witnesses)]
    if not added:
        return media
    stated = [medium for medium in media if medium.origin != IMPLIED and not medium.is_part]
    has_uncoded_medium = any(not any(_may_be_coded_as(medium, code, witnesses) for code in codes) for medium in stated)
    for index, code in enumerate(added):
        agreeing = [medium for medium in media if _may_be_coded_as(medium, code, witnesses)]
        # Voices that a heading gives as partial may be accompanied, though the 048 codes only them.
        if code.statement.is_only_sung and any(medium.statement.partial for medium in agreeing):
            code = code.as_partial()
        if has_uncoded_medium and not agreeing:
            code = code._replace(contradicted_by="650")
        # One work may have an 048 for each of its movements.
        elif any(witnesses.compare(code, other) is Agreement.FEWER for other in codes):
            code = code._replace(may_be_part=not witnesses.has_several_works)
        added[index] = code
    return media + added


def add_whole_of_parts(media: list[Medium], witnesses: MediumWitnesses) -> list[Medium]:
    """Add the medium of a note or title if each of its performers has a heading, since those confirm it."""
    members = [medium.statement.terms[0] for medium in media if medium.is_part]
    for note in witnesses.notes if members else ():
        has_headings = all(witnesses.is_among(part.instrument.term, members) for part in note.statement.parts)
        if has_headings and len(note.statement.parts) > 1 and not is_covered(note, media, witnesses):
            return [*media, _confirm(note, "650")]
    return media


def confirm_media(media: list[Medium], witnesses: MediumWitnesses) -> list[Medium]:
    """Confirm each medium that rests on a $m or an 048, if another kind of witness also gives it."""
    return [
        _confirm(medium, tag)
        if (medium.origin in (TITLED, CODED) or medium.exact_tags == ("048",))
        and (tag := _confirming_tag(medium, witnesses))
        else medium
        for medium in media
    ]


def is_covered(statement: Medium, media: Iterable[Medium], witnesses: MediumWitnesses) -> bool:
    """Tell whether one of the media is for the same work, and will have whatever the statement says more exactly."""
    for medium in media:
        if medium.is_part or not (medium.materials == statement.materials or not statement.materials):
            continue
        if not is_new(statement.field, [medium.field], witnesses.families):
            return True
        combined = combined_statement(medium, statement, witnesses)
        if medium.statement.partial:
            is_same = combined not in (None, medium.statement)
        else:
            is_same = combined is not None or witnesses.compare(medium, statement) is Agreement.SAME
        # A list of players says more than the instrumental ensemble that it could not be put in place of.
        merged = combined or medium.statement
        if is_same and with_members(merged, statement.statement, witnesses.families) == merged:
            return True
    return False


def _may_be_coded_as(medium: Medium, code: Medium, witnesses: MediumWitnesses) -> bool:
    """Tell whether a code has all that a heading names. It may add soloists to an ensemble or a partial medium."""
    agreement = witnesses.compare(medium, code)
    may_have_more = medium.statement.has_ensemble or medium.statement.partial or medium.statement.performers is None
    return agreement is Agreement.SAME or (agreement is Agreement.FEWER and may_have_more)


def _confirming_tag(medium: Medium, witnesses: MediumWitnesses) -> str:
    """Return the tag of the first witness of another kind that gives the same medium in full, or an empty string."""
    for other in (*witnesses.headings_as_scores, *witnesses.statements_about(medium)):
        is_whole = (
            other.origin not in (medium.origin, IMPLIED, CODED if medium.exact_tags else "")
            and other.statement.recognized
            and not other.statement.partial
        )
        if is_whole and not other.is_standard_combination and same_medium(other.field, medium.field):
            return witnesses.tag_of(other)
    parts = medium.statement.parts
    is_heard = all(_is_credited(part, medium, witnesses) for part in parts)
    # The credits of an album are for all its works, and confirm a title that names only some of the performers.
    is_all = medium.is_of_one_work or len(parts) == len(witnesses.credits.parts)
    return witnesses.credits.tag if is_heard and is_all else ""


def _is_credited(part: MediumPart, medium: Medium, witnesses: MediumWitnesses) -> bool:
    """A credit for a clarinet confirms no bass clarinet, but the name of an ensemble tells only its broad kind."""
    term, families, credited = part.instrument.term, witnesses.families, witnesses.credits.terms
    if part.instrument.kind in GROUPS and not medium.exact_tags:
        return families.has_related(term, credited)
    return any(played == term or families.is_more_exact(played, term) for played in credited)


def _confirm(medium: Medium, tag: str) -> Medium:
    """A confirmed medium is no longer asked about, but a heading that names another still keeps it from certainty."""
    return medium._replace(
        is_confirmed=True,
        reason=f"{medium.reason} The {tag} agrees.",
        contradicted_by="",
        doubted_by=medium.contradicted_by,
    )
