"""The load check finds the records that a catalog could overlay wrongly, add as new, or give a second set of items."""

import sqlite3
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby, islice
from operator import itemgetter
from typing import NamedTuple

from workbench import marc
from workbench.catalog_systems import CatalogSystem, catalog_system
from workbench.review.corrections import corrected_data
from workbench.review.entry import Entry, record_location
from workbench.review.project.schema import insert_rows
from workbench.review.run.tally import Count, Tally
from workbench.tables import Dictionaries

_MAX_OTHERS_NAMED = 20  # in the one warning on a number that several records share

_WITHOUT_NUMBER = "SELECT * FROM seen WHERE number = '' AND is_written ORDER BY rowid"
_WITH_SHARED_NUMBER = """
WITH shared AS (
    SELECT number, count(*) AS count FROM seen WHERE number != '' GROUP BY number HAVING count > 1 AND max(is_written)
)
SELECT number, count, file, position, control_number FROM seen CROSS JOIN shared USING (number)
ORDER BY number, seen.rowid"""


class LoadRow(NamedTuple):
    """A load row holds what the check needs to know of one record."""

    file: str
    position: int
    control_number: str
    number: str  # in its match field; empty unless it has exactly one
    is_written: bool  # to the main output, which is the file that is loaded
    other_numbers: str = ""  # the numbers of a record that has several
    item_tags: str = ""  # parted by spaces

    @property
    def location(self) -> str:
        return record_location(self.file, self.position, self.control_number)


def system_to_check(name: str, is_for_load: bool, dictionaries: Dictionaries) -> CatalogSystem | None:
    """Return the named system, or the default if the export is for a load. Otherwise only 001s are compared."""
    return catalog_system(name, dictionaries) if name or is_for_load else None


def load_row(entry: Entry, system: CatalogSystem | None, is_written: bool) -> LoadRow:
    """Return a record's row. A reviewer may have corrected its match field, or deleted its items."""
    identity = entry.file, entry.position, entry.control_number
    if system is None:
        return LoadRow(*identity, entry.control_number, is_written)
    raw = marc.RawRecord(corrected_data(entry))
    numbers, item_tags = system.match_values(raw), " ".join(filter(raw.has, system.item_tags))
    number, others = (numbers[0], "") if len(numbers) == 1 else ("", ", ".join(numbers))
    return LoadRow(*identity, number, is_written, others, item_tags)


class LoadCheck:
    """A load check compares the numbers of all the records. It works on disk, so that memory stays flat."""

    def __init__(self, system: CatalogSystem | None) -> None:
        self._is_for_load, self._match_name = system is not None, system.match_name if system else "001"
        self._db = sqlite3.connect("")  # a temporary file, gone when closed
        self._db.execute(f"CREATE TABLE seen ({', '.join(LoadRow._fields)})")
        self._failure = ""
        self._has_any_number = False
        self._item_tags: set[str] = set()
        self._first_with_items = ""
        self.tally: Tally = Counter()

    def add(self, rows: Sequence[LoadRow]) -> None:
        self._has_any_number = self._has_any_number or any(row.number or row.other_numbers for row in rows)
        for row in (row for row in rows if row.item_tags and row.is_written):
            self.tally[Count.WITH_ITEMS] += 1
            self._item_tags.update(row.item_tags.split())
            self._first_with_items = self._first_with_items or row.location
        try:
            insert_rows(self._db, "seen", rows)
        except sqlite3.Error as error:
            self._failure = str(error)

    def warnings(self) -> Iterator[str]:
        """Yield the warnings, once every record has been added. The tally is complete after the last."""
        if count := self.tally[Count.WITH_ITEMS]:
            yield (
                f"Records with item fields ({', '.join(sorted(self._item_tags))}): {count:,}. The first is "
                f"{self._first_with_items}. A load could double their items: set it to ignore items."
            )
        try:
            if self._is_for_load:  # a record with no 001 has been named already, as it was read
                yield from self._missing_numbers()
            yield from self._shared_numbers()
        except sqlite3.Error as error:
            self._failure = str(error)
        # A full temporary folder is no reason to give up the batch.
        if self._failure:
            yield (
                f"Not every {self._match_name} could be compared with the others: "
                f"the temporary folder failed ({self._failure})."
            )

    def close(self) -> None:
        self._db.close()

    def _missing_numbers(self) -> Iterator[str]:
        name = self._match_name
        for row in map(LoadRow._make, self._db.execute(_WITHOUT_NUMBER)):
            self.tally[Count.WITHOUT_NUMBER] += 1
            if not self._has_any_number and self.tally[Count.WITHOUT_NUMBER] == 1:
                yield f"No record has a number in {name}. Is this the right system, and the catalog's own export?"
            if row.other_numbers:
                yield f"{row.location}: its {name} is repeated ({row.other_numbers}), so a load could match either."
            else:
                yield f"{row.location}: it has no {name} that the catalog can match, so a load could add it as new."

    def _shared_numbers(self) -> Iterator[str]:
        for (number, count), group in groupby(self._db.execute(_WITH_SHARED_NUMBER), itemgetter(0, 1)):
            first, *others = [record_location(*row[2:]) for row in islice(group, 1 + _MAX_OTHERS_NAMED)]
            self.tally[Count.SHARED_NUMBER] += count
            more = f"; and {count - 1 - len(others):,} more" if count - 1 > len(others) else ""
            yield (
                f"{first}: {count} records have this {self._match_name} ({number}). It is also on "
                f"{'; '.join(others)}{more}. Each is kept as its own, but a load could put one over another."
            )
