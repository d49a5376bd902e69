"""The facts are all that rules may know of a subfield's field and record. With its text, they decide its result."""

from typing import NamedTuple

from workbench.pinyin.evidence.record import FieldEvidence, RecordEvidence
from workbench.pinyin.evidence.repeats import MissingMark
from workbench.pinyin.names.bodies_and_titles import MatchedSubfield
from workbench.pinyin.names.personal import NameHeading
from workbench.pinyin.readings.phrase_counts import PhraseCounts
from workbench.pinyin.spec.steps import Steps
from workbench.pinyin.subfields import QUOTING, FieldKind
from workbench.proposal import Evidence

TITLES = ("245", "246", "247", "740")
LOOK_BACK = 200  # how many characters before a passage can say what it is


class Precedent(NamedTuple):
    """A precedent is the pinyin that the reference has for what may be the same words."""

    starts: tuple[int, ...]  # the offset in our text of each syllable that it covers
    sounds: tuple[str, ...]  # the reference's for each
    evidence: Evidence


class Facts(NamedTuple):
    """A fact with a default is filled in only where it can matter, so that the same facts recur and are cached."""

    # These come from its tag, indicators and code.
    tag: str
    code: str
    steps: Steps
    kind: FieldKind
    is_personal_name: bool
    is_uniform_title: bool

    parallel: int  # the offset at which a parallel title or statement begins, or the text's length if none does
    script: str  # the matching subfield of its 880
    field: FieldEvidence
    record: RecordEvidence
    named_in_987: tuple[str, ...] = ()  # a note's code for each time that $f names the subfield; "" for no code
    # These come from the rest of the field.
    matched: MatchedSubfield | None = None  # it is in the name of a body or a title that an authority record has
    linked: bool = False  # the field has $0 or $1
    translated: bool = False  # this is the original title of a work that is translated into Chinese
    english_title: bool = False  # the field's title has words of another language
    english_parallel: bool = False  # its parallel title has
    foreign_contents: bool = False  # most of a 505 is in another language
    in_brackets: bool = False  # an earlier subfield opened a square bracket, and has not closed it
    before: str = ""  # the end of the field's text before this subfield
    larger_place: str = ""  # the place that the field names first: the $z before a $z, or 752 $a
    name: NameHeading | None = None  # the personal name that this subfield is part of
    # These come from the rest of the record.
    elsewhere: str = ""  # the pinyin of the record's other fields
    in_statement: bool = False  # the statement of responsibility has this name
    other_spelling: str = ""  # the statement of responsibility spells the name in this other way
    known_names: tuple[str, ...] = ()  # names that the record or the authority file gives in pinyin
    hints: frozenset[str] = frozenset()  # the hints of the homographs dictionary that the record has
    missing_marks: tuple[MissingMark, ...] = ()  # marks that the same words have elsewhere, where there is no 880
    # These come from the reference files.
    precedents: tuple[Precedent, ...] = ()
    names_in_reference: tuple[str, ...] = ()  # of a statement: the headings that the same book or the same dates give
    phrases: PhraseCounts = ()  # those that the text may have

    def may_quote(self, start: int) -> bool:
        """Return whether text at that offset stands where the item's own spelling is often given."""
        return self.kind is QUOTING or start >= self.parallel
