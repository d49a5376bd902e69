"""The 655, 385 and 386 fields of a whole record."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from pymarc import Record

from workbench.music.coded import AUDIENCE, Code
from workbench.music.derived import Derived, derive
from workbench.music.genres.chamber import from_media, settle_heading
from workbench.music.genres.inferred import inferred
from workbench.music.genres.lists import VERNACULAR, Lists
from workbench.music.genres.subjects import Finding, Subject
from workbench.music.medium import Medium
from workbench.music.naco import naco
from workbench.music.terms import ART_MUSIC, CHAMBER_MUSIC, CHILDREN, GENRE, JUVENILE, VOCABULARIES, Term
from workbench.music.vocabulary import Vocabulary
from workbench.proposal import Level


class GenreRules:
    def __init__(self, lists: Lists, vocabulary: Vocabulary) -> None:
        self._lists, self._vocabulary = lists, vocabulary
        self._verified = lru_cache(maxsize=2048)(self._verify)

    def derive(
        self, record: Record, subjects: Sequence[Subject], media: Sequence[Medium], codes: Sequence[Code]
    ) -> list[Derived]:
        findings = [finding for subject in subjects for finding in settle_heading(subject, media)]
        findings += from_media(record, subjects, media, codes)
        findings = list(self._with_age_groups(findings, codes))
        # In the order of Appendix D: Art music, and then heading by heading.
        findings.sort(key=lambda finding: (finding.term != ART_MUSIC, finding.grounds.position))
        findings += inferred(record, self._lists, subjects, codes, {finding.term for finding in findings})
        unsuited = self._unsuited(record, subjects, findings)
        return [
            self._field(record, finding)
            for finding in findings
            if finding.term not in unsuited or _is_stated(record, finding)
        ]

    def _with_age_groups(self, findings: Sequence[Finding], codes: Sequence[Code]) -> Iterator[Finding]:
        rows = [self._lists.codes.get(code.key) for code in codes if code.element == AUDIENCE]
        ages = [term for row in rows if row for term in row.terms] or [CHILDREN]
        for finding in findings:
            for term in ages if finding.term == JUVENILE else [finding.term]:
                yield Finding(term, finding.grounds)

    def _unsuited(self, record: Record, subjects: Sequence[Subject], findings: Sequence[Finding]) -> set[Term]:
        """A jazz quartet is no chamber music, and a piano roll of show tunes no art music."""
        genres = [field.get("a") or "" for field in record.get_fields(GENRE)]
        genres += [finding.term.text for finding in findings]
        traditions = {self._lists.traditions.get(naco(text), "") for text in genres}
        traditions.update(tradition for subject in subjects for tradition in subject.traditions)
        if traditions & VERNACULAR:
            return {ART_MUSIC, CHAMBER_MUSIC}
        return {ART_MUSIC} if any(traditions) else set()

    def _field(self, record: Record, finding: Finding) -> Derived:
        term, grounds = self._verified(finding.term), finding.grounds
        if not term.source:
            doubt = f"“{term.text}” could not be verified in {finding.term.source.upper()}, so there is no $2."
            grounds = grounds._replace(level=Level.CHECK, reason=f"{grounds.reason} {doubt}")
        if term.tag != GENRE:
            return derive(record, grounds, term.tag, [("a", term.text), ("2", term.source)])
        text = term.text if term.text.endswith((")", ".")) else f"{term.text}."
        if term.source == "lcsh":  # a 655 names this source by its indicator
            return derive(record, grounds, GENRE, [("a", text)], " 0")
        return derive(record, grounds, GENRE, [("a", text), ("2", term.source)], " 7" if term.source else " 4")

    def _verify(self, term: Term) -> Term:
        """The term in its current form, or without its source when neither an import nor our own rows have it."""
        if term.source not in VOCABULARIES.values():
            return term  # a library's own row names another vocabulary (B.3.1)
        current = self._vocabulary.term(term.source, term.text)
        text = current or self._lists.verified.get((term.source, naco(term.text)))
        return term._replace(text=text) if text else term._replace(source="")


def _is_stated(record: Record, finding: Finding) -> bool:
    """The cataloger's own heading Chamber music stands, whatever else the item holds."""
    source = record.fields[finding.grounds.position]
    return source.tag == "650" and naco(source.get("a") or "") == naco(finding.term.text)
