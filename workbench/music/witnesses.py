"""The witnesses are what each part of a record says, gathered before any rule judges it."""

import re
from functools import cached_property

from workbench.music.codes import FORMAT, record_codes
from workbench.music.formats import FormatTable
from workbench.music.genres.subjects import SubjectReader
from workbench.music.record import MusicRecord

REDUCTION_SUBDIVISION = re.compile(r"solos? with |(?:\d )?\w+ scores?\b")  # It matches a comparison form.
_REDUCTION_CODES = frozenset(f"{FORMAT} {value}" for value in "cdehkp")
_REDUCTION_EXTENT = re.compile(r"(?:vocal|chorus|piano) score")
_REDUCTION_NOTE = re.compile(
    r"(?:accompaniments?|acc\.|orchestra|orchestral? parts?) (?:arr\.|arranged|reduced) for"
    r"|(?:piano|keyboard) reduction"
)


class Witnesses:
    """This holds one record's witnesses, with its subjects and headings by field index.

    The witnesses to the medium are in medium/witnesses.py.
    """

    def __init__(self, record: MusicRecord, subject_reader: SubjectReader, format_table: FormatTable) -> None:
        self.record, self.format_table = record, format_table
        self.subjects = subject_reader.read(record)
        subjects = self.subjects.items()
        self.headings = {index: subject.heading for index, subject in subjects if not subject.is_incidental}
        self.titles = record.preferred_titles()
        self.own_genres = {field.get("a", "").rstrip(".") for _, field in record.fields_with("655")}
        self.codes = record_codes(record)
        self.formats = format_table.named_formats(record, self.headings) if record.is_notated else []

    @cached_property
    def title_text(self) -> str:
        """Return the text of every title in the record, without the names beside them."""
        return " ".join(
            " ".join(field.get_subfields(*("tp" if field.tag in ("700", "710") else "abpt")))
            for _, field in self.record.fields_with("130", "240", "245", "246", "505", "700", "710", "730", "740")
        )

    @cached_property
    def is_reduction(self) -> bool:
        """Tell whether the item is a reduction, and so not for the performers that the work was written for."""
        keys = [key for heading in self.headings.values() for key in heading.subdivision_keys]
        if any(map(REDUCTION_SUBDIVISION.match, keys)):
            return True
        return self.record.is_notated and bool(
            any(code.key in _REDUCTION_CODES for code in self.codes)
            or _REDUCTION_EXTENT.search(self.record.text("300"))
            or _REDUCTION_NOTE.search(self.record.text("250", "500"))
        )
