"""An established heading may differ in several subfields, so the proposal for a match is widened to all of them."""

from collections.abc import Iterator, Sequence
from math import prod
from typing import NamedTuple

from pymarc import Field, Indicators, Record, Subfield

from workbench.fieldline import to_line
from workbench.normalization import is_decomposed, normalize_accents
from workbench.pinyin.evidence.facts import Facts
from workbench.pinyin.names.keys import name_indexes
from workbench.pinyin.names.personal import established_name
from workbench.proposal import Action, Level, Proposal


class _Replacement(NamedTuple):
    """A replacement puts an established name or title in place of some subfields, which may be fewer or more."""

    proposal: Proposal  # that of its first subfield
    indexes: Sequence[int]
    established: Sequence[Subfield]
    by_table: Sequence[Subfield] = ()  # what to offer besides
    first_indicator: str = ""


def with_whole_headings(record: Record, field: Field, proposed: Sequence[tuple[Proposal, Facts]]) -> list[Proposal]:
    """Return a field's proposals. Where a heading changes its shape, there is one, which replaces the field."""
    proposals: list[Proposal] = []
    replacements: dict[int, _Replacement] = {}
    for proposal, facts in proposed:
        if facts.name and facts.name.match:
            indexes, name = name_indexes(field), established_name(facts.name.match, field, is_decomposed(record, field))
            if [field.subfields[index].code for index in indexes] == [code for code, _ in name]:
                proposals += _for_each_subfield(field, _Replacement(proposal, indexes, name))
            else:
                replacements[indexes[0]] = _Replacement(proposal, indexes, name)
        elif facts.matched and not (match := facts.matched.match).is_respelling:
            decomposed = is_decomposed(record, field)
            heading = [Subfield(code, normalize_accents(text, decomposed)) for code, text in match.subfields]
            replacement = _Replacement(proposal, match.indexes, heading, match.by_table, match.first_indicator)
            replacements.setdefault(match.indexes[0], replacement)
        else:
            proposals.append(proposal)
    return [_for_whole_field(field, list(replacements.values()), proposals)] if replacements else proposals


def _for_each_subfield(field: Field, replacement: _Replacement) -> Iterator[Proposal]:
    for index, (code, text) in zip(replacement.indexes, replacement.established, strict=True):
        if text != (before := field.subfields[index].value):
            yield replacement.proposal._replace(subfield=index, code=code, before=before, after=text)


def _for_whole_field(field: Field, replacements: Sequence[_Replacement], others: Sequence[Proposal]) -> Proposal:
    """Return one proposal for the replacements and for the conversion of the field's other subfields."""

    def line(ways: Sequence[Sequence[Subfield]], first_indicator: str) -> str:
        pieces = {index: [subfield] for index, subfield in enumerate(field.subfields)}
        pieces |= {other.subfield or 0: [Subfield(other.code, other.after)] for other in others}
        for replacement, subfields in zip(replacements, ways, strict=True):
            pieces |= {index: [] for index in replacement.indexes} | {replacement.indexes[0]: list(subfields)}
        indicators = Indicators(first_indicator or field.indicator1, field.indicator2)
        return to_line(Field(field.tag, indicators, [subfield for piece in pieces.values() for subfield in piece]))

    parts = [*(replacement.proposal for replacement in replacements), *others]
    level = Level.REVIEW if any(part.level is Level.REVIEW for part in parts) else parts[0].level
    after = line([replacement.established for replacement in replacements], replacements[0].first_indicator)
    by_table = line([replacement.by_table or replacement.established for replacement in replacements], "")
    alternatives = (by_table,) if level is Level.REVIEW and by_table != after else ()
    likelihoods: tuple[float, ...] = ()
    if parts[0].likelihoods:
        # The first part's second offer is its plain pinyin.
        of_the_rest = prod(part.likelihood or 0.0 for part in parts[1:])
        likelihoods = tuple(round(chance * of_the_rest, 3) for chance in (*parts[0].likelihoods, 0.0))
    return parts[0]._replace(
        action=Action.REPLACE_FIELD,
        level=level,
        subfield=None,
        code="",
        before=to_line(field),
        after=after,
        alternatives=alternatives,
        likelihoods=likelihoods[: 1 + len(alternatives)],
    )
