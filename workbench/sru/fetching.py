"""This module fetches every record that matches a query into a file, or none.

A refresh takes a record that the file lacks for one that the catalog has deleted, so none may be missed. SRU pages by
position, and positions shift when someone adds or deletes a record meanwhile. Each page therefore begins with the last
record of the page before, and if that is not where it was, the fetch starts again.
"""

from collections.abc import Callable, Iterator
from pathlib import Path

from workbench import marc
from workbench.errors import WorkbenchError
from workbench.log import log
from workbench.progress import Progress, no_progress
from workbench.sru.client import Client, Refused
from workbench.sru.response import Code, Page

_ATTEMPTS = 3


class _ResultsChanged(Exception):
    """The matches are no longer those, or in that order, that earlier pages came from."""


def fetch_to_file(
    client: Client,
    query: str,
    path: Path,
    progress: Progress = no_progress,
    warn: Callable[[str], None] = lambda _: None,
) -> int:
    """Write all the matches in the format that the file's name calls for, and return their number."""
    if not query.strip():
        raise WorkbenchError("The query is empty. Give one in CQL, such as dc.language=chi.")
    for _ in range(_ATTEMPTS):
        fetch = _Fetch(client, query, progress)
        try:
            fetch.write(path)
        except _ResultsChanged:
            log.info("The results of %s changed after %d records", client.name, fetch.count)
        else:
            for warning in fetch.warnings:
                warn(warning)
            return fetch.count
    raise WorkbenchError(
        f"The results of {client.name} changed while they were fetched, {_ATTEMPTS} times running, so records could be "
        "missing. No file was written. Fetch while nobody is cataloging, or in several smaller searches. If the "
        "server gives its results in no fixed order, end the query with a sort, such as: sortBy rec.id"
    )


class _Fetch:
    """A fetch is one pass through the pages of a search."""

    def __init__(self, client: Client, query: str, progress: Progress) -> None:
        self._client, self._query, self._progress = client, query, progress
        self.count = self._total = 0
        self.warnings: dict[str, None] = {}  # an ordered set
        self._positions: dict[str | int, int] = {}  # where each record of the earlier pages was, by its identity

    def write(self, path: Path) -> None:
        to = marc.format_for(path)
        with marc.Writer(path, to) as writer:
            for record in self._records():
                try:
                    encoded = marc.encode(record.data, None, to)
                except marc.Unwritable as error:
                    raise marc.Unwritable(f"{self._name(record)} cannot be written to {path}: {error}.") from error
                writer.write(encoded.data)
                for warning in (*record.warnings, *encoded.warnings):
                    self.warnings[f"{self._name(record)}: {warning}"] = None

    def _records(self) -> Iterator[marc.Readable]:
        previous: list[marc.Readable] = []
        while not previous or self.count < self._total:
            # A server that sends one record a page leaves no room for an overlap, and is asked for that separately.
            overlap = int(len(previous) > 1)
            page = self._page(self.count + 1 - overlap)
            if previous and _identity((page if overlap else self._page(self.count, 1))[0]) != _identity(previous[-1]):
                raise _ResultsChanged
            self._check_repeats(page[overlap:])
            yield from page[overlap:]
            previous, self.count = page, page[-1].position

    def _check_repeats(self, records: list[marc.Readable]) -> None:
        """Note where these records are. One that comes a second time has moved, unless the catalog holds it twice."""
        identities = list(map(_identity, records))
        for identity in identities:
            if (earlier := self._positions.get(identity)) and _identity(self._page(earlier, 1)[0]) != identity:
                raise _ResultsChanged
        self._positions.update(zip(identities, (record.position for record in records), strict=True))

    def _page(self, start: int, at_most: int | None = None) -> list[marc.Readable]:
        """Return one or more records from `start` on, each with its position among the matches."""
        page = self._client.search(self._query, start, lambda: self._progress(self.count, self._total), at_most)
        # More matches do no harm while the overlap holds, since they come later. With fewer, one may have moved.
        is_failure = bool(page.diagnostics) and not page.total  # a server that fails often counts no matches
        if page.total is not None and page.total < self._total and not is_failure:
            raise _ResultsChanged
        self._check_page(page, start)
        self._total = page.total or 0
        records = []
        for position, record in enumerate(page.records, start):
            if isinstance(record, marc.Unreadable):
                raise WorkbenchError(
                    f"{self._name(record._replace(position=position))} cannot be read: {record.cause}. No file was "
                    "written, since it would lack that record. Correct it in the catalog, or leave it out of the query."
                )
            records.append(record._replace(position=position))
        for diagnostic in page.diagnostics:
            self.warnings[f"{self._client.name} says {diagnostic.text}"] = None
        return records

    def _check_page(self, page: Page, start: int) -> None:
        server = self._client.name
        if not page.records and self.count:
            raise WorkbenchError(
                f"{server} stopped after {self.count:,} of {self._total:,} records, so no file was written. If that "
                "is its limit for one search, fetch in several smaller ones."
                + "".join(f" It says {diagnostic.text}" for diagnostic in page.diagnostics)
            )
        is_partial = any(diagnostic.code == Code.PARTIAL_RESULTS for diagnostic in page.diagnostics)
        if is_partial or page.is_refusal:
            raise Refused(server, page.diagnostics)
        if page.total is None or page.total < start - 1 + len(page.records):
            raise WorkbenchError(f"{server} does not say how many records match, so some could be missed unnoticed.")
        if not page.total:
            raise WorkbenchError(f"No record of {server} matches the query. No file was written.")
        if not page.records:
            raise WorkbenchError(f"{server} counts {page.total:,} matches, but sends no MARCXML records.")
        if page.first_position not in (None, start):
            raise WorkbenchError(f"{server} was asked for record {start:,}, and sent record {page.first_position:,}.")

    def _name(self, record: marc.Readable | marc.Unreadable) -> str:
        number = record.control_number if isinstance(record, marc.Unreadable) else _control_number(record)
        return f"{self._client.name}, record {record.position}" + f" (001 {number})" * bool(number)


def _control_number(record: marc.Readable) -> str:
    return marc.RawRecord(record.data).text("001").strip()


def _identity(record: marc.Readable) -> str | int:
    """Return what tells a record from others. The 001 is preferred, since some servers date each copy they send."""
    return _control_number(record) or hash(record.data)
