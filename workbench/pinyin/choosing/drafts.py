"""This module makes the drafts of a record's subfields. It judges them again, since a project stores no readings."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property

from pymarc import Record

from workbench.chinese.lexicon import lexicon
from workbench.normalization import is_decomposed
from workbench.pinyin.choosing.candidates import Candidates
from workbench.pinyin.choosing.draft import Draft
from workbench.pinyin.evidence.facts import Facts
from workbench.pinyin.profiles import DEFAULT
from workbench.pinyin.subfields import Position, SubfieldText
from workbench.pinyin.text.edits import Extent
from workbench.proposal import Action, Job, Proposal
from workbench.tables import Dictionaries


class Drafts:
    def __init__(
        self, record: Record, find_facts: Callable[[], Iterable[tuple[SubfieldText, Facts]]], dictionaries: Dictionaries
    ) -> None:
        """`find_facts` is called only when the first draft is wanted."""
        self._record, self._find_facts, self._dictionaries = record, find_facts, dictionaries
        self.decided_words: Mapping[str, Sequence[Extent]] = {}  # by a proposal's key; see `Draft.decided_words`
        self._drafts: dict[Position, Draft] = {}

    def load_word_list(self) -> None:
        """Open the word list ahead of the first draft, which would otherwise wait for it."""
        lexicon(self._dictionaries)

    def draft(self, proposal: Proposal, text: str | None = None) -> Draft | None:
        """Return a draft of the proposal's suggestion, or of another text for it. Only a conversion has one."""
        if proposal.job is not Job.PINYIN or proposal.action is not Action.REPLACE_TEXT:
            return None
        if proposal.field is None or proposal.subfield is None:
            return None
        position, text = (proposal.field, proposal.subfield), proposal.after if text is None else text
        if position not in self._drafts:
            subfield, facts = self._facts.get(position, (None, None))
            if subfield is None or facts is None or subfield.text != proposal.before:
                return None
            decomposed = is_decomposed(self._record, self._record.fields[proposal.field])
            passages, decided = self._passages(subfield.text, facts), self.decided_words.get(proposal.key, ())
            self._drafts[position] = Draft(subfield.text, passages, decomposed, text, decided)
        first = self._drafts[position]
        return first if first.text == text else first.with_text(text)

    @cached_property
    def _facts(self) -> dict[Position, tuple[SubfieldText, Facts]]:
        return {subfield.position: (subfield, facts) for subfield, facts in self._find_facts()}

    def _passages(self, text: str, facts: Facts) -> list[Candidates]:
        passages = self._dictionaries.cached(DEFAULT.divider).passages(text, facts)
        judged = (Candidates(passage, DEFAULT.order.judge(passage, [])) for passage in passages)
        return [candidates for candidates in judged if candidates.pieces]
