"""All the music facets of one record."""

from pymarc import Record

from workbench.marc import RawRecord
from workbench.music.candidates import RECORD_TYPES, is_mainly_music, record_types
from workbench.music.coded import record_codes
from workbench.music.dates import date_fields
from workbench.music.formats import FormatRules
from workbench.music.genres.languages import language_notices
from workbench.music.genres.lists import Lists
from workbench.music.genres.rules import GenreRules
from workbench.music.genres.subjects import SubjectReader
from workbench.music.medium import MediumRules
from workbench.music.merge import fit, in_record_form
from workbench.music.places import PlaceRules
from workbench.music.vocabulary import Vocabulary
from workbench.options import Options
from workbench.proposal import Job, Outcome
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
        self._genres = GenreRules(lists, vocabulary)
        self._places = PlaceRules(dictionaries, vocabulary)
        self._formats = dictionaries.built(FormatRules)

    def could_select(self, raw: RawRecord) -> bool:
        return raw.leader[6:7] in _RAW_TYPES or any(field[:1] in _RAW_TYPES for field in raw.fields(b"006"))

    def examine(self, record: Record) -> Outcome:
        types = "".join(record_types(record))
        if not types:
            return _NOT_MUSIC
        is_music = is_mainly_music(record)
        subjects, codes = self._subjects.read(record, types, is_music), record_codes(record)
        headings = [subject.heading for subject in subjects if not subject.is_incidental]
        media = self._media.propose(record, headings)
        derived = self._genres.derive(record, subjects, media, codes)
        if "c" in types or "d" in types:
            derived += self._formats.derive(record, headings, codes)
        for subject in subjects:
            # The places and periods of a film's topics have nothing to do with music.
            if is_music or subject.names_music:
                derived += date_fields(record, subject.heading, subject.names_music)
                derived += self._places.derive(record, subject.heading, subject.names_music)
        proposals = [*(medium.proposal for medium in media if medium.proposal), *fit(record, derived)]
        proposals = in_record_form(record, sorted(proposals, key=lambda proposal: proposal.tag))
        where = "Leader/06" if types[0] == str(record.leader)[6] else "A 006"
        why = f"{where} is “{types[0]}”, {RECORD_TYPES[types[0]]}."
        return Outcome(Job.MUSIC, True, why, (*proposals, *language_notices(record, subjects)))
