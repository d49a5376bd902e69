"""The first terms come from the subject headings (6.2, 6.3).

Their rules see nothing but the subject, so that a heading which recurs from record to record is judged once.
"""

from collections.abc import Iterator

from workbench.music.codes import TARGET_AUDIENCE, Code
from workbench.music.genres.candidates import STAGE_WORKS, Term, TermFields
from workbench.music.genres.lists import Lists
from workbench.music.genres.subjects import Subject
from workbench.music.naco import naco
from workbench.music.terms import CHILDREN, JUVENILE, FacetTerm

_SAME_IN_EXCERPTS = {
    "animated film music",
    "concert films",
    "incidental music",
    "motion picture music",
    "musical films",
    "rock films",
    "silent film music",
    "television music",
}


class SubjectTerm(Term):
    """This term comes from a heading's subdivision, or in the subclass from its main term."""

    def __init__(
        self, term: FacetTerm, fields: TermFields, stored_name: str, subject: Subject, index: int, witness: str
    ) -> None:
        super().__init__(term, fields, stored_name, index, subject.heading.materials)
        self.subject, self.reason = subject, f"The {witness} corresponds to this term."

    def score_of_a_recording(self) -> bool:
        """A recording that was made from a piano score is no score."""
        return self.term.text in ("Scores", "Piano scores") and not self.subject.record_is_notated


class HeadingTerm(SubjectTerm):
    def only_a_topic(self) -> bool:
        return self.subject.is_incidental

    def excerpts_of_stage_work(self) -> str | bool:
        """People look for excerpts of a stage work under the genre of the whole work."""
        is_stage_work = self.subject.is_excerpts and self.subject.main_term.terms[0].text in STAGE_WORKS
        return is_stage_work and "The item holds only excerpts."

    def excerpts_of_other_work(self) -> bool:
        """Excerpts of a symphony are no symphony, but excerpts of film music are still film music (6.2)."""
        if not self.subject.is_excerpts:
            return False
        key = naco(self.subject.heading.term)
        return key not in _SAME_IN_EXCERPTS and not key.startswith("music by ")

    def topical_subdivision(self) -> str | bool:
        return self.subject.has_topical_subdivision and "A subdivision may make it the topic instead."

    def not_mainly_music(self) -> str | bool:
        return (
            not self.subject.record_is_mainly_music
            and "The item is not mainly music, so this may be its topic instead."
        )

    def unknown_language(self) -> str:
        language = self.subject.main_term.unknown_language
        return language and f"“{language}” is not in our list of languages."

    def known_only_from_import(self) -> str | bool:
        return self.subject.main_term.is_imported and "It is not in our list, but the imported LCGFT has it."


def subject_terms(subject: Subject, index: int, ages: tuple[FacetTerm, ...], fields: TermFields) -> Iterator[Term]:
    """Yield the terms of the subject at this index of its record. `ages` are the terms that stand for "Juvenile"."""
    witness = f"heading “{subject.heading.term}”"
    for listed in subject.main_term.terms:
        for term in ages if listed == JUVENILE else (listed,):
            yield HeadingTerm(term, fields, f"{listed.tag} heading", subject, index, witness)
    for listed, witness in subject.subdivision_terms:
        for term in ages if listed == JUVENILE else (listed,):
            yield SubjectTerm(term, fields, f"{listed.tag} subdivision", subject, index, witness)


def age_groups(codes: list[Code], lists: Lists) -> tuple[FacetTerm, ...]:
    """Return the terms that "Juvenile" means in a record: the audience of 008/22, or else children (A.7)."""
    ages: tuple[FacetTerm, ...] = ()
    for code in codes:
        if code.element == TARGET_AUDIENCE and (row := lists.codes.get(code.key)):
            ages += row.terms
    return ages or (CHILDREN,)
