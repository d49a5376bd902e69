"""When Chamber music and Art music are given (6.5, A.2.3, Appendix D)."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from pymarc import Field

from workbench.music.candidates import Candidate
from workbench.music.derived import Grounds
from workbench.music.facet import Facet, materials
from workbench.music.genres.subjects import FoundTerm, Subject
from workbench.music.medium import Medium
from workbench.music.medium.instruments import SUNG, Instrument, Kind
from workbench.music.medium.totals import as_number, counted_terms
from workbench.music.naco import naco
from workbench.music.reductions import REDUCING_SUBDIVISION
from workbench.music.terms import ART_MUSIC, CHAMBER_MUSIC
from workbench.music.traditions import FOLK, OTHER, POPULAR
from workbench.proposal import Action, Level

_GROUP = re.compile(r"\b(?:band|choir|chorus|combo|corps|ensemble|gamelan|orchestra|voices)\b")
_MACHINE = re.compile(r"(?:live )?electronics|mixed media|computer|pre ?recorded audio|(?:electronic )?tape")
# Media that popular and folk music use as much as art music does.
_IN_ANY_MUSIC = re.compile(r"piano|guitar|saxophone|trumpet|band|percussion|instrumental|vocal|ensembles|arranged")
_CONCERT_HALL = re.compile(r"piano|organ|harpsichord|orchestra")
_NONET = 9
_LARGEST_GROUP = 16
_SONG = "Catalogers differ on whether one singer with one instrument is chamber music."


class Repertory(NamedTuple):
    """What the whole record says of the kind of music it holds."""

    is_reduction: bool
    is_choral: bool  # or for the stage: its singers are no chamber group
    has_other_genre: bool  # such as Hymns or Christmas music, which a medium heading may only go with
    is_art: bool  # a form or a preferred title shows it to be Western art music


class _Forces(NamedTuple):
    """What a 382 says of its performers."""

    performers: int
    is_small_group: bool
    is_sung: bool
    has_chorus: bool
    tradition: str  # of its instruments, taken together
    reason: str  # for Chamber music, if they are a small group
    doubt: str  # a sentence, when Chamber music for them deserves a look


class ChamberRules:
    def __init__(self, instrument_named: Callable[[str], Instrument | None]) -> None:
        self._instrument_named = instrument_named
        self._forces = lru_cache(maxsize=4096)(self._read_forces)

    def weighed(
        self, found: FoundTerm, subject: Subject, media: Sequence[Medium], repertory: Repertory
    ) -> FoundTerm | None:
        """A heading's Chamber music or Art music, against the performers that it names."""
        heading = subject.heading
        own = [medium for medium in media if found.position in medium.sources]
        forces = self._forces(own[0].field) if own else None
        if forces and (forces.has_chorus or forces.tradition in (FOLK, POPULAR)):
            return None
        if found.term == ART_MUSIC:
            # One player among unnamed others, or in a style that we do not know.
            if own and own[0].reading.statement.partial and not (forces and forces.is_sung):
                return None
            is_chamber = own and self._is_chamber(own[0]) and "canons" not in naco(heading.term)
            return None if is_chamber or repertory.is_reduction else _art_music(found, subject, forces, repertory)
        is_stated = naco(heading.term) == "chamber music" and not any(map(REDUCING_SUBDIVISION.match, heading.forms))
        if "instrumental settings" in heading.forms or (repertory.is_reduction and not is_stated):
            return None
        if own and self._is_solo(own[0]):
            return None
        reason = f"“{heading.term}” is music for a few performers, one to a part."
        grounds = Grounds("655 chamber music", found.grounds.level, reason)
        return found._replace(grounds=grounds.doubted(forces.doubt if forces else ""))

    def from_media(self, record: Candidate, media: Sequence[Medium], repertory: Repertory) -> Iterator[FoundTerm]:
        """6.5: Chamber music for each 382, derived or the cataloger's, that has two or more performers."""
        own = record.facets("382")
        groups = [medium for medium in media if self._is_chamber(medium)]
        if repertory.is_reduction or not (groups or own):
            return
        if any(_is_whole_item_chamber_music(field) for _, field in record.tagged("655")):
            return
        for field, _, sources, proposal in groups:
            # A heading's soloists stay soloists, though the item also holds choral works.
            if not (repertory.is_choral and self._forces(field).is_sung and record.fields[sources[0]].tag != "650"):
                is_unsure = proposal and proposal.action is Action.ADD_FIELD and proposal.level is not Level.CERTAIN
                doubt = "It is no surer than that 382." if is_unsure else ""
                yield self._from_382(field, sources[0], (proposal.key,) if proposal else (), doubt)
        for position, field in own.items():
            if field.indicator1 not in "123" and _total(field):
                forces = self._forces(field)
                if forces.is_small_group and not (repertory.is_choral and forces.is_sung):
                    yield self._from_382(field, position, (), "")

    def _from_382(self, field: Facet, position: int, derived_from: tuple[str, ...], doubt: str) -> FoundTerm:
        forces = self._forces(field)
        grounds = Grounds("655 chamber music", Level.CERTAIN, forces.reason, derived_from)
        return FoundTerm(CHAMBER_MUSIC, grounds.doubted(forces.doubt or doubt), position, materials(field))

    def _is_chamber(self, medium: Medium) -> bool:
        reading = medium.reading
        return self._forces(medium.field).is_small_group and not (
            reading.is_reduction or reading.statement.partial or reading.statement.has_ensemble
        )

    def _is_solo(self, medium: Medium) -> bool:
        """Known to be for one performer, which "Quartets (Percussion)" is not."""
        if self._forces(medium.field).performers != 1 or not medium.field.get("n"):
            return False
        is_guess = medium.proposal is not None and medium.proposal.level is Level.REVIEW
        return not (is_guess or medium.reading.statement.has_ensemble)

    def _read_forces(self, field: Facet) -> _Forces:
        names, performers = list(map(naco, field.get_subfields("a", "b"))), _performers(field)
        known = list(filter(None, map(self._instrument_named, names)))
        singers = sum(instrument.kind in SUNG for instrument in known)
        traditions = [instrument.tradition for instrument in known if instrument.kind not in SUNG]
        names_group, tradition = any(map(_GROUP.search, names)), _together(traditions)
        doubt = ""
        if len(names) == performers == 2 and singers == 1 and not names_group:
            doubt = _SONG
        elif performers > _NONET:
            doubt = "That is a large group for chamber music."
        elif len(names) > 1 and names_group:
            doubt = "The size of the ensemble is not stated."
        elif FOLK in traditions:
            doubt = "One of the instruments is of a folk or non-Western tradition."
        # Footnote 47 leaves out a 382 with a soloist or an ensemble.
        is_small_group = (
            2 <= performers <= _LARGEST_GROUP and not names_group and not field.get_subfields("b", "e", "t")
        )
        return _Forces(
            performers,
            is_small_group and tradition not in (FOLK, POPULAR),
            singers > 0,
            any(instrument.kind is Kind.CHORUS for instrument in known),
            tradition,
            f"The 382 for {', '.join(field.get_subfields('a'))} has two or more performers and no ensemble.",
            doubt,
        )


def _together(traditions: Sequence[str]) -> str:
    """One drum set or electric guitar makes a band. A koto among four strings does not make folk music."""
    if POPULAR in traditions:
        return POPULAR
    if traditions and 2 * traditions.count(FOLK) >= len(traditions):
        return FOLK
    return OTHER if traditions and "" not in traditions else ""


def _art_music(found: FoundTerm, subject: Subject, forces: _Forces | None, repertory: Repertory) -> FoundTerm | None:
    """Once for the record, and so without $3."""
    heading = subject.heading
    grounds = Grounds(
        "655 art music", found.grounds.level, f"“{heading.term}” names no genre more exact than art music."
    )
    if not repertory.is_art and "canons" not in naco(heading.term):
        # Accordion music may be anything, and the flute music of a country is as likely to be its folk music.
        is_regional = heading.places and not heading.periods and not _CONCERT_HALL.search(naco(heading.term))
        if is_regional or (forces and forces.tradition == OTHER):
            return None
        if repertory.has_other_genre or heading.places or _IN_ANY_MUSIC.search(naco(heading.term)):
            grounds = grounds.doubted("No form or preferred title confirms it.")
    return FoundTerm(ART_MUSIC, grounds, found.position)


def _is_whole_item_chamber_music(field: Field) -> bool:
    return naco(field.get("a") or "") == naco(CHAMBER_MUSIC.text) and field.get("2") == "lcgft" and not field.get("3")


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
