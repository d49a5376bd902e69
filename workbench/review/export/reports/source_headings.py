"""This report lists each distinct subject heading of the music records, how often it occurs and what it gave."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, NamedTuple

from pymarc import Field, Indicators, Record, Subfield

from workbench.fieldline import from_line, to_line
from workbench.music.house_rules.policy import LEFT_OUT_RULE
from workbench.music.naco import naco
from workbench.music.record import SUBJECT_TAGS, is_about_music, trim_subfield
from workbench.options import Options
from workbench.proposal import Action, Item, Job
from workbench.review.export.reports.spreadsheet import BYTE_ORDER_MARK, csv_bytes
from workbench.tables import Dictionaries

if TYPE_CHECKING:
    from workbench.music.job import MusicRules

COLUMNS = ("result", "tag", "heading", "records", "applied", "waiting", "not_applied", "by_itself", "remark")
_SUBDIVISIONS = "vxyz"


class FieldStatus(StrEnum):
    """These values say what became of a derived field. Each is a column of the report."""

    APPLIED = "applied"
    WAITING = "waiting"
    NOT_APPLIED = "not_applied"  # rejected, withdrawn, or left out by a house rule


class Gain(StrEnum):
    """These values say what a heading gave in the whole batch. The report lists headings in this order."""

    NOTHING = "nothing"
    NOTHING_NEW = "nothing new"
    NOTHING_APPLIED = "nothing applied"
    FIELDS = "fields"


class Occurrence(NamedTuple):
    """An occurrence is one heading in one record, with the fields that were derived from it."""

    tag: str
    subfields: tuple[Subfield, ...]  # its words only: no $0, $3 or the like
    types: str  # Leader/06, and then each 006/00
    fields: frozenset[tuple[FieldStatus, str]]


@dataclass
class _HeadingTotals:
    first: Occurrence
    records: int = 0
    types: set[str] = field(default_factory=set)
    fields: Counter[tuple[FieldStatus, str]] = field(default_factory=Counter)


def occurrences(record: Record, items: Sequence[Item]) -> list[Occurrence]:
    """Return the LCSH headings of a music record. A heading that is repeated for each $3 counts once."""
    derived_by_source: dict[int | None, set[tuple[FieldStatus, str]]] = {}
    for item in items:
        if item.proposal.job is Job.MUSIC and (derived := _status_and_line(item)):
            derived_by_source.setdefault(item.proposal.field, set()).add(derived)
    types = str(record.leader)[6] + "".join((coded.data or "")[:1] for coded in record.get_fields("006"))
    distinct: dict[tuple[str, ...], Occurrence] = {}
    for index, source in enumerate(record.fields):
        if source.tag in SUBJECT_TAGS and source.indicator2 == "0":
            words = tuple(Subfield(code, trim_subfield(value)) for code, value in source.subfields if code.isalpha())
            new = Occurrence(source.tag, words, types, frozenset(derived_by_source.get(index, ())))
            earlier = distinct.setdefault(_key(new), new)
            distinct[_key(new)] = earlier._replace(fields=earlier.fields | new.fields)
    return list(distinct.values())


class SourceHeadings:
    """This collects the report's headings. Its memory grows with the distinct headings, and not with the records."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self._headings: dict[tuple[str, ...], _HeadingTotals] = {}

    def add(self, headings: Iterable[Occurrence]) -> None:
        for occurrence in headings:
            totals = self._headings.setdefault(_key(occurrence), _HeadingTotals(occurrence))
            totals.records += 1
            totals.types.add(occurrence.types)
            totals.fields.update(occurrence.fields)

    def finish(self, home: Path | None) -> None:
        """Write the report. `home` holds the user's tables, with which each heading is also tried by itself."""
        from workbench.music.job import MusicRules  # every export imports this module, and not all need the music job

        rules = MusicRules(Dictionaries(home), Options(home=home))
        rows = [_row(totals, rules) for totals in self._headings.values()]
        order = list(Gain)
        # Topical headings come before names, which seldom could give anything.
        rows.sort(key=lambda row: (order.index(row[0]), row[1] != "650", -row[3], naco(row[2]), row[1]))
        self._file.write(BYTE_ORDER_MARK + csv_bytes([COLUMNS, *rows]))


def _key(occurrence: Occurrence) -> tuple[str, ...]:
    """Return what makes a heading distinct. Case and punctuation do not, and the rules treat $v and $x alike."""
    return occurrence.tag, *(code.replace("x", "v") + naco(value) for code, value in occurrence.subfields)


def _status_and_line(item: Item) -> tuple[FieldStatus, str] | None:
    proposal = item.proposal
    if proposal.action is Action.NOTICE:
        is_field = proposal.rule == LEFT_OUT_RULE and proposal.tag not in SUBJECT_TAGS
        return (FieldStatus.NOT_APPLIED, _without_materials(proposal.before)) if is_field else None
    line = _without_materials(item.result or proposal.after)
    if item.result is not None:
        return FieldStatus.APPLIED, line
    return FieldStatus.WAITING if item.is_open else FieldStatus.NOT_APPLIED, line


def _without_materials(line: str) -> str:
    if "$3" not in line:
        return line
    derived = from_line(line)
    return to_line(
        Field(derived.tag, derived.indicators, [subfield for subfield in derived.subfields if subfield.code != "3"])
    )


def _row(totals: _HeadingTotals, rules: "MusicRules") -> tuple[Gain, str, str, int, str, str, str, str, str]:
    source = totals.first
    alone = dict.fromkeys(line for types in sorted(totals.types) for line in _derive_alone(source, types, rules))
    statuses = {status for status, _ in totals.fields}
    if statuses:
        gain, remark = Gain.FIELDS if FieldStatus.APPLIED in statuses else Gain.NOTHING_APPLIED, ""
    elif alone:
        gain = Gain.NOTHING_NEW
        remark = "Its records have these fields, get them from elsewhere, or speak against them."
    else:
        gain, remark = Gain.NOTHING, _why_nothing(source)
    by_count = sorted(totals.fields.items(), key=lambda pair: (-pair[1], pair[0]))
    applied, waiting, not_applied = (
        " | ".join(f"{line} [{count}]" for (line_status, line), count in by_count if line_status is status)
        for status in FieldStatus
    )
    text = "".join(("--" if code in _SUBDIVISIONS else " ") + value for code, value in source.subfields).strip()
    return gain, source.tag, text, totals.records, applied, waiting, not_applied, " | ".join(alone), remark


def _derive_alone(source: Occurrence, types: str, rules: "MusicRules") -> list[str]:
    """Return the fields that a heading gives in a record that has nothing else."""
    fields = [Field("006", data=code.ljust(18)) for code in types[1:]]
    fields.append(Field(source.tag, Indicators(" ", "0"), list(source.subfields)))
    outcome = rules.examine(Record(leader=f"00000n{types[0]}m a2200000 a 4500", fields=fields))
    return [
        proposal.after
        for proposal in outcome.proposals
        if proposal.action is Action.ADD_FIELD and proposal.field is not None
    ]


def _why_nothing(source: Occurrence) -> str:
    for code, value in source.subfields:
        if code in "vx" and is_about_music(value):
            return f"“{value}” says that the item is about the subject."
    if source.tag != "650":
        return "A name, title or place gives a field only through its subdivisions."
    return "No table gives a field for it. If it names a genre or a medium, add it to your own."
