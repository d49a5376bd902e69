"""The record's own facets are checked against the vocabulary that each names in $2. A fault is a question."""

import unicodedata
from collections.abc import Iterator
from functools import cached_property, lru_cache
from typing import NamedTuple

from pymarc import Subfield

from workbench.music.facet import Facet, with_full_stop
from workbench.music.naco import naco
from workbench.music.record import MusicRecord
from workbench.music.terms import GENRE
from workbench.music.thresholds import MIN_SLIP_LENGTH
from workbench.music.verdict import Candidate
from workbench.music.vocabulary import Vocabulary
from workbench.proposal import Action

# These are the stored names of the rules. Only the second is a guess.
OUTDATED_TERM = "existing term outdated"
UNKNOWN_TERM = "existing term unknown"
REPEATED_TERM = "existing term repeated"
WRONG_TOTAL = "existing total wrong"
CORRECTION_RULES = (OUTDATED_TERM, UNKNOWN_TERM, REPEATED_TERM, WRONG_TOTAL)
# Each vocabulary has its terms in one subfield of these fields.
_TERM_CODES = {
    ("348", "rdafnm"): "a",
    ("348", "rdafmn"): "c",
    ("385", "lcdgt"): "a",
    ("386", "lcdgt"): "a",
    (GENRE, "lcgft"): "a",
}
_CHECKED_TAGS = tuple({tag for tag, _ in _TERM_CODES})


class Correction(NamedTuple):
    field: Facet  # the field as it should be
    stored_name: str
    reason: str
    is_respelling: bool = False  # Only capitals, accents or punctuation change.
    alternatives: tuple[str, ...] = ()


class _Fault(NamedTuple):
    term: str  # the right one, if any is known
    reason: str
    is_sure: bool


class CorrectedField(Candidate):
    action = Action.REPLACE_FIELD

    def __init__(self, correction: Correction, index: int, completed: Facet | None) -> None:
        super().__init__(completed or correction.field, correction.stored_name, correction.reason, index)
        self.alternatives = correction.alternatives
        self._correction, self._completed = correction, completed

    def respelled_by_derived_field(self) -> bool:
        """A derived field that has the right spelling is authority enough for it (1.3)."""
        return self._correction.is_respelling and self._completed is not None

    def has_a_fault(self) -> bool:
        return True


class TermCorrector:
    """Our lists hold only part of LCGFT and LCDGT. So without an import, a term is wrong only if we know its fix."""

    def __init__(self, listed: dict[tuple[str, str], str], successors: dict[str, str], vocabulary: Vocabulary) -> None:
        """`listed` has our terms by vocabulary and comparison form, and `successors` the genres of former terms."""
        self._listed, self._successors, self._vocabulary = listed, successors, vocabulary
        self._correction = lru_cache(maxsize=4096)(self._find_correction)

    def corrections(self, record: MusicRecord) -> dict[int, Correction]:
        return {
            index: correction
            for index, field in record.fields_with(*_CHECKED_TAGS)
            if (correction := self._correction(record.facets(field.tag)[index], record.is_mainly_music))
        }

    def _find_correction(self, field: Facet, is_music: bool) -> Correction | None:
        terms = [each for each in field.subfields if each.code == _TERM_CODES.get((field.tag, field.source))]
        faults = {each: fault for each in terms if (fault := self._fault(field.source, each.value, is_music))}
        if not faults:
            return None
        write = with_full_stop if field.tag == GENRE else str
        new_terms = {each: write(fault.term) for each, fault in faults.items() if fault.term}
        subfields = [Subfield(each.code, new_terms.get(each, each.value)) for each in field.subfields]
        indicators = field.indicator1, field.indicator2
        # A term that stays as it is costs the field its $2.
        if len(new_terms) < len(faults):
            subfields = [subfield for subfield in subfields if subfield.code != "2"]
            indicators = (field.indicator1, "4") if field.tag == GENRE else indicators
        corrected = Facet(field.tag, indicators, subfields)
        stored_name = OUTDATED_TERM if all(fault.is_sure for fault in faults.values()) else UNKNOWN_TERM
        reason = " ".join(fault.reason for fault in faults.values())
        return Correction(corrected, stored_name, reason, is_respelling=naco(corrected.line) == naco(field.line))

    def _fault(self, source: str, value: str, is_music: bool) -> _Fault | None:
        text = unicodedata.normalize("NFC", value).strip(" .")
        name = "RDA" if source.startswith("rda") else source.upper()
        if term := self._current_term(source, text, is_music):
            return _Fault(term, f"{name}’s term for “{text}” is “{term}”.", True) if term.rstrip(".") != text else None
        if term := self._term_meant(source, text):
            return _Fault(term, f"“{text}” may be a slip for {name}’s “{term}”.", False)
        if self._vocabulary.is_whole(source):
            return _Fault("", f"The imported {name} does not have “{text}”, so the field cannot cite it.", False)
        return None

    def _current_term(self, source: str, text: str, is_music: bool) -> str | None:
        """Return the authorized form of a term, or None if it is not known here."""
        key = naco(text)
        if term := self._vocabulary.term(source, text) or self._listed.get((source, key)):
            return term
        if source == "lcgft":
            # Outside music, a word such as Romances may be another genre's term.
            term = self._successors.get(key) if is_music else None
        else:
            term = self._listed.get((source, key.removesuffix("s")))
        return term and (self._vocabulary.term(source, term) or term)

    def _term_meant(self, source: str, text: str) -> str | None:
        """Return the one term of ours that is a single letter away. Short words that close are different words."""
        key = naco(text)
        if len(key) < MIN_SLIP_LENGTH or source not in self._keys:
            return None
        # Few batches have a term that is not known, and rapidfuzz is slow to import.
        from rapidfuzz import process
        from rapidfuzz.distance import OSA

        near = process.extract(key, self._keys[source], scorer=OSA.distance, score_cutoff=1)
        return self._listed[source, near[0][0]] if len(near) == 1 else None

    @cached_property
    def _keys(self) -> dict[str, list[str]]:
        """Return our terms by vocabulary. LCDGT is left out, since many peoples' names differ by one letter."""
        return {name: [key for source, key in self._listed if source == name] for name in ("lcgft", "rdafnm", "rdafmn")}


def with_corrections(fields: dict[int, Facet], corrections: dict[int, Correction]) -> dict[int, Facet]:
    """Return the fields as derived ones are compared with them, so that no term is added beside its older form."""
    if not corrections:
        return fields
    changed = {index: fix.field for index, fix in corrections.items() if index in fields and not fix.is_respelling}
    return fields | changed


def corrected_fields(
    record: MusicRecord, corrections: dict[int, Correction], completed: dict[int, Facet]
) -> Iterator[CorrectedField]:
    """Yield a candidate for each correction, with whatever a derived field has `completed` in the same one."""
    for index, correction in corrections.items():
        candidate = CorrectedField(correction, index, completed.get(index))
        if candidate.field.tag != "382" and _is_repeated(candidate.field, index, record, corrections):
            candidate.action, candidate.stored_name = Action.REMOVE_FIELD, REPEATED_TERM
            candidate.reason += " The record has that too."
        yield candidate


def _is_repeated(corrected: Facet, index: int, record: MusicRecord, corrections: dict[int, Correction]) -> bool:
    """Tell whether another field already says what this one should. Of two that need correcting, the first stays."""
    others = [
        corrections[other].field if other in corrections else own
        for other, own in record.facets(corrected.tag).items()
        if other < index or other not in corrections
    ]
    return any(own.comparison_key == corrected.comparison_key and own.source == corrected.source for own in others)
