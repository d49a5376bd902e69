"""All the music facets of one record."""

from operator import attrgetter

from pymarc import Record

from workbench.marc import RawRecord
from workbench.music.candidates import RECORD_TYPES, Candidate
from workbench.music.checked import checked_terms
from workbench.music.coded import record_codes
from workbench.music.dates import date_fields
from workbench.music.facet import Facet, new_facet
from workbench.music.formats import FormatRules
from workbench.music.genres.languages import language_notices
from workbench.music.genres.lists import Lists
from workbench.music.genres.rules import GenreRules
from workbench.music.genres.subjects import SubjectReader, Subjects
from workbench.music.house_rules import read_house_rules
from workbench.music.house_rules.applying import HouseRules
from workbench.music.medium import Background, MediumRules
from workbench.music.merge import fit, in_record_form
from workbench.music.places import PlaceRules
from workbench.music.reductions import is_reduction
from workbench.music.vocabulary import Vocabulary
from workbench.options import Options
from workbench.proposal import Job, Outcome, Proposal
from workbench.tables import Dictionaries

_RAW_TYPES = frozenset(code.encode() for code in RECORD_TYPES)
_NOT_MUSIC = Outcome(
    Job.MUSIC,
    False,
    "Neither Leader/06 nor a 006 codes it as notated music, a musical recording or a projected medium.",
)


class MusicRules:
    def __init__(self, dictionaries: Dictionaries, options: Options) -> None:
        vocabulary, lists = Vocabulary(options.home), dictionaries.built(Lists)
        self._media = MediumRules(dictionaries, vocabulary)
        self._subjects = SubjectReader(lists, vocabulary, self._media.is_medium)
        self._genres = GenreRules(lists, vocabulary, dictionaries.built(checked_terms), self._media.instrument_named)
        self._places = PlaceRules(dictionaries, vocabulary)
        self._formats = dictionaries.built(FormatRules)
        self.house_rules = HouseRules(read_house_rules(dictionaries), self._field_for, self._media)

    def could_select(self, raw: RawRecord) -> bool:
        if raw.leader[6:7] in _RAW_TYPES:
            return True
        return raw.has("006") and any(field[:1] in _RAW_TYPES for field in raw.fields("006"))

    def examine(self, record: Record) -> Outcome:
        candidate = Candidate(record)
        if not candidate.types:
            return _NOT_MUSIC
        subjects = self._subjects.read(candidate)
        proposals = sorted(self._facets(candidate, subjects), key=attrgetter("tag"))
        proposals = in_record_form(
            record, self.house_rules.apply(candidate, proposals + language_notices(candidate, subjects))
        )
        kind = candidate.types[0]
        where = "Leader/06" if kind == candidate.kind else "A 006"
        return Outcome(Job.MUSIC, True, f"{where} is “{kind}”, {RECORD_TYPES[kind]}.", tuple(proposals))

    def _field_for(self, tag: str, text: str, source: str, materials: str) -> Facet:
        """For a term that a house rule names. Unless it names the source too, only a verified term gets a $2."""
        if tag == "370":
            return new_facet(tag, materials, (("g", text), ("2", source or self._places.source_of(text))))
        if tag == "348":
            return new_facet(tag, materials, (("a", text), ("2", source or self._formats.source_of(text))))
        return self._genres.field_for(tag, text, source, materials)

    def _facets(self, record: Candidate, subjects: Subjects) -> list[Proposal]:
        codes = record_codes(record)
        headings = {position: subject.heading for position, subject in subjects.items() if not subject.is_incidental}
        if record.is_notated:
            codes = self._formats.credible(record, headings, codes)
        genres = self._genres.read(record, subjects, codes)
        topics = tuple([position for position, subject in subjects.items() if subject.may_be_topic])
        background = Background(
            genres.traditions, genres.titles, is_reduction(record, headings.values(), codes), topics
        )
        media = self._media.propose(record, headings, background)
        derived = self._genres.derive(record, subjects, genres, media, background.is_reduction)
        if record.is_notated:
            derived += self._formats.derive(record, headings, codes)
        for position, subject in subjects.items():
            # The places and periods of a film's topics have nothing to do with music.
            if record.is_mainly_music or subject.names_music:
                if subject.heading.periods:
                    derived += date_fields(subject.heading, position, subject.names_music)
                if any(subject.heading.places):
                    derived.append(self._places.derive(subject.heading, position, subject.names_music))
        return [medium.proposal for medium in media if medium.proposal] + fit(record, derived)
