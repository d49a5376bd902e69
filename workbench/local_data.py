"""Local data is what a library adds to the rules: dictionary rows, house rules, imported terms and authority records.

It lies in the data folder, and in authority and reference files. A project keeps a copy of the part that its proposals
rest on, so that its rules do the same on a computer that has other local data, or none.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum


class LocalKind(StrEnum):
    """These are the kinds of local data. Projects store the values."""

    TABLE = "table"  # the library's rows of one dictionary, or its house rules
    TERM = "term"  # an imported term, as music/vocabulary.py writes it
    AUTHORITY_RECORD = "authority record"  # in the stored form, whatever its kind of heading
    REFERENCE_ROWS = "reference rows"  # what one look-up found in one reference file; see pinyin/reference/files.py


LocalTables = Mapping[str, Sequence[Mapping[str, str]]]  # the cells of each row, by the name of its table


@dataclass
class LocalData:
    """This gives the rules a project's copy, and collects what their look-ups return, for the project to keep.

    Where `tables` or `terms` is None, the data folder's are used. `authority_records` adds to the authority files,
    and `reference_rows` stands in for reference files that are not at hand.
    """

    tables: LocalTables | None = None
    terms: Sequence[bytes] | None = None
    authority_records: Sequence[bytes] = ()
    reference_rows: Sequence[bytes] = ()
    _found: dict[bytes, LocalKind] = field(default_factory=dict, init=False, compare=False)

    def note_found(self, kind: LocalKind, body: bytes) -> None:
        self._found[body] = kind

    def take_found(self) -> dict[bytes, LocalKind]:
        """Return what the look-ups have found since this was last called."""
        found, self._found = self._found, {}
        return found
