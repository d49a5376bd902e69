"""Fitting a derived 382 among those a record already has (1.3, 5.5.4)."""

import re
import unicodedata
from collections.abc import Sequence

from pymarc import Field, Indicators, Subfield

from workbench.music.medium.totals import COUNT_CODES, TERM_CODES, TOTAL_CODES, Entry, entries, with_totals
from workbench.music.naco import naco

_SCORING = re.compile(r"\d+ (?:hand|part)")


def is_for_the_item(field: Field) -> bool:
    """First indicators 2 and 3 give the medium of a representative expression, which the item may not share."""
    return field.tag == "382" and field.indicator1 not in ("2", "3")


def has_counts(field: Field) -> bool:
    return any(code in COUNT_CODES or code in TOTAL_CODES for code, _ in field.subfields)


def materials(field: Field) -> str:
    return naco(field.get("3") or "")


def performing(field: Field) -> list[Entry]:
    """The $a and $b in comparison form, sorted: catalogers use score order, and LCSH its own."""
    terms = [entry._replace(term=naco(entry.term)) for entry in entries(field.subfields) if entry.code in "ab"]
    return sorted(terms, key=lambda entry: (entry.term, entry.number or 0))


def same_medium(existing: Field, derived: Field) -> bool:
    """Whether they name the same performers, and disagree in nothing that both state."""
    theirs, ours = performing(existing), performing(derived)
    if [entry.term for entry in theirs] != [entry.term for entry in ours]:
        return False
    stated = [(their.number, our.number) for their, our in zip(theirs, ours, strict=True)]
    return (
        all(their == our for their, our in stated if their and our)
        and all(naco(existing[code]) == derived[code] for code in "2s" if code in existing and code in derived)
        and materials(derived) in ("", materials(existing))
        and _same_scoring(existing, derived)
    )


def completed(existing: Field, derived: Field) -> Field | None:
    """The cataloger's field with the counts, $2 and spelling that the derived one can add; None if there are none.

    Every subfield it has stays, in its order.
    """
    if "d" in existing or "p" in existing:
        return None
    subfields = _completed_terms(existing, derived)
    # A count in the wrong subfield ($n for an ensemble) would give a wrong total.
    if not existing.get_subfields(*TOTAL_CODES) and _count_codes(subfields) == _count_codes(derived.subfields):
        subfields = with_totals(subfields, existing.indicator1.strip() or derived.indicator1)
    if "2" in derived and "2" not in existing:
        subfields.append(Subfield("2", derived["2"]))
    if subfields == existing.subfields:
        return None
    first, second = existing.indicator1.strip(), existing.indicator2.strip()
    return Field("382", Indicators(first or derived.indicator1, second or derived.indicator2), subfields)


def _same_scoring(existing: Field, derived: Field) -> bool:
    """Piano, 4 hands is not two pianos. A note in the cataloger's own words (SATB) is taken to agree."""
    theirs, ours = (set(_SCORING.findall(naco(" ".join(field.get_subfields("v"))))) for field in (existing, derived))
    return not ours or ours == theirs or (not theirs and ("v" in existing or not has_counts(existing)))


def _count_codes(subfields: Sequence[Subfield]) -> list[str]:
    return sorted(entry.count_code for entry in entries(subfields))


def _completed_terms(existing: Field, derived: Field) -> list[Subfield]:
    ours: dict[str, list[list[Subfield]]] = {}  # each term's subfields, by its comparison form
    run: list[Subfield] = []
    for subfield in derived.subfields:
        if subfield.code in TERM_CODES:
            run = []
            ours.setdefault(naco(subfield.value), []).append(run)
        run.append(subfield)
    wanted = "" if has_counts(existing) else "ne" if "v" in existing else "nev"
    subfields = []
    for code, value in existing.subfields:
        if code not in TERM_CODES:
            subfields.append(Subfield(code, value))
            continue
        term, *following = ours[naco(value)].pop(0)
        is_spelled_right = "2" not in derived or unicodedata.normalize("NFC", value) == term.value
        subfields.append(Subfield(code, value if is_spelled_right else term.value))
        subfields += [subfield for subfield in following if subfield.code in wanted]
    return subfields
