"""The 655, 385 and 386 fields of a whole record."""

from collections.abc import Sequence
from functools import lru_cache

from workbench.music.candidates import Candidate
from workbench.music.coded import AUDIENCE, Code
from workbench.music.derived import Derived
from workbench.music.facet import Facet, new_facet
from workbench.music.genres.chamber import from_media, settle_heading
from workbench.music.genres.inferred import inferred
from workbench.music.genres.lists import VERNACULAR, Lists
from workbench.music.genres.subjects import FoundTerm, Subjects
from workbench.music.medium import Medium
from workbench.music.naco import naco
from workbench.music.terms import ART_MUSIC, CHAMBER_MUSIC, CHILDREN, GENRE, JUVENILE, VOCABULARIES, Term
from workbench.music.vocabulary import Vocabulary


class GenreRules:
    def __init__(self, lists: Lists, vocabulary: Vocabulary) -> None:
        self._lists, self._vocabulary = lists, vocabulary
        self._field = lru_cache(maxsize=2048)(self._make_field)

    def derive(
        self, record: Candidate, subjects: Subjects, media: Sequence[Medium], codes: Sequence[Code]
    ) -> list[Derived]:
        findings = [
            finding for position, subject in subjects.items() for finding in settle_heading(subject, position, media)
        ]
        findings += from_media(record, subjects, media, codes)
        if JUVENILE in [finding.term for finding in findings]:
            findings = self._with_age_groups(findings, codes)
        # In the order of Appendix D: Art music, and then heading by heading.
        findings.sort(key=lambda finding: (finding.term != ART_MUSIC, finding.position))
        findings += inferred(record, self._lists, subjects, codes, {finding.term for finding in findings})
        unsuited = self._unsuited(record, subjects, findings)
        return [
            self._derived(finding)
            for finding in findings
            if finding.term not in unsuited or _is_stated(record, finding)
        ]

    def field_for(self, tag: str, text: str, source: str, materials: str) -> Facet:
        """For a term of the library's choosing."""
        return self._field(Term(tag, text.removesuffix("."), source or VOCABULARIES[tag]), materials)[0]

    def _with_age_groups(self, findings: Sequence[FoundTerm], codes: Sequence[Code]) -> list[FoundTerm]:
        rows = [self._lists.codes.get(code.key) for code in codes if code.element == AUDIENCE]
        ages = [term for row in rows if row for term in row.terms] or [CHILDREN]
        return [
            finding._replace(term=term)
            for finding in findings
            for term in (ages if finding.term == JUVENILE else [finding.term])
        ]

    def _unsuited(self, record: Candidate, subjects: Subjects, findings: Sequence[FoundTerm]) -> set[Term]:
        """A jazz quartet is no chamber music, and a piano roll of show tunes no art music."""
        genres = [field.get("a") or "" for _, field in record.tagged(GENRE)]
        genres += [finding.term.text for finding in findings]
        traditions = {self._lists.traditions.get(naco(text), "") for text in genres}
        for subject in subjects.values():
            traditions.update(subject.traditions)
        if traditions & VERNACULAR:
            return {ART_MUSIC, CHAMBER_MUSIC}
        return {ART_MUSIC} if any(traditions) else set()

    def _derived(self, finding: FoundTerm) -> Derived:
        term, grounds, position, materials = finding
        field, doubt = self._field(term, materials)
        return Derived(field, grounds.doubted(doubt), position)

    def _make_field(self, given: Term, materials: str) -> tuple[Facet, str]:
        """The field, and any doubt about it."""
        tag, text, source, _ = self._verify(given)
        doubt = "" if source else f"“{text}” could not be verified in {given.source.upper()}, so there is no $2."
        if tag != GENRE:
            return new_facet(tag, materials, (("a", text), ("2", source))), doubt
        text = text if text.endswith((")", ".")) else f"{text}."
        if source == "lcsh":  # a 655 names this source by its indicator
            return new_facet(tag, materials, (("a", text),), " 0"), doubt
        return new_facet(tag, materials, (("a", text), ("2", source)), " 7" if source else " 4"), doubt

    def _verify(self, term: Term) -> Term:
        """The term in its current form, or without its source when neither an import nor our own rows have it."""
        if term.source not in VOCABULARIES.values():
            return term  # a library's own row names another vocabulary (B.3.1)
        current = self._vocabulary.term(term.source, term.text)
        text = current or self._lists.verified.get((term.source, naco(term.text)))
        return term._replace(text=text) if text else term._replace(source="")


def _is_stated(record: Candidate, finding: FoundTerm) -> bool:
    """The cataloger's own heading Chamber music stands, whatever else the item holds."""
    source = record.fields[finding.position]
    return source.tag == "650" and naco(source.get("a") or "") == naco(finding.term.text)
