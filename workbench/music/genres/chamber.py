"""When Chamber music and Art music are given (6.5, A.2.3, Appendix D)."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from pymarc import Field

from workbench.music.candidates import Candidate
from workbench.music.coded import FORMAT, Code
from workbench.music.derived import Grounds
from workbench.music.facet import Facet, materials
from workbench.music.genres.subjects import FoundTerm, Subject, Subjects
from workbench.music.medium import Medium
from workbench.music.medium.totals import as_number, counted_terms
from workbench.music.naco import naco
from workbench.music.terms import ART_MUSIC, CHAMBER_MUSIC
from workbench.proposal import Level

_GROUP = re.compile(r"\b(?:band|choir|chorus|combo|corps|ensemble|gamelan|orchestra|voices)\b")
_MACHINE = re.compile(r"(?:live )?electronics|mixed media|computer|pre ?recorded audio|(?:electronic )?tape")
_SINGER = re.compile(r"\b(?:singer|voice)$")
_OTHER_MEDIUM = re.compile(r"solos? with |(?:\d )?\w+ scores?\b|instrumental settings")
_REDUCED_FORMATS = frozenset("cdehkp")  # 008/20
_NONET = 9
_SONG = "Catalogers differ on whether one singer with one instrument is chamber music."


class _Scoring(NamedTuple):
    """What a 382 says of its performers."""

    performers: int
    is_small_group: bool
    reason: str  # for Chamber music, if they are one
    doubt: str  # a sentence, when Chamber music for them deserves a look


def settle_heading(subject: Subject, position: int, media: Sequence[Medium]) -> Iterator[FoundTerm]:
    """A heading's terms, with Chamber music and Art music weighed against the performers it names."""
    heading = subject.heading
    for term, grounds in subject.terms:
        if term not in (ART_MUSIC, CHAMBER_MUSIC):
            yield FoundTerm(term, grounds, position, heading.materials)
            continue
        medium = next((medium for medium in media if position in medium.sources), None)
        if term == ART_MUSIC:
            if not (medium and _is_chamber(medium) and "canons" not in naco(heading.term)):
                reason = f"“{heading.term}” names no genre more exact than art music."
                yield FoundTerm(term, Grounds("655 art music", Level.CHECK, reason), position)
        elif not _is_for_another_medium(subject) and not (medium and _is_solo(medium)):
            reason = f"“{heading.term}” is music for a few performers, one to a part."
            doubt = _scoring(medium.field).doubt if medium else ""
            yield FoundTerm(
                term, Grounds("655 chamber music", grounds.level, reason).doubted(doubt), position, heading.materials
            )


def from_media(
    record: Candidate, subjects: Subjects, media: Sequence[Medium], codes: Sequence[Code]
) -> Iterator[FoundTerm]:
    """6.5: Chamber music for each 382, derived or the cataloger's, that has two or more performers."""
    if any(_is_whole_item_chamber_music(field) for _, field in record.tagged("655")):
        return
    for medium in filter(_is_chamber, media):
        yield _from_382(medium.field, medium.sources[0], (medium.proposal.key,) if medium.proposal else ())
    for position, field in record.facets("382").items():
        is_small_group = field.indicator1 not in "123" and _total(field) and _scoring(field).is_small_group
        if is_small_group and not _may_be_reduction(subjects, media, codes):
            yield _from_382(field, position, ())


def _may_be_reduction(subjects: Subjects, media: Sequence[Medium], codes: Sequence[Code]) -> bool:
    """A cataloger's 382 does not say whether it is a reduction, so any sign of one in the record counts."""
    return (
        any(medium.reading.is_reduction for medium in media)
        or any(map(_is_for_another_medium, subjects.values()))
        or any(code.element == FORMAT and code.value in _REDUCED_FORMATS for code in codes)
    )


def _is_whole_item_chamber_music(field: Field) -> bool:
    return naco(field.get("a") or "") == naco(CHAMBER_MUSIC.text) and field.get("2") == "lcgft" and not field.get("3")


def _from_382(field: Facet, position: int, derived_from: tuple[str, ...]) -> FoundTerm:
    scoring = _scoring(field)
    grounds = Grounds("655 chamber music", Level.CERTAIN, scoring.reason, derived_from)
    return FoundTerm(CHAMBER_MUSIC, grounds.doubted(scoring.doubt), position, materials(field))


def _is_for_another_medium(subject: Subject) -> bool:
    return any(map(_OTHER_MEDIUM.match, subject.heading.forms))


def _is_chamber(medium: Medium) -> bool:
    reading = medium.reading
    return _scoring(medium.field).is_small_group and not (
        reading.is_reduction or reading.statement.partial or reading.statement.has_ensemble
    )


def _is_solo(medium: Medium) -> bool:
    """Known to be for one performer, which "Quartets (Percussion)" is not."""
    if _scoring(medium.field).performers != 1 or not medium.field.get("n"):
        return False
    is_guess = medium.proposal is not None and medium.proposal.level is Level.REVIEW
    return not (is_guess or medium.reading.statement.has_ensemble)


@lru_cache(maxsize=4096)
def _scoring(field: Facet) -> _Scoring:
    names, performers = list(map(naco, field.get_subfields("a", "b"))), _performers(field)
    names_group = any(map(_GROUP.search, names))
    doubt = ""
    if len(names) == performers == 2 and sum(map(bool, map(_SINGER.search, names))) == 1:
        doubt = _SONG
    elif performers > _NONET:
        doubt = "That is a large group for chamber music."
    elif len(names) > 1 and names_group:
        doubt = "The size of the ensemble is not stated."
    # Footnote 47 leaves out a 382 with a soloist or an ensemble.
    is_small_group = performers >= 2 and not names_group and not field.get_subfields("b", "e", "t")
    reason = f"The 382 for {', '.join(field.get_subfields('a'))} has two or more performers and no ensemble."
    return _Scoring(performers, is_small_group, reason, doubt)


def _total(field: Field) -> int:
    return as_number(field.get("s") or "") or 0


def _performers(field: Field) -> int:
    """People, so not electronics. Without a total, a term with no count (continuo) is at least one."""
    counts = [
        (bool(_MACHINE.fullmatch(naco(entry.term))), entry.number if entry.count_code == "n" else None)
        for entry in counted_terms(field.subfields)
        if entry.code in "ab"
    ]
    if total := _total(field):
        return total - sum(count or 0 for is_machine, count in counts if is_machine)
    return sum(count or 1 for is_machine, count in counts if not is_machine)
