"""These rules judge a passage by what the reference has: the same book, the same person or the same heading."""

from workbench.pinyin import thresholds
from workbench.pinyin.evidence.attestation import Attestation, attested, is_as_written, settled_reading
from workbench.pinyin.evidence.comparison import compare
from workbench.pinyin.evidence.passage import Passage
from workbench.pinyin.names.keys import years_in
from workbench.pinyin.verdict import LEAVE, Do, RuleName, Verdict
from workbench.proposal import Evidence, EvidenceKind

_MAX_CITED = 3  # readings in one reason


def reference_differs(passage: Passage) -> Verdict | None:
    """Ask where one reading would be certain, and the reference gives real weight to another."""
    if not passage.facts.precedents or not ((comparison := compare(passage)).is_certain or comparison.stands):
        return None
    # In sound text, the same letters with other marks are simply another name.
    is_worn = thresholds.LOST in comparison.assumed.loss
    found = [attestation for attestation in attested(passage) if attestation.is_identified or is_worn]
    own = next((attestation.weight for attestation in found if attestation.reading == comparison.best), 1.0)
    least = own * thresholds.RAISED_BY_REFERENCE
    if not (rivals := [other for other in found if other.reading != comparison.best and other.weight >= least]):
        return None
    reason = f"{_cited(rivals)} Without that it would be read otherwise, and either may be wrong."
    return comparison.verdict(Do.SUGGEST, RuleName.REFERENCE_DIFFERS, reason)


def stands_in_reference(passage: Passage) -> Verdict | None:
    settled = settled_reading(passage)
    return LEAVE if settled and is_as_written(passage, settled) else None


def same_book(passage: Passage) -> Verdict | None:
    return _settled_by(passage, EvidenceKind.SAME_BOOK, RuleName.SAME_BOOK)


def same_person(passage: Passage) -> Verdict | None:
    return _settled_by(passage, EvidenceKind.SAME_PERSON, RuleName.SAME_PERSON)


def only_reading_of_heading(passage: Passage) -> Verdict | None:
    """Convert a body, a publisher, a series or a uniform title that the reference reads in only one way."""
    return _settled_by(passage, EvidenceKind.HEADING, RuleName.SAME_HEADING)


def offered_by_reference(passage: Passage) -> Verdict | None:
    """Say what the reference has where it does not settle the question: a namesake, or several readings."""
    if not passage.facts.precedents or not (found := attested(passage)):
        return None
    if len(found) > 1:
        doubt = "It has more than one reading."
    elif found[0].kind is EvidenceKind.NAMESAKE:
        doubt = "No dates show that this is the same person."
    elif is_as_written(passage, found[0]):
        doubt = "Those are the same letters, so they may be Wade-Giles that was left there too."
    else:
        doubt = "Another reading is likelier, so the reference may be wrong."
    return compare(passage).verdict(Do.SUGGEST, RuleName.REFERENCE_OFFERS, f"{_cited(found)} {doubt}")


def one_year_in_common(passage: Passage, verdict: Verdict) -> Verdict | None:
    """List a name that rests on a single year, since two people who are spelled alike may share that."""
    if verdict.rule is not RuleName.SAME_PERSON or compare(passage).is_certain:
        return None
    ours = passage.facts.name.years if passage.facts.name else ()
    theirs = max(len(years_in(evidence.dates)) for evidence in attested(passage)[0].evidence if _is_dated(evidence))
    reason = f"{verdict.reason} Only one year shows that this is the same person."
    return Verdict(Do.CHECK, verdict.rule, reason) if min(len(ours), theirs) < 2 else None


def statement_follows_heading(passage: Passage, verdict: Verdict) -> Verdict | None:
    """List a statement that takes a name from the reference's heading, since that heading may itself be in doubt."""
    if verdict.rule in (RuleName.SAME_BOOK, RuleName.SCRIPT_AGREES) or not passage.facts.names_in_reference:
        return None
    reading = f" {' '.join(verdict.reading or ())} "
    is_followed = any(f" {name} " in reading for name in passage.facts.names_in_reference)
    reason = "The name is read as the reference has it for one of the record's headings."
    return Verdict(Do.CHECK, RuleName.SAME_PERSON, reason) if is_followed else None


def _is_dated(evidence: Evidence) -> bool:
    return evidence.kind is EvidenceKind.SAME_PERSON


def _settled_by(passage: Passage, kind: EvidenceKind, rule: RuleName) -> Verdict | None:
    if not (settled := settled_reading(passage)) or settled.kind is not kind:
        return None
    comparison = compare(passage)
    if comparison.is_certain and passage.is_confirmed_by_script:
        return None  # the record's own 880 is the better reason
    return comparison.verdict(Do.CONVERT, rule, _cited([settled]))._replace(reading=settled.reading)


def _cited(found: list[Attestation]) -> str:
    return " ".join(_sentence(attestation.evidence[0]) for attestation in found[:_MAX_CITED])


def _sentence(evidence: Evidence) -> str:
    name = ", ".join(filter(None, [evidence.text, evidence.dates]))
    cited = f"“{name}”" + (f" ({evidence.characters})" if evidence.characters else "")
    if evidence.kind is EvidenceKind.SAME_BOOK:
        return f"The reference has the same book, by its {evidence.number}, with {cited}."
    if evidence.kind is EvidenceKind.NAMESAKE and evidence.titles:
        return f"The reference has {cited}, with {' and '.join(f'“{title}”' for title in evidence.titles)}."
    return f"The reference has {cited}" + (f" in {evidence.records:,} records." if evidence.records > 1 else ".")
