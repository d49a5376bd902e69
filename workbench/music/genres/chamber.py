"""Art music and Chamber music are broad genres, which depend on the whole record (6.5, A.2.3, Appendix D)."""

import re
from collections.abc import Callable, Sequence

from workbench.music.corrections import with_corrections
from workbench.music.facet import Facet, materials, new_facet
from workbench.music.genres.candidates import STAGE_WORKS, Genres, RecordTerm, Term
from workbench.music.genres.forces import Forces, forces_of
from workbench.music.medium.candidates import MediumCandidate
from workbench.music.medium.statement import Medium, Statement
from workbench.music.medium.totals import as_number
from workbench.music.medium.witnesses import MediumWitnesses
from workbench.music.naco import naco
from workbench.music.terms import ART_MUSIC, CHAMBER_MUSIC, FOLK, GENRE, OTHER, POPULAR
from workbench.music.thresholds import MAX_USUAL_CHAMBER_PERFORMERS
from workbench.music.verdict import Judgment
from workbench.music.witnesses import REDUCTION_SUBDIVISION
from workbench.proposal import Action

_BROAD_GENRES = (ART_MUSIC, CHAMBER_MUSIC)
_SUNG_BY_MANY = STAGE_WORKS | {"Anthems", "Hymns", "Masses", "Motets", "Polyphonic chansons", "Oratorios", "Requiems"}
# Popular and folk music use these media as much as art music does.
_IN_ANY_MUSIC = re.compile(r"piano|guitar|saxophone|trumpet|band|percussion|instrumental|vocal|ensembles|arranged")
_CONCERT_HALL = re.compile(r"piano|organ|harpsichord|orchestra")
_NO_382 = new_facet("382", materials="", subfields=())

Judged382 = Judgment[MediumCandidate]
Media = Sequence[Judged382]


class BroadGenre(RecordTerm):
    """This is Art music or Chamber music. The subclasses know more, from the heading or the 382 that gives it."""

    def catalogers_heading_in_vernacular_music(self) -> bool:
        """A cataloger's own heading `Chamber music` stands, whatever else the item holds."""
        witness = self.record.fields[self.field_index]
        return (
            self.genres.is_vernacular and witness.tag == "650" and naco(witness.get("a") or "") == naco(self.term.text)
        )

    def vernacular_music(self) -> bool:
        """A jazz quartet is no chamber music, and a piano roll of show tunes is no art music."""
        return self.genres.is_vernacular

    def art_music_in_other_tradition(self) -> bool:
        return self.term == ART_MUSIC and bool(self.genres.traditions)

    def art_music_only_asked(self) -> bool:
        return self.term == ART_MUSIC and ART_MUSIC.text not in self.genres.applied_names

    def art_music_with_jazz_in_title(self) -> bool:
        if self.term != ART_MUSIC or _shows_art_music(self.genres):
            return False
        return any(
            self.genres.lists.names_form(self.witnesses.title_text, style) for style in ("Jazz", "Ragtime music")
        )


class BroadHeading(BroadGenre):
    def __init__(self, earlier: Term, genres: Genres, media: Media, witnesses: MediumWitnesses) -> None:
        index = earlier.field_index
        self.heading = genres.witnesses.subjects[index].heading
        if earlier.term == ART_MUSIC:  # It is given once for the record, and so without $3.
            super().__init__(ART_MUSIC, genres, "655 art music", index)
            self.reason = f"“{self.heading.term}” names no genre more exact than art music."
        else:
            super().__init__(CHAMBER_MUSIC, genres, "655 chamber music", index, materials=self.heading.materials)
            self.reason = f"“{self.heading.term}” is music for a few performers, one to a part."
        self.source_382 = next((source for source in media if index in source.candidate.medium.field_indexes), None)
        self.medium = self.source_382.candidate.medium if self.source_382 else None
        self.forces = forces_of(self.medium.field if self.medium else _NO_382, witnesses.reader.instruments)
        self.medium_witnesses, self.statement = witnesses, self.medium.statement if self.medium else None

    def chorus_or_band(self) -> bool:
        return self.forces.has_chorus or self.forces.joint_tradition in (FOLK, POPULAR)


class ArtMusic(BroadHeading):
    def featured_player(self) -> bool:
        """The heading names one player among others, or a style that we do not know."""
        return self.medium is not None and self.medium.statement.partial and not self.forces.voice_count

    def member_of_a_group(self) -> bool:
        return self.medium is not None and self.medium.is_part

    def chamber_group(self) -> bool:
        """Only `Canons, fugues, etc.` gives Art music beside Chamber music (A.2.3)."""
        is_group = self.medium is not None and self.forces.is_chamber_group and _lists_all_performers(self.medium)
        return is_group and "canons" not in naco(self.heading.term)

    def reduction(self) -> bool:
        return self.witnesses.is_reduction

    def form_or_title_agrees(self) -> bool:
        return "canons" in naco(self.heading.term) or _shows_art_music(self.genres)

    def music_of_a_place(self) -> bool:
        """The flute music of a country is as likely to be its folk music."""
        is_regional = bool(self.heading.places) and not self.heading.periods
        return is_regional and not _CONCERT_HALL.search(naco(self.heading.term))

    def instruments_of_any_tradition(self) -> bool:
        """Music for an instrument such as the accordion may be anything."""
        return self.forces.joint_tradition == OTHER

    def unconfirmed(self) -> str | bool:
        """A medium heading may only go with another genre, such as Hymns or Christmas music."""
        has_other_genre = any(other.term not in _BROAD_GENRES for other in self.genres.from_main_terms)
        is_open = self.heading.places or _IN_ANY_MUSIC.search(naco(self.heading.term))
        return bool(is_open or has_other_genre) and "No form or preferred title confirms it."


class ChamberGroup(BroadGenre):
    forces: Forces
    medium_witnesses: MediumWitnesses
    statement: Statement | None  # the medium that gives it

    def orchestra_by_its_parts(self) -> bool:
        return self.statement is not None and self.medium_witnesses.is_orchestra_by_parts(self.statement)

    def singer_with_one_instrument(self) -> str | bool:
        forces = self.forces
        is_song = forces.term_count == forces.performers == 2 and forces.voice_count == 1 and not forces.has_ensemble
        return is_song and "Catalogers differ on whether one singer with one instrument is chamber music."

    def large_group(self) -> str | bool:
        return self.forces.performers > MAX_USUAL_CHAMBER_PERFORMERS and "That is a large group for chamber music."

    def ensemble_of_unstated_size(self) -> str | bool:
        return self.forces.term_count > 1 and self.forces.has_ensemble and "The size of the ensemble is not stated."

    def folk_instrument(self) -> str | bool:
        return FOLK in self.forces.traditions and "One of the instruments is of a folk or non-Western tradition."


class ChamberHeading(BroadHeading, ChamberGroup):
    def instrumental_setting(self) -> bool:
        return "instrumental settings" in self.heading.subdivision_keys

    def reduction(self) -> bool:
        """In a reduction, only the heading `Chamber music` stands, and only if it is not the one that is reduced."""
        keys = self.heading.subdivision_keys
        is_stated = naco(self.heading.term) == "chamber music" and not any(map(REDUCTION_SUBDIVISION.match, keys))
        return self.witnesses.is_reduction and not is_stated

    def medium_in_question(self) -> str | bool:
        is_contradicted = self.medium is not None and self.medium.contradicted_by
        return bool(is_contradicted) and "But the rest of the record names another medium."

    def soloist(self) -> bool:
        """The 382 must count its one performer, which that of `Quartets (Percussion)` does not."""
        if self.medium is None or (self.source_382 and self.source_382.is_asked):
            return False
        return self.forces.performers == 1 and "n" in self.medium.field and not self.medium.statement.has_ensemble


class SmallMedium(ChamberGroup):
    """A 382 with two or more performers gives Chamber music (6.5), whether it is derived or the cataloger's."""

    def __init__(
        self, field: Facet, index: int, genres: Genres, witnesses: MediumWitnesses, source: Judged382 | None
    ) -> None:
        super().__init__(CHAMBER_MUSIC, genres, "655 chamber music", index, materials=materials(field))
        self.reason = f"The 382 for {', '.join(field.get_subfields('a'))} has two or more performers and no ensemble."
        self.forces, self.is_derived = forces_of(field, witnesses.reader.instruments), source is not None
        self.medium_witnesses, self.statement = witnesses, witnesses.reader.own_fields.statement(field)
        self.proposed_382 = source if source and source.is_kept else None
        self.derived_from = (self.proposed_382.proposal(self.record).key,) if self.proposed_382 else ()

    def reduction(self) -> bool:
        return self.witnesses.is_reduction

    def given_by_heading(self) -> bool:
        given = [earlier.candidate for earlier in self.genres.judgments if earlier.is_certain]
        return self.is_derived and any(
            (other.term, other.field.scope) == (self.term, self.field.scope) for other in given
        )

    def already_in_record(self) -> bool:
        return any(
            field.term == naco(CHAMBER_MUSIC.text) and field.get("2") == "lcgft" and not field.get("3")
            for field in self.record.facets(GENRE).values()
        )

    def voices_of_choral_work(self) -> bool:
        """Only the singers whom a heading names are known to be soloists, in an item with choral or stage works."""
        if not self.forces.voice_count or self.record.fields[self.field_index].tag == "650":
            return False
        return not _SUNG_BY_MANY.isdisjoint(self.genres.applied_names) or any(
            subject.heading.term.startswith(("Choruses", "Cantatas")) for subject in self.witnesses.subjects.values()
        )

    def medium_in_doubt(self) -> str | bool:
        source = self.proposed_382
        is_in_doubt = source is not None and source.candidate.action is Action.ADD_FIELD and not source.is_certain
        return is_in_doubt and "It is no surer than that 382."


def judge_broad_genres(
    genres: Genres, media: Media, witnesses: MediumWitnesses, judge: Callable[[Term], Judgment[Term]]
) -> list[Judgment[Term]]:
    """Return the record's terms, with Art music and Chamber music judged again, and Chamber music from the 382s."""
    judgments = []
    for judgment in genres.judgments:
        if judgment.candidate.term in _BROAD_GENRES:
            judgment = judge(_broad_genre(judgment, genres, media, witnesses))
        if judgment.is_kept:
            judgments.append(judgment)
    if groups := _chamber_groups(media, witnesses):
        kept = genres.with_judgments(judgments.copy())
        for field, index, source in groups:
            if (judgment := judge(SmallMedium(field, index, kept, witnesses, source))).is_kept:
                judgments.append(judgment)

    def appendix_d_order(judgment: Judgment[Term]) -> tuple[bool, bool, int]:
        """Put Art music first, then the terms heading by heading, and then the rest."""
        index = judgment.candidate.field_index
        return judgment.candidate.term != ART_MUSIC, index not in genres.witnesses.subjects, index

    return sorted(judgments, key=appendix_d_order) if len(judgments) > 1 else judgments


def _broad_genre(earlier: Judgment[Term], genres: Genres, media: Media, witnesses: MediumWitnesses) -> BroadGenre:
    first, index = earlier.candidate, earlier.candidate.field_index
    candidate: BroadGenre
    if index in genres.witnesses.subjects and not genres.is_vernacular:
        candidate = (ArtMusic if first.term == ART_MUSIC else ChamberHeading)(first, genres, media, witnesses)
    else:
        candidate = BroadGenre(first.term, genres, first.stored_name, index, materials=materials(first.field))
        candidate.reason = earlier.reason
    candidate.basis = earlier
    return candidate


def _chamber_groups(media: Media, witnesses: MediumWitnesses) -> list[tuple[Facet, int, Judged382 | None]]:
    """Return each 382 of a chamber group, with its witness's index and its judgment. The cataloger's come last."""
    instruments = witnesses.reader.instruments
    groups: list[tuple[Facet, int, Judged382 | None]] = []
    for source in media:
        medium = source.candidate.medium
        if _lists_all_performers(medium) and forces_of(medium.field, instruments).is_chamber_group:
            groups.append((medium.field, medium.field_indexes[0], source))
    own_fields = witnesses.record.facets("382")
    corrected = with_corrections(own_fields, witnesses.corrections)
    for index, field in own_fields.items():
        has_total = field.indicator1 not in "123" and as_number(field.get("s") or "")
        # A total that the counts contradict is asked about, and the term must hold whatever the answer.
        if has_total and all(forces_of(version, instruments).is_chamber_group for version in (field, corrected[index])):
            groups.append((field, index, None))
    return groups


def _lists_all_performers(medium: Medium) -> bool:
    """Tell whether the medium lists, one by one, all the performers that the work was written for."""
    return not (medium.is_reduction or medium.statement.partial or medium.statement.has_ensemble)


def _shows_art_music(genres: Genres) -> bool:
    """Tell whether a form or a preferred title shows that the item holds Western art music."""
    has_art_form = not genres.lists.art_forms.isdisjoint(genres.applied_names)
    return has_art_form or any(title.has_medium_number_or_key for title in genres.witnesses.titles)
