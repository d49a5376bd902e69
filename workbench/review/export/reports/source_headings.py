"""Each distinct subject heading of the music records, how often it occurs and what it gave, as a spreadsheet."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path
from typing import BinaryIO, NamedTuple

from pymarc import Field, Indicators, Record, Subfield

from workbench.fieldline import from_line, to_line
from workbench.music import MusicRules
from workbench.music.candidates import SUBJECT_TAGS, is_about_music, trimmed
from workbench.music.house_rules.applying import LEFT_OUT
from workbench.music.naco import naco
from workbench.options import Options
from workbench.proposal import Action, Item, Job
from workbench.review.export.reports.spreadsheet import BYTE_ORDER_MARK, csv_bytes
from workbench.tables import Dictionaries

COLUMNS = ("result", "tag", "heading", "records", "applied", "waiting", "not_applied", "by_itself", "remark")
_SUBDIVISIONS = "vxyz"


class FieldFate(StrEnum):
    """Of a derived field. Each is a column."""

    APPLIED = "applied"
    WAITING = "waiting"
    NOT_APPLIED = "not_applied"  # rejected, withdrawn, or left out by a house rule


class Gain(StrEnum):
    """What a heading came to in the whole batch, in the report's order."""

    NOTHING = "nothing"
    NOTHING_NEW = "nothing new"
    NOTHING_APPLIED = "nothing applied"
    FIELDS = "fields"


class Occurrence(NamedTuple):
    """One heading in one record."""

    tag: str
    subfields: tuple[Subfield, ...]  # its words only: no $0, $3 or the like
    types: str  # Leader/06, and then each 006/00
    fields: frozenset[tuple[FieldFate, str]]


@dataclass
class _Tallied:
    first: Occurrence
    records: int = 0
    types: set[str] = field(default_factory=set)
    fields: Counter[tuple[FieldFate, str]] = field(default_factory=Counter)


def occurrences(record: Record, items: Sequence[Item]) -> list[Occurrence]:
    """For a record that the music job took up. A heading that it repeats, for each $3, counts once."""
    gave: dict[int | None, set[tuple[FieldFate, str]]] = {}
    for item in items:
        if item.proposal.job is Job.MUSIC and (fate := _fate(item)):
            gave.setdefault(item.proposal.field, set()).add(fate)
    types = str(record.leader)[6] + "".join((coded.data or "")[:1] for coded in record.get_fields("006"))
    found: dict[tuple[str, ...], Occurrence] = {}
    for position, source in enumerate(record.fields):
        if source.tag in SUBJECT_TAGS and source.indicator2 == "0":
            words = tuple(Subfield(code, trimmed(value)) for code, value in source.subfields if code.isalpha())
            new = Occurrence(source.tag, words, types, frozenset(gave.get(position, ())))
            earlier = found.setdefault(_key(new), new)
            found[_key(new)] = earlier._replace(fields=earlier.fields | new.fields)
    return list(found.values())


class SourceHeadings:
    """Memory grows with the distinct headings, and not with the records."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self._headings: dict[tuple[str, ...], _Tallied] = {}

    def add(self, found: Iterable[Occurrence]) -> None:
        for occurrence in found:
            tallied = self._headings.setdefault(_key(occurrence), _Tallied(occurrence))
            tallied.records += 1
            tallied.types.add(occurrence.types)
            tallied.fields.update(occurrence.fields)

    def finish(self, home: Path | None) -> None:
        """`home` holds the tables by which each heading is tried by itself."""
        rules = MusicRules(Dictionaries(home), Options(home=home))
        rows = [_row(tallied, rules) for tallied in self._headings.values()]
        order = list(Gain)
        # Topical headings come before names, which seldom could give anything.
        rows.sort(key=lambda row: (order.index(row[0]), row[1] != "650", -row[3], naco(row[2]), row[1]))
        self._file.write(BYTE_ORDER_MARK + csv_bytes([COLUMNS, *rows]))


def _key(occurrence: Occurrence) -> tuple[str, ...]:
    """Capitals and punctuation make no other heading, and the rules read $v and $x alike."""
    return occurrence.tag, *(code.replace("x", "v") + naco(value) for code, value in occurrence.subfields)


def _fate(item: Item) -> tuple[FieldFate, str] | None:
    proposal = item.proposal
    if proposal.action is Action.NOTICE:
        is_field = proposal.rule == LEFT_OUT and proposal.tag not in SUBJECT_TAGS
        return (FieldFate.NOT_APPLIED, _without_materials(proposal.before)) if is_field else None
    fate = (
        FieldFate.APPLIED if item.result is not None else FieldFate.WAITING if item.is_open else FieldFate.NOT_APPLIED
    )
    return fate, _without_materials(item.result or proposal.after)


def _without_materials(line: str) -> str:
    if "$3" not in line:
        return line
    derived = from_line(line)
    return to_line(Field(derived.tag, derived.indicators, [one for one in derived.subfields if one.code != "3"]))


def _row(tallied: _Tallied, rules: MusicRules) -> tuple[Gain, str, str, int, str, str, str, str, str]:
    source = tallied.first
    alone = dict.fromkeys(line for types in sorted(tallied.types) for line in _by_itself(source, types, rules))
    fates = {fate for fate, _ in tallied.fields}
    if fates:
        gain, remark = Gain.FIELDS if FieldFate.APPLIED in fates else Gain.NOTHING_APPLIED, ""
    elif alone:
        gain, remark = (
            Gain.NOTHING_NEW,
            "Its records have these fields, get them from elsewhere, or speak against them.",
        )
    else:
        gain, remark = Gain.NOTHING, _why_nothing(source)
    by_count = sorted(tallied.fields.items(), key=lambda pair: (-pair[1], pair[0]))
    applied, waiting, not_applied = (
        " | ".join(f"{line} [{count}]" for (its_fate, line), count in by_count if its_fate is fate)
        for fate in FieldFate
    )
    text = "".join(("--" if code in _SUBDIVISIONS else " ") + value for code, value in source.subfields).strip()
    return gain, source.tag, text, tallied.records, applied, waiting, not_applied, " | ".join(alone), remark


def _by_itself(source: Occurrence, types: str, rules: MusicRules) -> list[str]:
    """What it gives in a record that has nothing else."""
    fields = [Field("006", data=code.ljust(18)) for code in types[1:]]
    fields.append(Field(source.tag, Indicators(" ", "0"), list(source.subfields)))
    outcome = rules.examine(Record(leader=f"00000n{types[0]}m a2200000 a 4500", fields=fields))
    return [one.after for one in outcome.proposals if one.action is Action.ADD_FIELD and one.field is not None]


def _why_nothing(source: Occurrence) -> str:
    for code, value in source.subfields:
        if code in "vx" and is_about_music(value):
            return f"“{value}” says that the item is about the subject."
    if source.tag != "650":
        return "A name, title or place gives a field only through its subdivisions."
    return "No table gives a field for it. If it names a genre or a medium, add it to your own."
