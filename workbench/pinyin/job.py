"""The pinyin job selects a record and proposes its conversion."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from pymarc import Record

from workbench.cjk.scripts import record_text
from workbench.marc import NOT_BIBLIOGRAPHIC, RawRecord, find_undecoded, may_be_undecoded
from workbench.options import Options
from workbench.pinyin.already_marked import before_conversion, review_items
from workbench.pinyin.duplicates import duplicates
from workbench.pinyin.evidence.facts import Facts
from workbench.pinyin.evidence.study import RecordStudy
from workbench.pinyin.field_987 import arrived_status, marker_index
from workbench.pinyin.names.personal import EstablishedNames
from workbench.pinyin.profiles import DEFAULT, STRICT, Profile
from workbench.pinyin.proposer import Proposer
from workbench.pinyin.rules.reasons import why_undecoded
from workbench.pinyin.selection import Selection, could_preselect, is_bibliographic, preselect
from workbench.pinyin.subfields import SubfieldText
from workbench.pinyin.text.syllables import Syllabary
from workbench.pinyin.verdict import RuleName
from workbench.proposal import Action, Job, Level, Outcome, Proposal
from workbench.tables import Dictionaries

if TYPE_CHECKING:
    from workbench.pinyin.choosing.drafts import Drafts
    from workbench.pinyin.reference.search import Reference

_EVERY_RECORD = "Every record is looked at"
_BY_PLACE = "Its country code and its 043 both name a Chinese area"
_UNDECODED = Proposal(Job.PINYIN, RuleName.UNDECODED.value, Level.REVIEW, "", Action.NOTICE)


class PinyinRules:
    def __init__(self, dictionaries: Dictionaries, options: Options, fired: Counter[str] | None = None) -> None:
        """If `fired` is given, it counts how often each line of `rules/order.py` has a say."""
        names = EstablishedNames(dictionaries, options)
        self._dictionaries, self._options = dictionaries, options
        self._profile = STRICT if options.strict else DEFAULT
        self._syllabary = dictionaries.cached(Syllabary)
        self._study = RecordStudy(dictionaries, options, names)
        self._proposer = Proposer(dictionaries, names, _open_reference(dictionaries, options), fired)

    def could_select(self, raw: RawRecord) -> bool:
        """Return, from the bytes alone, whether `examine` may select the record. It errs only towards yes."""
        markers = raw.fields("987")
        if not markers or not any(b"PINYIN" in marker.upper() for marker in markers):
            if self._options.marked_only:
                return False
            return chr(raw.leader[6]) not in NOT_BIBLIOGRAPHIC if self._options.all_records else could_preselect(raw)
        is_finished = len(markers) == 1 and raw.text("987", "ad") in ("PINYIN c", "PINYIN n")
        return self._options.recheck or not is_finished

    def examine(self, record: Record) -> Outcome:
        if not is_bibliographic(record):
            return Outcome(Job.PINYIN, False, "It is not a bibliographic record.")
        selection = preselect(record)
        if status := arrived_status(record):
            return self._examine_again(record, selection, status)
        if self._options.marked_only:
            return Outcome(Job.PINYIN, False, "It has no pinyin 987, and this batch is only for records that have one.")
        if selection.stream:
            return self._convert(record, selection, self._profile)
        # The specification has no rules for a record that it does not select.
        if self._options.all_records:
            return self._convert(record, selection._replace(why=_EVERY_RECORD, by_place=False), DEFAULT)
        if selection.by_place and not self._options.strict:
            return self._convert(record, selection._replace(why=_BY_PLACE), DEFAULT)
        return Outcome(Job.PINYIN, False, f"{selection.why}.")

    def drafts(self, record: Record) -> "Drafts":
        """Return the means to choose the record's pinyin by syllable, whichever release made its proposals."""
        from workbench.pinyin.choosing.drafts import Drafts  # only the window needs this

        return Drafts(record, lambda: self._facts(record), self._dictionaries)

    def _facts(self, record: Record) -> Iterator[tuple[SubfieldText, Facts]]:
        selection = preselect(record)
        if not (status := arrived_status(record)):
            return self._proposer.facts(self._study.with_evidence(record, selection))
        studied = self._study.already_marked(record, selection, record.fields[marker_index(record) or 0])
        return self._proposer.facts(before_conversion(studied) if status == "r" else studied)

    def _convert(self, record: Record, selection: Selection, profile: Profile) -> Outcome:
        studied = profile.study(self._study, record, selection)
        proposals, convertible_tag, script_offers = self._proposer.propose(studied, profile)
        why = selection.why
        if not studied.evidence.chinese:
            if not convertible_tag:
                return Outcome(Job.PINYIN, False, f"{why}, but no convertible Wade-Giles.")
            why += f", and convertible text in its {convertible_tag}"
        elif studied.evidence.already_pinyin:
            why += ", and it is in pinyin already"
        proposals += list(duplicates(record, studied.subfields, proposals))
        if profile is STRICT and self._options.recheck:
            proposals += self._recheck_the_rest(record, selection, proposals)
        if proposals and may_be_undecoded(record_text(record)):
            proposals += list(_undecoded_notice(record, proposals))
        return Outcome(Job.PINYIN, True, f"{why}.", (*proposals, *script_offers))

    def _recheck_the_rest(self, record: Record, selection: Selection, proposals: Sequence[Proposal]) -> list[Proposal]:
        """Recheck what the specification leaves alone, so that the next recheck does not reopen our own 987."""
        found = self._proposer.propose(self._study.already_marked(record, selection, None), DEFAULT).proposals
        return [finding for finding in found if not any(_overlap(finding, proposal) for proposal in proposals)]

    def _examine_again(self, record: Record, selection: Selection, status: str) -> Outcome:
        """Examine a record that has a 987. The specification has no rules for one, so evidence is always weighed."""
        if status != "r" and not self._options.recheck:
            return Outcome(Job.PINYIN, False, f"Its 987 has status {status}, so it is not converted again.")
        marker = record.fields[marker_index(record) or 0]
        studied = self._study.already_marked(record, selection, marker)
        if status == "r":
            items = review_items(studied, marker, self._proposer, self._syllabary)
            return Outcome(Job.PINYIN, True, "Its 987 has status r: it awaits review.", tuple(items))
        items = self._proposer.propose(studied, DEFAULT).proposals
        why = f"Its 987 has status {status}, and a recheck finds {'something' if items else 'nothing'} to mend."
        return Outcome(Job.PINYIN, bool(items), why, tuple(items))


def _open_reference(dictionaries: Dictionaries, options: Options) -> "Reference | None":
    local_data = dictionaries.local_data
    if not (options.reference or (local_data and local_data.reference_rows)):
        return None
    from workbench.pinyin.reference.search import Reference  # most runs have none, and need not load this

    return Reference(dictionaries, options)


def _overlap(one: Proposal, other: Proposal) -> bool:
    return one.field == other.field and (one.subfield == other.subfield or None in (one.subfield, other.subfield))


def _undecoded_notice(record: Record, proposals: Sequence[Proposal]) -> Iterator[Proposal]:
    """Yield one notice if text that could not be decoded would remain, so that the record keeps status r."""
    asked = {proposal.field for proposal in proposals if proposal.rule == RuleName.UNDECODED}
    converted = {(proposal.field, proposal.subfield): proposal.after for proposal in proposals}
    for field_index, field in enumerate(record.fields):
        for index, (code, text) in enumerate(field.subfields if field_index not in asked else ()):
            if (piece := find_undecoded(text)) and find_undecoded(converted.get((field_index, index), text)):
                notice = _UNDECODED._replace(reason=why_undecoded(piece), field=field_index, subfield=index)
                yield notice._replace(tag=field.tag, code=code, before=text)
                return
