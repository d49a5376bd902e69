"""Derived fields are merged with each other and with the record's own (1.3). medium/candidates.py does the 382."""

import unicodedata
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache

from pymarc import Record, Subfield

from workbench.music.corrections import Correction, with_corrections
from workbench.music.facet import TERM_CODES_BY_TAG, Facet
from workbench.music.record import MusicRecord
from workbench.music.verdict import Candidate, Judgment
from workbench.normalization import is_decomposed, normalize_accents
from workbench.proposal import Action, Proposal


def merge_into_record(
    record: MusicRecord,
    judgments: Iterable[Judgment[Candidate]],
    corrections: dict[int, Correction],
    judge: Callable[[Candidate], Judgment[Candidate]],
) -> Iterator[Judgment[Candidate]]:
    """Yield one judgment for each distinct field that the record lacks, or has in a poorer form."""
    replaced: set[int] = set()
    for judgment in _distinct(judgments):
        derived = judgment.candidate.field
        own_fields = record.facets(derived.tag)
        completions = _completions(with_corrections(own_fields, corrections), derived) if own_fields else []
        if not completions:
            yield judgment
            continue
        index, completed = completions[0]
        # If any one of the record's fields already says it all, the others are left alone.
        if completed and all(field for _, field in completions) and index not in replaced:
            replaced.add(index)
            reason = f"The record has this field, but not with its source code or in its exact form. {judgment.reason}"
            completion = Candidate(completed, "existing field completed", reason, index)
            completion.action, completion.basis = Action.REPLACE_FIELD, judgment
            completion.derived_from = judgment.candidate.derived_from
            yield judge(completion)


def has_field(record: MusicRecord, field: Facet) -> bool:
    """Tell whether the record has the field, even in a poorer form."""
    return bool(_completions(record.facets(field.tag), field))


def in_record_form(record: Record, proposals: list[Proposal]) -> list[Proposal]:
    """Decompose the accented letters of the proposals, if the record keeps its own decomposed."""
    if "".join([proposal.after for proposal in proposals]).isascii() or not is_decomposed(record):
        return proposals
    return [
        proposal._replace(
            after=normalize_accents(proposal.after, decomposed=True),
            alternatives=tuple(normalize_accents(line, decomposed=True) for line in proposal.alternatives),
            # The key of an added field holds its text.
            derived_from=tuple(normalize_accents(key, decomposed=True) for key in proposal.derived_from),
        )
        for proposal in proposals
    ]


def _distinct(judgments: Iterable[Judgment[Candidate]]) -> list[Judgment[Candidate]]:
    """Keep the best judgment of each field. A field with $2 takes precedence over the same one without."""
    best: dict[tuple[object, str], Judgment[Candidate]] = {}
    for judgment in judgments:
        field = judgment.candidate.field
        exact_key = field.comparison_key, field.source
        best[exact_key] = _better(best[exact_key], judgment) if exact_key in best else judgment
    with_source = {key for key, source in best if source}
    return [judgment for (key, source), judgment in best.items() if source or key not in with_source]


def _better(first: Judgment[Candidate], second: Judgment[Candidate]) -> Judgment[Candidate]:
    """Prefer the judgment that depends on no other proposal, and then the surer one."""
    best = first if _rank(first) <= _rank(second) else second
    if best.candidate.derived_from:
        # The field stays true as long as any of the proposals behind it is applied.
        best.candidate.derived_from = tuple(dict.fromkeys(first.candidate.derived_from + second.candidate.derived_from))
    return best


def _rank(judgment: Judgment[Candidate]) -> tuple[bool, bool, bool]:
    return bool(judgment.candidate.derived_from), judgment.is_asked, not judgment.is_certain


def _completions(own_fields: dict[int, Facet], derived: Facet) -> list[tuple[int, Facet | None]]:
    """Return the index of each own field that says the same, with its completed form, or None if it needs none."""
    completions: list[tuple[int, Facet | None]] = []
    for index, own in own_fields.items():
        if derived.source and own.source not in ("", derived.source):
            continue
        if own.scope != derived.scope:
            # What is said of the whole item adds nothing to the same term that the record gives for a part.
            if own.content == derived.content and not derived.scope:
                completions.append((index, None))
        elif own.content == derived.content:
            completions.append((index, _completed(own, derived) if derived.source else None))
        # The term may be one of several in the cataloger's field.
        elif derived.tag not in ("046", "655") and set(derived.content) <= set(own.content):
            completions.append((index, None))
    return completions


@lru_cache(maxsize=1024)
def _completed(own: Facet, derived: Facet) -> Facet | None:
    """Return the cataloger's field with the derived one's spelling and $2, or None if it already has both."""
    values = {code: value for code, value in derived.subfields if code != "3"}
    subfields = [Subfield(code, values.get(code, value)) for code, value in own.subfields]
    if "2" in values and own.get("2") is None:
        last_term = max(index for index, (code, _) in enumerate(subfields) if code in TERM_CODES_BY_TAG[own.tag])
        subfields.insert(last_term + 1, Subfield("2", values["2"]))
    completed = Facet(own.tag, (own.indicator1, derived.indicator2 if own.tag == "655" else own.indicator2), subfields)
    return None if _without_full_stops(completed) == _without_full_stops(own) else completed


def _without_full_stops(field: Facet) -> str:
    """Libraries differ on the closing full stop, so that alone is no reason to change a field."""
    return unicodedata.normalize("NFC", field.line + " $").replace(". $", " $")
