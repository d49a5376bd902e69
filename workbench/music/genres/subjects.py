"""Each candidate heading, read as a whole."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import NamedTuple

from workbench.music.candidates import Candidate, Heading
from workbench.music.derived import Grounds
from workbench.music.genres.lists import Language, Lists, applies
from workbench.music.genres.main_term import MainTerm, MainTermReader
from workbench.music.genres.subdivisions import Subdivided, SubdivisionReader
from workbench.music.naco import naco
from workbench.music.terms import FacetTerm
from workbench.music.vocabulary import Vocabulary
from workbench.proposal import Level

# Forms of publication that may hold no music to perform.
_WORDS_ONLY = frozenset(
    {"dictionaries", "encyclopedias", "indexes", "librettos", "periodicals", "texts", "thematic catalogs"}
)
# A recording made from a piano score is no score.
_ONLY_NOTATED = frozenset({"Scores", "Piano scores"})
_EXCERPTS = frozenset({"excerpts", "excerpts arranged"})
# Excerpts of these are sought under the genre of the whole work.
STAGE_WORKS = frozenset(
    {
        *("Ballad operas", "Ballets (Music)", "Chamber operas", "Chinese operas", "Industrial musicals"),
        *("Jukebox musicals", "Masques (Music)", "Music theater", "Musicals", "Operas", "Pantomimes (Music)"),
        *("Radio operas", "Revues", "Rock operas", "Sainetes (Music)", "Television musicals", "Television operas"),
        *("Tonadillas", "Zarzuelas"),
    }
)
# 6.2: excerpts of a symphony are no symphony, but excerpts of these are still the same kind of music.
_SAME_IN_EXCERPTS = frozenset(
    {
        "animated film music",
        "concert films",
        "incidental music",
        "motion picture music",
        "musical films",
        "rock films",
        "silent film music",
        "television music",
    }
)


class FoundTerm(NamedTuple):
    term: FacetTerm
    grounds: Grounds
    position: int  # the index of the source field
    materials: str = ""  # its $3, if the term is only for those


class Subject(NamedTuple):
    heading: Heading
    terms: tuple[tuple[FacetTerm, Grounds], ...]
    traditions: frozenset[str]
    language: Language | None
    names_music: bool  # as against a topic that music may be about
    is_incidental: bool  # it tells only what a film or a book is about: "Jazz--Social aspects"
    may_be_topic: bool  # a subdivision suggests that the music is only discussed: "Flute music--Interpretation"


Subjects = dict[int, Subject]  # by position


class SubjectReader:
    def __init__(self, lists: Lists, vocabulary: Vocabulary, is_medium: Callable[[str], bool]) -> None:
        self._lists = lists
        self._main_terms = MainTermReader(lists, vocabulary, is_medium)
        self._subdivisions = SubdivisionReader(lists)
        self._subject = lru_cache(maxsize=8192)(self._read_heading)

    def read(self, record: Candidate) -> Subjects:
        return {
            position: self._subject(heading, record.types, record.is_mainly_music)
            for position, heading in record.headings().items()
        }

    def _read_heading(self, heading: Heading, types: str, is_music: bool) -> Subject:
        reading = self._main_terms.read(heading.term) if heading.tag == "650" else MainTerm()
        subdivided = self._subdivisions.read(heading.forms, types)
        names_music = reading.names_music or "music" in heading.forms
        is_incidental = subdivided.is_topic and not is_music
        if is_incidental:
            reading, names_music = MainTerm(), False
        elif subdivided.is_topic:
            reading = reading._replace(doubt="A subdivision may make it the topic instead.")
        elif not is_music:
            reading = reading._replace(doubt="The item is not mainly music, so this may be its topic instead.")
        terms = _heading_terms(heading, reading) if applies(reading.types, types) else []
        terms += self._subdivision_terms(heading, subdivided)
        if "c" not in types and "d" not in types:
            terms = [(term, grounds) for term, grounds in terms if term.text not in _ONLY_NOTATED]
        of_terms = [self._lists.traditions.get(naco(term.text), "") for term, _ in terms]
        traditions = frozenset(filter(None, (reading.tradition, subdivided.tradition, *of_terms)))
        may_be_topic = subdivided.is_topic or not _WORDS_ONLY.isdisjoint(heading.forms)
        return Subject(heading, tuple(terms), traditions, reading.language, names_music, is_incidental, may_be_topic)

    def _subdivision_terms(self, heading: Heading, subdivided: Subdivided) -> Iterator[tuple[FacetTerm, Grounds]]:
        pair = self._lists.pairs.get((naco(heading.term), *heading.forms[:1]))
        paired = [(0, term) for term in pair.terms] if pair and pair.tag in ("", heading.tag) else []
        for number, term in (*paired, *subdivided.found):
            text = heading.subdivisions[number]
            source = f"heading “{heading.term}--{text}”" if (number, term) in paired else f"subdivision “{text}”"
            reason = f"The {source} corresponds to this term."
            yield term, Grounds(f"{term.tag} subdivision", Level.CERTAIN, reason)


def _heading_terms(heading: Heading, reading: MainTerm) -> list[tuple[FacetTerm, Grounds]]:
    if not _EXCERPTS.isdisjoint(heading.forms):
        key = naco(heading.term)
        if reading.terms and reading.terms[0].text in STAGE_WORKS:
            reading = reading._replace(doubt="The item holds only excerpts.")
        elif key not in _SAME_IN_EXCERPTS and not key.startswith("music by "):
            return []
    reason = f"The heading “{heading.term}” corresponds to this term."
    return [
        (term, Grounds(f"{term.tag} heading", Level.CERTAIN, reason).doubted(reading.doubt)) for term in reading.terms
    ]
