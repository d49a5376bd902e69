"""Putting a 382 that a person or a house rule has changed back in order (5.5)."""

from pymarc import Field, Subfield

from workbench.music.medium.instruments import COUNTED_IN_E, GROUPS, LCMPT, Instruments
from workbench.music.medium.totals import COUNT_CODES, TERM_CODES, TOTAL_CODES, with_totals
from workbench.music.naco import naco


def authorized(field: Field, instruments: Instruments) -> Field:
    """With authorized terms and fresh totals, and with $2 lcmpt only if every term is verified."""
    subfields = _counts_first(
        [Subfield(code, value.strip()) for code, value in field.subfields if code not in TOTAL_CODES]
    )
    # Terms from another vocabulary are not ours to judge.
    if naco(field.get("2") or LCMPT) == LCMPT:
        subfields = _with_known_terms(subfields, instruments)
    return Field("382", field.indicators, with_totals(subfields, field.indicator1))


def _counts_first(subfields: list[Subfield]) -> list[Subfield]:
    """Each $n or $e directly after its term (5.5.1)."""
    ordered: list[Subfield] = []
    after_term = 0
    for subfield in subfields:
        ordered.insert(after_term if subfield.code in COUNT_CODES else len(ordered), subfield)
        if subfield.code in TERM_CODES:
            after_term = len(ordered)
    return ordered


def _with_known_terms(subfields: list[Subfield], instruments: Instruments) -> list[Subfield]:
    known = {value: instruments.only(value) for code, value in subfields if code in TERM_CODES}
    has_no_ensemble = all(instrument and instrument.kind not in GROUPS for instrument in known.values())
    result = []
    instrument = None
    for code, value in subfields:
        if code in TERM_CODES:
            instrument = known[value]
            result.append(
                Subfield("a" if code == "b" and has_no_ensemble else code, instrument.term if instrument else value)
            )
        elif code in COUNT_CODES and instrument:
            result.append(Subfield("e" if instrument.kind in COUNTED_IN_E else "n", value))
        elif code != "2":
            result.append(Subfield(code, value))
    if all(instrument and instrument.verified for instrument in known.values()):
        result.append(Subfield("2", LCMPT))
    return result
