"""A profile is one way through a conversion. `--strict` chooses the specification's, and nothing else asks for it."""

from collections.abc import Callable
from dataclasses import dataclass

from pymarc import Record

from workbench.pinyin import convertible
from workbench.pinyin.evidence.passage import Passage
from workbench.pinyin.evidence.study import RecordStudy, StudiedRecord
from workbench.pinyin.passages.specified import PassageDivider
from workbench.pinyin.passages.with_evidence import EvidenceDivider
from workbench.pinyin.rules.order import AS_SPECIFIED, WITH_EVIDENCE, RuleOrder
from workbench.pinyin.selection import Selection
from workbench.pinyin.spelling import Spellings, spell_by_readings, spell_by_table
from workbench.pinyin.verdict import Verdict


@dataclass(frozen=True, eq=False)
class Profile:
    study: Callable[[RecordStudy, Record, Selection], StudiedRecord]
    divider: type[PassageDivider]
    order: RuleOrder
    spell: Callable[[Passage, Verdict], Spellings]
    selects: Callable[[Passage, Verdict], bool]
    weighs_evidence: bool = False  # it consults the reference files, and gives each offer a likelihood


STRICT = Profile(RecordStudy.as_specified, PassageDivider, AS_SPECIFIED, spell_by_table, convertible.as_specified)
DEFAULT = Profile(
    RecordStudy.with_evidence,
    EvidenceDivider,
    WITH_EVIDENCE,
    spell_by_readings,
    convertible.with_evidence,
    weighs_evidence=True,
)
