"""A loader examines chunks of records, in any process, and makes the rows that a project stores for them."""

from dataclasses import dataclass
from functools import cached_property

from pymarc import Record

from workbench import marc
from workbench.local_data import LocalData
from workbench.options import Options
from workbench.review.entry import Entry
from workbench.review.project.insertion import RecordRows, insert_records, rows_for
from workbench.review.project.local_copy import LocalRows, add_local_data
from workbench.review.project.serialization import outcomes_to_json
from workbench.review.project.store import Project
from workbench.review.run.chunks import FrameChunk
from workbench.review.run.examiner import Examiner
from workbench.review.versions.corrected_proposals import examine_corrected
from workbench.review.versions.record_version import RecordVersion


@dataclass
class Loader:
    """A loader runs the rules with these options and this local data. Each worker process gets a copy of it."""

    options: Options
    local_data: LocalData

    @cached_property
    def examiner(self) -> Examiner:
        return Examiner(self.options, self.local_data)

    def __getstate__(self) -> dict[str, object]:
        """Leave out the examiner, which cannot be pickled. Each worker builds its own."""
        return {"options": self.options, "local_data": self.local_data}

    def read(self, chunk: FrameChunk) -> tuple[list[RecordRows], LocalRows]:
        """Return the rows of each record, and the local data that the rules looked up for them."""
        examined = zip(chunk.frames, self.examiner.read(chunk), strict=True)
        return [_rows_for(frame, entry, record) for frame, (entry, record) in examined], self.local_data.take_found()

    def examine(self, entries: list[Entry]) -> tuple[list[str | None], LocalRows]:
        """Return the new outcomes of each entry as JSON, and the local data that the rules looked up for them."""
        results = [examine_corrected(self.examiner.examine, entry) for entry in entries]
        return list(map(outcomes_to_json, results)), self.local_data.take_found()


def is_encoding_in_doubt(frame: marc.Frame, entry: Entry) -> bool:
    """Return whether a record's encoding was guessed. It was not if it gave no warning, or if its file names one."""
    return bool(entry.cause or (entry.warnings and not frame.charset)) and marc.is_neither_encoding(frame.data)


def append_records(project: Project, file: int, chunk: list[RecordRows], found: LocalRows) -> None:
    """Add a chunk of records to a project that is being loaded, with the local data that was looked up for them."""
    with project.write_access(durable=False) as db:
        add_local_data(db, found)
        first = db.execute("SELECT coalesce(max(id), 0) + 1 FROM records").fetchone()[0]
        insert_records(db, file, dict(enumerate(chunk, first)))


def _rows_for(frame: marc.Frame, entry: Entry, record: Record | None) -> RecordRows:
    if record and entry.outcomes:
        entry = entry._replace(outcomes=RecordVersion(record).with_anchors(entry.outcomes))
    return rows_for(entry, is_encoding_in_doubt(frame, entry), record)
