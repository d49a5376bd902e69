"""When Chamber music and Art music are given (6.5, A.2.3, Appendix D)."""

import re
from collections.abc import Iterator, Sequence

from pymarc import Field, Record

from workbench.music.coded import FORMAT, Code
from workbench.music.derived import Grounds
from workbench.music.genres.subjects import Finding, Subject
from workbench.music.medium import Medium
from workbench.music.naco import naco
from workbench.music.terms import ART_MUSIC, CHAMBER_MUSIC
from workbench.proposal import Level

_GROUP = re.compile(r"\b(?:band|choir|chorus|combo|ensemble|orchestra|voices)\b")
_MACHINE = re.compile(r"(?:live )?electronics|mixed media|computer|pre ?recorded audio|(?:electronic )?tape")
_SINGER = re.compile(r"\b(?:singer|voice)$")
_OTHER_MEDIUM = re.compile(r"solos? with |(?:\d )?\w+ scores?\b|instrumental settings")
_REDUCED_FORMATS = frozenset("cdehkp")  # 008/20
_NONET = 9
_SONG = "Catalogers differ on whether one singer with one instrument is chamber music."


def settle_heading(subject: Subject, media: Sequence[Medium]) -> Iterator[Finding]:
    """A heading's findings, with Chamber music and Art music weighed against the performers it names."""
    heading = subject.heading
    medium = next((medium for medium in media if heading.position in medium.sources), None)
    for finding in subject.findings:
        if finding.term == ART_MUSIC:
            if not (medium and _is_chamber(medium) and "canons" not in naco(heading.term)):
                reason = f"“{heading.term}” names no genre more exact than art music."
                yield Finding(ART_MUSIC, Grounds("655 art music", Level.CHECK, reason, heading.position))
        elif finding.term != CHAMBER_MUSIC:
            yield finding
        elif not _is_for_another_medium(subject) and not (medium and _is_solo(medium)):
            reason = f"“{heading.term}” is music for a few performers, one to a part."
            grounds = finding.grounds._replace(rule="655 chamber music", reason=reason)
            yield Finding(CHAMBER_MUSIC, _weighed(grounds, medium.field) if medium else grounds)


def from_media(
    record: Record, subjects: Sequence[Subject], media: Sequence[Medium], codes: Sequence[Code]
) -> Iterator[Finding]:
    """6.5: Chamber music for each 382, derived or the cataloger's, that has two or more performers."""
    if any(_is_whole_item_chamber_music(field) for field in record.get_fields("655")):
        return
    for medium in filter(_is_chamber, media):
        yield _from_382(medium.field, medium.source, (medium.proposal.key,) if medium.proposal else ())
    # A cataloger's 382 does not say whether it is a reduction, so any sign of one in the record counts.
    if (
        any(medium.is_reduction for medium in media)
        or any(map(_is_for_another_medium, subjects))
        or any(code.element == FORMAT and code.value in _REDUCED_FORMATS for code in codes)
    ):
        return
    for position, field in enumerate(record.fields):
        if field.tag == "382" and field.indicator1 not in "123" and _total(field) and _is_small_group(field):
            yield _from_382(field, position, ())


def _is_whole_item_chamber_music(field: Field) -> bool:
    return naco(field.get("a") or "") == naco(CHAMBER_MUSIC.text) and field.get("2") == "lcgft" and not field.get("3")


def _from_382(field: Field, position: int, derived_from: tuple[str, ...]) -> Finding:
    reason = f"The 382 for {', '.join(field.get_subfields('a'))} has two or more performers and no ensemble."
    materials = (field.get("3") or "").strip()
    grounds = Grounds("655 chamber music", Level.CERTAIN, reason, position, materials, derived_from)
    return Finding(CHAMBER_MUSIC, _weighed(grounds, field))


def _weighed(grounds: Grounds, field: Field) -> Grounds:
    names = _names(field)
    if sum(map(bool, map(_SINGER.search, names))) == 1 and len(names) == _performers(field) == 2:
        doubt = _SONG
    elif _performers(field) > _NONET:
        doubt = "That is a large group for chamber music."
    elif len(names) > 1 and any(map(_GROUP.search, names)):
        doubt = "The size of the ensemble is not stated."
    else:
        return grounds
    return grounds._replace(level=Level.CHECK, reason=f"{grounds.reason} {doubt}")


def _is_for_another_medium(subject: Subject) -> bool:
    return any(map(_OTHER_MEDIUM.match, subject.heading.forms))


def _is_chamber(medium: Medium) -> bool:
    return not (medium.is_reduction or medium.is_partial or medium.has_ensemble) and _is_small_group(medium.field)


def _is_solo(medium: Medium) -> bool:
    """Known to be for one performer, which "Quartets (Percussion)" is not."""
    is_guess = medium.proposal is not None and medium.proposal.level is Level.REVIEW
    return not (is_guess or medium.has_ensemble) and bool(medium.field.get("n")) and _performers(medium.field) == 1


def _is_small_group(field: Field) -> bool:
    """Footnote 47 leaves out a 382 with a soloist or an ensemble."""
    has_group = field.get_subfields("b", "e", "t") or any(map(_GROUP.search, _names(field)))
    return not has_group and _performers(field) >= 2


def _names(field: Field) -> list[str]:
    return [naco(name) for name in field.get_subfields("a", "b")]


def _total(field: Field) -> int:
    return _number(field.get("s") or "")


def _performers(field: Field) -> int:
    """People, so not electronics. Without a total, a term with no count (continuo) is at least one."""
    counts: list[tuple[str, int]] = []
    previous = ""
    for code, value in field.subfields:
        if code in ("a", "b"):
            counts.append((naco(value), 0))
        elif code == "n" and previous in ("a", "b"):
            counts[-1] = (counts[-1][0], _number(value))
        previous = code
    if total := _total(field):
        return total - sum(count for name, count in counts if _MACHINE.fullmatch(name))
    return sum(count or 1 for name, count in counts if not _MACHINE.fullmatch(name))


def _number(text: str) -> int:
    return int(digits[1]) if (digits := re.fullmatch(r"\s*([0-9]{1,4})[\s.]*", text)) else 0
