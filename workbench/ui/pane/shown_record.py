"""A shown record is the record in the pane, with its items and with its rows and doubts cached."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Self

from pymarc import Field, Record

from workbench.cjk.languages import KOREAN, ideograph_language
from workbench.cjk.pairing import script_partners, script_text
from workbench.cjk.scripts import text_of
from workbench.fieldline import to_line
from workbench.proposal import Action, Item, Job, Proposal
from workbench.review.corrections import LEADER_TAG, is_gap
from workbench.review.editing.editable_record import line_with_subfield
from workbench.review.matching import subfield_correction
from workbench.review.revision import revised_field
from workbench.tables import Dictionaries
from workbench.ui.pane.cells import FieldRow, Selectable, selectable_of
from workbench.ui.pane.doubts import Doubt, find_doubts
from workbench.ui.pane.glossing import load_tables
from workbench.ui.pane.rows import build_rows, text_item

if TYPE_CHECKING:
    from workbench.pinyin.choosing.draft import Draft
    from workbench.pinyin.choosing.drafts import Drafts


class ShownRecord:
    def __init__(
        self,
        heading: str,
        record: Record,
        items: Sequence[Item],
        marker: Field | None,
        dictionaries: Dictionaries,
        drafts: "Drafts | None" = None,
    ) -> None:
        self.record, self.marker = record, marker
        self.items = {item.proposal.key: item for item in items}
        # The identity survives parsing the record again. The heading tells it from a duplicate in the batch.
        contents = ((field.tag, field.indicators, field.data, *field.subfields) for field in record.fields)
        self.identity = hash((heading, str(record.leader), *contents))
        self.is_chinese = any(item.proposal.job is Job.PINYIN for item in items)
        self._dictionaries = dictionaries
        self.drafts = drafts  # without them, no syllable's readings can be listed
        self._doubts: dict[Proposal, list[Doubt]] = {}

    @classmethod
    def empty(cls, dictionaries: Dictionaries) -> Self:
        return cls("", Record(), items=(), marker=None, dictionaries=dictionaries)

    @cached_property
    def is_korean(self) -> bool:
        return ideograph_language(self.record) == KOREAN

    def shows_the_same(self, other: Self) -> bool:
        return (self.identity, self.items, str(self.marker)) == (other.identity, other.items, str(other.marker))

    def take_over(self, other: Self) -> None:
        """Keep what was worked out for the same record, if only its decisions have changed since."""
        proposals = [[item.proposal for item in shown.items.values()] for shown in (self, other)]
        decided_words = [shown.drafts and shown.drafts.decided_words for shown in (self, other)]
        if self.identity == other.identity and proposals[0] == proposals[1] and decided_words[0] == decided_words[1]:
            self.drafts, self._doubts = other.drafts, other._doubts

    def prepare(self, key: str | None) -> None:
        """Work out what is slow about showing the record at this item. It needs no Qt, so it can run in a thread."""
        _ = self.rows
        if draft := self.draft(self.items.get(key or "")):
            _ = draft.spots
        if self.record.get("880") or any(item.proposal.job in (Job.PINYIN, Job.CJK) for item in self.items.values()):
            load_tables(self._dictionaries, self.is_korean)

    def draft(self, item: Item | None) -> "Draft | None":
        return self.drafts.draft(item.proposal) if self.drafts and item and not item.withdrawn else None

    def doubts(self, item: Item | None) -> list[Doubt]:
        """Return what is in doubt in the suggestion of an undecided item."""
        if not item or item.proposal.action is not Action.REPLACE_TEXT:
            return []
        if not item.is_open and (item.decision or item.withdrawn or not item.proposal.alternatives):
            return []
        if item.proposal not in self._doubts:
            self._doubts[item.proposal] = find_doubts(item.proposal, self.draft(item), self._dictionaries)
        return self._doubts[item.proposal]

    @property
    def language(self) -> str:
        field_008 = self.record.get("008")
        return (field_008.data or "")[35:38] if field_008 else ""

    @cached_property
    def rows(self) -> list[FieldRow]:
        return build_rows(self.record, list(self.items.values()), self.marker, self.doubts)

    def rows_with(self, item: Item, text: str, doubts: Sequence[Doubt]) -> list[FieldRow]:
        """Return the rows as if an item suggested this text, so that picks show in the record as they are made."""
        trial = Item(item.proposal._replace(after=text))
        items = [trial if other == item else other for other in self.items.values()]
        return build_rows(
            self.record, items, self.marker, lambda other: doubts if other is trial else self.doubts(other)
        )

    def selectable_for(self, key: str | None) -> Selectable | None:
        return selectable_of(self.items[key].proposal) if key in self.items else None

    def item_at(self, selection: Selectable | None) -> Item | None:
        return self.items[selection.key] if selection and selection.key else None

    def subject_at(self, selection: Selectable | None) -> Item | None:
        """Return the selected item, or the item that a correction of the selected subfield would make."""
        if selection and selection.key is None and selection.field is not None and selection.subfield is not None:
            return Item(subfield_correction(self.record, selection.field, selection.subfield))
        return self.item_at(selection)

    def lines_with(self, proposal: Proposal, value: str) -> tuple[list[str], list[str]]:
        """Return the record's lines before and after a value is saved for a proposal. A derived field comes last."""
        fields = self.record.fields
        lines = [f"{LEADER_TAG} {self.record.leader}", *map(to_line, fields)]
        before, after, index = list(lines), list(lines), proposal.field
        if proposal.action is Action.ADD_FIELD or index is None:
            before.append(proposal.after)
            after.append(value)
        elif proposal.action is Action.REPLACE_FIELD:
            before[index + 1], after[index + 1] = proposal.after, value
        elif proposal.action is Action.SET_INDICATORS:
            after[index + 1] = f"{lines[index + 1][:4]}{value.replace(' ', '#')}{lines[index + 1][6:]}"
        elif proposal.subfield is None:
            after[index + 1] = f"{proposal.tag} {value}"
        else:
            after[index + 1] = line_with_subfield(fields[index], proposal.subfield, value)
        return before, after

    def line_at(self, selection: Selectable | None) -> str | None:
        """Return the selected field as it would be exported."""
        item = self.item_at(selection)
        if item and item.proposal.is_derived:
            return item.shown or item.proposal.after
        if (index := self.field_at(selection)) is None:
            return None
        return to_line(revised_field(self.record, self.items.values(), index))

    def field_at(self, selection: Selectable | None) -> int | None:
        """Return the index of the selected field in the record, or None if it is derived or deleted."""
        item = self.item_at(selection)
        is_derived = item and item.proposal.is_derived
        if selection is None or selection.field is None or is_derived or is_gap(self.record.fields[selection.field]):
            return None
        return selection.field

    def script_at(self, selection: Selectable | None) -> str | None:
        """Return the text of the linked 880 for the selected subfield, or the script of a field being romanized."""
        if selection is None or selection.field is None:
            return None
        if selection.subfield is None:
            return self._script_being_romanized(self.item_at(selection), selection.field)
        is_linkage = self.record.fields[selection.field].subfields[selection.subfield].code == "6"
        return None if is_linkage else script_text(self.record, selection.field, selection.subfield)

    def _script_being_romanized(self, item: Item | None, field: int) -> str | None:
        if not item or item.proposal.job is not Job.CJK:
            return None
        if item.proposal.pairs:
            return text_of(self.record.fields[field])
        partner = script_partners(self.record).get(field) if item.proposal.action is Action.REPLACE_FIELD else None
        return None if partner is None else text_of(self.record.fields[partner])

    def subfield_to_correct(self, selection: Selectable | None) -> Selectable | None:
        """Return the subfield to correct for an item that has no text: the one it is about, or its field's first."""
        if selection is None or selection.field is None or is_gap(self.record.fields[selection.field]):
            return None
        subfield = selection.subfield
        if subfield is None:
            codes = [code for code, _ in self.record.fields[selection.field].subfields]
            subfield = next((index for index, code in enumerate(codes) if code != "6"), None)
        item = text_item(list(self.items.values()), selection.field, subfield)
        if item:
            return selectable_of(item.proposal)
        return None if subfield is None else Selectable(None, selection.field, subfield)
