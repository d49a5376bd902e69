"""A personal name may be established in an authority file, or by usage (EXC), or be no Chinese name at all."""

import re
from typing import NamedTuple

from pymarc import Field, Subfield

from workbench.normalization import normalize_accents
from workbench.options import Options
from workbench.pinyin.names.authorities import Authorities, AuthorityMatch
from workbench.pinyin.names.bodies_and_titles import BodiesAndTitles
from workbench.pinyin.names.exclusions import FAMILY, Exclusions
from workbench.pinyin.names.keys import Name, name_indexes, years_in
from workbench.pinyin.subfields import SubfieldText
from workbench.pinyin.text.syllables import OTHER
from workbench.pinyin.text.tokenizer import Tokenizer
from workbench.pinyin.text.words import unconverted_sounds
from workbench.tables import Dictionaries

_CLOSING = re.compile(r"[.,]?\s*$")
_ENDS_IN_ABBREVIATION = re.compile(r"\b(?:[A-Z]|Jr|Sr|cent|B\.C|A\.D)\.$")


class NameHeading(NamedTuple):
    """This is what is known of the personal name in a heading, which may span several subfields."""

    match: AuthorityMatch | None
    near: tuple[AuthorityMatch, ...]  # without a match, the people who may be meant
    is_excluded: bool  # the exclusion list has it
    is_western: bool  # it has initials or a Western forename
    years: tuple[int, ...]  # those of its $d


class EstablishedNames:
    def __init__(self, dictionaries: Dictionaries, options: Options) -> None:
        self._exclusions = dictionaries.cached(Exclusions)
        self._tokenizer = dictionaries.cached(Tokenizer)
        self._authorities = Authorities(options.authorities, options.home, dictionaries.local_data)
        self.bodies_and_titles = BodiesAndTitles(self._authorities, self._tokenizer)

    def heading(self, name: SubfieldText, field: Field, is_western: bool) -> NameHeading:
        # Only names with Wade-Giles syllables are matched: other authority work is not this job's.
        has_syllables = any(word.form.converted or word.form.hyphenated for word in name.words)
        match = self._authorities.match(field) if has_syllables else None
        near = () if match or is_western else tuple(self._authorities.near(field))
        years = years_in(field.get("d") or "")
        return NameHeading(match, near, is_excluded=self.is_excluded(name, field), is_western=is_western, years=years)

    def is_excluded(self, name: SubfieldText, field: Field) -> bool:
        return name.steps.excludes and self._exclusions.heading(name.text, field.get("d") or "")

    def contemporaries(self, field: Field) -> tuple[str, ...]:
        """Return the pinyin of the authority file's names that are spelled nearly alike and have the same dates."""
        near = [Name(match.subfields) for match in self._authorities.near(field)]
        alike = [name for name in near if name.years and name.years[:1] == Name.of(field).years[:1]]
        names = [self._tokenizer.words(dict(name.subfields).get("a", "")) for name in alike]
        return tuple(" ".join(unconverted_sounds(words)) for words in names)


def has_other_words(name: SubfieldText) -> bool:
    return any(OTHER in word.form.categories and word.form.text != FAMILY for word in name.words)


def offered_name(match: AuthorityMatch, written: str) -> str:
    """Return the established $a with the closing punctuation of the $a as it is written."""
    return _closed_like(dict(match.subfields).get("a", match.heading), written)


def established_name(match: AuthorityMatch, field: Field, decomposed: bool) -> list[Subfield]:
    """Return the subfields of the established name as they are to stand in this field."""
    texts = [value for _, value in match.subfields]
    texts[-1] = _closed_like(texts[-1], field.subfields[name_indexes(field)[-1]].value)
    codes = [code for code, _ in match.subfields]
    return [Subfield(code, normalize_accents(text, decomposed)) for code, text in zip(codes, texts, strict=True)]


def _closed_like(established: str, written: str) -> str:
    """Return the established text with the punctuation that leads on to the rest of the field."""
    bare = established.rstrip(" ,") if _ENDS_IN_ABBREVIATION.search(established) else established.rstrip(" .,")
    closing: str = _CLOSING.findall(written)[0]
    # An open date takes no punctuation, and a closed one that replaces it ends the heading.
    if bare.endswith("-") or (bare.endswith((".", ")")) and closing.startswith(".")):
        return bare
    return bare + closing
