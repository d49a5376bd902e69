"""A subject is a heading with what the lists say of its main term (6.2) and its subdivisions (6.3)."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

from pymarc import Subfield

from workbench.music.genres.lists import Lists, fits_record_types
from workbench.music.genres.main_term import MainTerm, MainTermReader
from workbench.music.naco import naco
from workbench.music.record import SUBJECT_TAGS, Heading, MusicRecord, parse_heading
from workbench.music.terms import FacetTerm
from workbench.music.vocabulary import Vocabulary

# These forms of publication may hold no music to perform.
_WORDS_ONLY = {"dictionaries", "encyclopedias", "indexes", "librettos", "periodicals", "texts", "thematic catalogs"}
_BEFORE_STYLE = re.compile(r"^(?:methods|studies and exercises) ")


@dataclass(slots=True, eq=False)
class Subject:
    """Records of one kind that have the same heading share one subject, which is therefore quick to look up."""

    heading: Heading
    main_term: MainTerm
    subdivision_terms: tuple[tuple[FacetTerm, str], ...]  # each term, with the words for the witness that gives it
    traditions: frozenset[str]
    has_topical_subdivision: bool  # Some subdivision is in no list, as in `Jazz--Social aspects`.
    is_excerpts: bool
    is_incidental: bool  # The heading tells only what a film or a book is about.
    names_music: bool  # The heading is for music, and not for a topic that music may be about.
    may_be_topic: bool  # A subdivision suggests that the music is only discussed: `Flute music--Interpretation`.
    record_is_mainly_music: bool
    record_is_notated: bool

    @property
    def bears_on_music(self) -> bool:
        """The places and periods of a film's topics have nothing to do with music."""
        return self.record_is_mainly_music or self.names_music


class SubjectReader:
    def __init__(
        self, lists: Lists, vocabulary: Vocabulary, is_medium: Callable[[str], bool], is_place: Callable[[str], bool]
    ) -> None:
        self._lists, self._is_place = lists, is_place
        self._main_term = lru_cache(maxsize=4096)(MainTermReader(lists, vocabulary, is_medium).read)
        self._subject = lru_cache(maxsize=8192)(self._read_heading)

    def read(self, record: MusicRecord) -> dict[int, Subject]:
        """Return the LCSH subjects that facets may be derived from, by field index."""
        subjects, kind = {}, (record.types, record.is_mainly_music, record.is_notated)
        for index, field in record.fields_with(*SUBJECT_TAGS):
            if field.indicator2 == "0" and (subject := self._subject(field.tag, tuple(field.subfields), *kind)):
                subjects[index] = subject
        return subjects

    def _read_heading(
        self, tag: str, subfields: tuple[Subfield, ...], types: str, is_mainly_music: bool, is_notated: bool
    ) -> Subject | None:
        if not (heading := parse_heading(tag, subfields)):
            return None
        if heading.is_run_together and not heading.places:
            heading = self._with_places(heading, types)
        main_term = self._main_term(heading.term) if heading.tag == "650" else MainTerm()
        keys = heading.subdivision_keys
        pair = self._lists.pairs.get((naco(heading.term), *keys[:1]))
        pair_terms = pair.terms if pair and pair.tag in ("", heading.tag) else ()
        terms, tradition, is_topical = [(0, term) for term in pair_terms], "", False
        for index, key in enumerate(keys):
            # The tests of 6.3 exclude each other within a subfield, so the second of a pair still has its own turn.
            listed = self._look_up_subdivision("|".join(keys[index : index + 2]), types)
            if listed is None:
                listed = self._look_up_subdivision(key, types)
            is_topical |= listed is None
            terms += [(index, term) for term in listed or ()]
            if style := self._lists.styles.get(_BEFORE_STYLE.sub("", key)):
                tradition = style.tradition
        is_incidental = is_topical and not is_mainly_music
        names_music = not is_incidental and (main_term.names_music or "music" in keys)
        return Subject(
            heading=heading,
            main_term=main_term if fits_record_types(main_term.types, types) else main_term._replace(terms=()),
            subdivision_terms=tuple((term, _witness(heading, index, term in pair_terms)) for index, term in terms),
            traditions=frozenset({tradition, "" if is_incidental else main_term.tradition} - {""}),
            has_topical_subdivision=is_topical,
            is_excerpts="excerpts" in keys or "excerpts arranged" in keys,
            is_incidental=is_incidental,
            names_music=names_music,
            may_be_topic=is_topical or not _WORDS_ONLY.isdisjoint(keys),
            record_is_mainly_music=is_mainly_music,
            record_is_notated=is_notated,
        )

    def _with_places(self, heading: Heading, types: str) -> Heading:
        """Take an established place out of the subdivisions, with the smaller one that may follow it."""
        texts, keys = heading.subdivisions, heading.subdivision_keys
        start = next((index for index, text in enumerate(texts) if self._is_place(text)), None)
        if start is None:
            return heading
        end = start + 1
        if end < len(texts) and self._look_up_subdivision(keys[end], types) is None:
            end += 1
        return heading._replace(
            subdivisions=texts[:start] + texts[end:],
            subdivision_keys=keys[:start] + keys[end:],
            places=texts[start:end],
        )

    def _look_up_subdivision(self, key: str, types: str) -> tuple[FacetTerm, ...] | None:
        """Return the terms of Lists 4 to 6 for one subdivision or two joined by `|`, or None if it is in no list."""
        if row := self._lists.subdivisions.get(key):
            return row.terms if fits_record_types(row.types, types) else None
        for pattern, row in self._lists.subdivision_patterns.items():
            if (match := pattern.fullmatch(key)) and fits_record_types(row.types, types):
                filled = {f"[{name}]": self._placeholder_terms(name, text) for name, text in match.groupdict().items()}
                if None not in filled.values():
                    return tuple(
                        term._replace(tag=row_term.tag)
                        for row_term in row.terms
                        for term in filled.get(row_term.text, (row_term,)) or ()
                    )
        return None

    def _placeholder_terms(self, placeholder: str, key: str) -> tuple[FacetTerm, ...] | None:
        if placeholder == "group":
            return self._lists.group_terms(key)
        row = self._lists.styles.get(key) if placeholder == "style" else self._lists.languages.get(key)
        return row.terms if row else None


def _witness(heading: Heading, index: int, is_in_list_2: bool) -> str:
    """Name the subdivision at this index for a reason. List 2 takes the first one together with the main term."""
    text = heading.subdivisions[index]
    return f"heading “{heading.term}--{text}”" if is_in_list_2 and index == 0 else f"subdivision “{text}”"
