"""The proposer converts each subfield of a record, and places the resulting proposals in the record."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from workbench.normalization import is_decomposed
from workbench.pinyin.convert import Converter
from workbench.pinyin.evidence.fact_finder import FactFinder
from workbench.pinyin.evidence.facts import Facts
from workbench.pinyin.evidence.miskeyed import Proofreader
from workbench.pinyin.evidence.resources import Resources
from workbench.pinyin.evidence.study import StudiedRecord
from workbench.pinyin.names.personal import EstablishedNames
from workbench.pinyin.profiles import Profile
from workbench.pinyin.subfields import SubfieldText, by_field
from workbench.pinyin.whole_headings import with_whole_headings
from workbench.proposal import Proposal
from workbench.tables import Dictionaries

if TYPE_CHECKING:
    from workbench.pinyin.reference.search import Reference


class RecordProposals(NamedTuple):
    """This is what the rules make of one record."""

    proposals: list[Proposal]
    convertible_tag: str  # the first field that passes the convertible test, or empty if none does
    script_offers: Sequence[Proposal]  # the 880s of the same book in the reference


class Proposer:
    def __init__(
        self,
        dictionaries: Dictionaries,
        names: EstablishedNames,
        reference: "Reference | None",
        fired: Counter[str] | None,
    ) -> None:
        self._names, self._reference, self._fired = names, reference, fired
        self._converter = dictionaries.cached(Converter)
        self._resources, self._proofreader = dictionaries.cached(Resources), dictionaries.cached(Proofreader)

    def facts(self, studied: StudiedRecord) -> Iterator[tuple[SubfieldText, Facts]]:
        """Yield each subfield with the facts by which its readings are weighed."""
        search = self._reference.search(studied) if self._reference else None
        finder = FactFinder(studied, self._resources, self._proofreader, self._names)
        for subfields in by_field(studied.subfields):
            for subfield, facts in finder.facts_in(subfields):
                yield subfield, search.with_reference(subfield, facts) if search else facts

    def propose(self, studied: StudiedRecord, profile: Profile) -> RecordProposals:
        search = self._reference.search(studied) if self._reference and profile.weighs_evidence else None
        record, proposals, convertible_tag = studied.record, [], ""
        finder = FactFinder(studied, self._resources, self._proofreader, self._names)
        for subfields in self._converter.fields_to_convert(studied, profile):
            field, proposed = record.fields[subfields[0].field], []
            for subfield, facts in finder.facts_in(subfields):
                if search:
                    facts = search.with_reference(subfield, facts)
                result = self._converter.convert(subfield.text, facts, profile)
                if result.adds_accents and is_decomposed(record, field):
                    result = self._converter.convert(subfield.text, facts, profile, decomposed=True)
                if self._fired is not None:
                    self._fired.update(result.fired)
                if proposal := result.proposal:
                    placed = proposal._replace(field=subfield.field, subfield=subfield.position[1], tag=field.tag)
                    proposed.append((placed, facts))
                    convertible_tag = convertible_tag or (field.tag if result.selects else "")
            proposals += with_whole_headings(record, field, proposed)
        return RecordProposals(proposals, convertible_tag, search.script_offers() if search else ())
