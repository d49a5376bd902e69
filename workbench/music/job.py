"""The music job gathers a record's witnesses, has each candidate judged, and proposes those that are kept."""

from functools import lru_cache

from pymarc import Record

from workbench import provenance
from workbench.marc import RawRecord
from workbench.music.corrections import Correction, TermCorrector, corrected_fields
from workbench.music.dates import periods
from workbench.music.earlier_fields import EarlierFields, without_heirs
from workbench.music.facet import Facet
from workbench.music.formats import FormatTable, formats
from workbench.music.genres.candidates import Genres, Term, TermFields
from workbench.music.genres.chamber import judge_broad_genres
from workbench.music.genres.described import named_genres
from workbench.music.genres.headings import age_groups, subject_terms
from workbench.music.genres.inferred import inferred_terms
from workbench.music.genres.languages import language_notices
from workbench.music.genres.lists import Lists
from workbench.music.genres.subjects import Subject, SubjectReader
from workbench.music.genres.titles import title_terms
from workbench.music.house_rules import read_house_rules
from workbench.music.house_rules.policy import HouseRules
from workbench.music.medium.candidates import MediumCandidate, UnrecognizedMedium, stated_media, suggested_media
from workbench.music.medium.witnesses import MediumReader, MediumWitnesses
from workbench.music.merge import in_record_form, merge_into_record
from workbench.music.numbers import work_designations
from workbench.music.order import Judge
from workbench.music.places import PlaceTable, places
from workbench.music.record import RECORD_TYPES, MusicRecord
from workbench.music.terms import VOCABULARIES, FacetTerm
from workbench.music.uris import Identifiers
from workbench.music.verdict import Candidate, Judgment
from workbench.music.vocabulary import Vocabulary
from workbench.music.witnesses import Witnesses
from workbench.options import Options
from workbench.proposal import Action, Job, Outcome, Proposal
from workbench.tables import Dictionaries

_RAW_TYPES = frozenset(code.encode() for code in RECORD_TYPES)
_NOT_MUSIC = "Neither Leader/06 nor a 006 codes it as notated music, a musical recording or a projected medium."


class MusicRules:
    """These are the music job's rules, with the tables and the options of one run."""

    def __init__(self, dictionaries: Dictionaries, options: Options) -> None:
        vocabulary, self._lists = Vocabulary(options.home, dictionaries.local_data), dictionaries.cached(Lists)
        self._media = MediumReader(dictionaries, vocabulary)
        self._places = PlaceTable(dictionaries, vocabulary)
        self._subjects = SubjectReader(self._lists, vocabulary, self._media.is_medium, self._places.is_established)
        self._terms = TermFields(dictionaries, vocabulary)
        self._judged_subject = lru_cache(maxsize=8192)(self._judge_subject)
        self._formats = dictionaries.cached(FormatTable)
        listed = self._lists.verified | self._formats.verified
        self._corrector = TermCorrector(listed, self._lists.successors(), vocabulary)
        self._identifiers = Identifiers(vocabulary) if options.uris else None
        self._reads_883s = options.provenance
        self.house_rules = HouseRules(read_house_rules(dictionaries), self._field_for, self._media.instruments)

    def could_select(self, raw: RawRecord) -> bool:
        is_music = raw.leader[6:7] in _RAW_TYPES or any(field[:1] in _RAW_TYPES for field in raw.fields("006"))
        return is_music or (self._reads_883s and raw.has(provenance.TAG))

    def examine(self, record: Record) -> Outcome:
        music = MusicRecord(record)
        proposals = tuple(self._propose(record, music, Judge()))
        if not music.types:
            return Outcome(Job.MUSIC, selected=False, why=_NOT_MUSIC, proposals=proposals)
        code = music.types[0]
        why = f"{'Leader/06' if code == music.main_type else 'A 006'} is “{code}”, {RECORD_TYPES[code]}."
        return Outcome(Job.MUSIC, selected=True, why=why, proposals=proposals)

    def fired_rules(self, record: Record) -> list[str]:
        """Return the name of each step, rule and doubt of order.py that fires for the record, once for each time."""
        self._propose(record, MusicRecord(record), judge := Judge())
        return judge.fired_rules

    def with_term(self, line: str, term: str, instead: str) -> str:
        """Return a derived field with another term in it, as a house rule would make it."""
        line = self.house_rules.with_term(line, term, instead)
        return self._identifiers.with_uri(line) if self._identifiers else line

    def _propose(self, record: Record, music: MusicRecord, judge: Judge) -> list[Proposal]:
        """Return the proposals, with those on the fields that an earlier run added."""
        if not (self._reads_883s and (earlier := EarlierFields(record))):
            return self._under_house_rules(record, music, judge)
        rest = earlier.rest_of_record
        proposals = earlier.not_overruled(self._under_house_rules(rest, MusicRecord(rest), judge))
        fields = list(earlier.compare(proposals))
        return [*without_heirs(proposals, fields), *(judgment.proposal(music) for judgment in judge.keep(fields))]

    def _under_house_rules(self, record: Record, music: MusicRecord, judge: Judge) -> list[Proposal]:
        if not music.types:
            return []
        proposals = self.house_rules.apply(music, self._derive(music, judge))
        return in_record_form(record, self._identifiers.add_to(proposals) if self._identifiers else proposals)

    def _derive(self, record: MusicRecord, judge: Judge) -> list[Proposal]:
        """Return the proposals. Each stage may use what the earlier ones have kept."""
        witnesses = Witnesses(record, self._subjects, self._formats)
        if record.is_notated:
            witnesses.codes = judge.weigh_codes(witnesses)
        genres = self._judge_genres(witnesses, judge)
        medium_witnesses = MediumWitnesses(witnesses, self._media, genres.traditions)
        media = judge_media(medium_witnesses, judge)
        derived: list[Judgment[Candidate]] = [*judge_broad_genres(genres, media, medium_witnesses, judge.judge)]
        if record.is_notated:
            derived += judge.keep(formats(record, witnesses.codes, witnesses.formats, self._formats))
            derived += judge.keep(self._formats.notations(record))
        if witnesses.titles:
            derived += judge.keep(work_designations(record, witnesses.titles))
        derived += judge.keep(periods(witnesses))
        derived += judge.keep(places(witnesses, self._places))
        corrections = medium_witnesses.corrections | self._corrector.corrections(record)
        fields: list[Judgment[Candidate]] = [medium for medium in media if medium.is_kept]
        fields += merge_into_record(record, derived, corrections, judge.judge)
        if corrections:
            fields = _with_corrected_fields(record, fields, corrections, judge)
        fields.sort(key=lambda judgment: judgment.candidate.field.tag)
        return [judgment.proposal(record) for judgment in (*fields, *judge.keep(language_notices(witnesses)))]

    def _judge_genres(self, witnesses: Witnesses, judge: Judge) -> Genres:
        """Judge the terms of the headings, and then those of each other kind of witness beside the ones before it."""
        kept: list[Judgment[Term]] = []
        ages = age_groups(witnesses.codes, self._lists)
        for index, subject in witnesses.subjects.items():
            judgments, fired_rules = self._judged_subject(subject, index, ages)
            kept += judgments
            judge.fired_rules += fired_rules
        genres = Genres(witnesses, self._lists, self._terms, kept)
        for gather in (title_terms, inferred_terms, named_genres):
            if kept := judge.keep(gather(genres)):
                genres = genres.with_judgments(genres.judgments + kept)
        return genres

    def _judge_subject(
        self, subject: Subject, index: int, ages: tuple[FacetTerm, ...]
    ) -> tuple[list[Judgment[Term]], list[str]]:
        """Return the terms that are kept of one subject heading, and the rules that fired."""
        judge = Judge()
        return judge.keep(subject_terms(subject, index, ages, self._terms)), judge.fired_rules

    def _field_for(self, tag: str, text: str, source: str, materials: str) -> Facet:
        """Return the field for a term that a house rule names. With no `source`, only a verified term gets a $2."""
        if tag == "370":
            return self._places.field(text, materials, source)
        if tag == "348":
            return self._formats.field(text, materials, source)
        return self._terms.field(FacetTerm(tag, text.removesuffix("."), source or VOCABULARIES[tag]), materials)


def _with_corrected_fields(
    record: MusicRecord, fields: list[Judgment[Candidate]], corrections: dict[int, Correction], judge: Judge
) -> list[Judgment[Candidate]]:
    """Add the questions about the record's own fields. Each takes the place of any other change to its field."""
    changes = {each.candidate.field_index: each for each in fields if each.candidate.action is Action.REPLACE_FIELD}
    completed = {index: change.candidate.field for index, change in changes.items()}
    questions = judge.keep(corrected_fields(record, corrections, completed))
    superseded = [changes.get(question.candidate.field_index) for question in questions]
    return [*(each for each in fields if each not in superseded), *questions]


def judge_media(witnesses: MediumWitnesses, judge: Judge) -> list[Judgment[MediumCandidate]]:
    """Judge the 382s. A stated medium is returned even if it needs no field, since it still tells of the genre."""
    media = judge.reconcile(witnesses) if witnesses.recognized_media or witnesses.statements else []
    stated = [judge.judge(candidate) for candidate in stated_media(media, witnesses)] if media else []
    questions = {}
    for medium in witnesses.unrecognized_media:
        if (question := judge.judge(UnrecognizedMedium(medium, witnesses))).is_kept:
            # Two headings with the same unrecognized name need only one question.
            questions[question.candidate.field.line] = question
    return [*stated, *questions.values(), *judge.keep(suggested_media(media, witnesses, bool(questions)))]
