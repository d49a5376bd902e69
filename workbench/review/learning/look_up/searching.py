"""A searcher puts the searches of one look-up to the saved servers, and asks for nothing twice."""

from collections.abc import Callable, Iterable, Sequence

from pymarc import Record

from workbench import marc
from workbench.pinyin.reference.identifiers import identifiers
from workbench.proposal import Item
from workbench.review.learning.look_up.terms import Search, heading_search, title_proper, twin_searches
from workbench.sru.client import CheckCancelled, Client, Refused
from workbench.sru.cql import any_of
from workbench.sru.response import Code, Page
from workbench.sru.servers import Index, Server

_MAX_RECORDS = 50  # from one search
_MAX_REFUSALS = 5  # in a row. One may be due to a record's odd text, but so many are due to the server.
_UNKNOWN_INDEX = {Code.UNSUPPORTED_CONTEXT_SET, Code.UNSUPPORTED_INDEX}


class Searcher:
    def __init__(
        self, servers: Sequence[tuple[Server, Client]], keep: Callable[[bytes], None], check_cancelled: CheckCancelled
    ) -> None:
        """Create the searcher. `keep` is given the stored form of each record that is found."""
        self.problems: dict[str, None] = {}  # an ordered set
        self._catalogs = [_Catalog(server, client, check_cancelled, self.problems) for server, client in servers]
        self._keep = keep
        self._searched: set[Search] = set()

    def look_up(self, record: Record, items: Sequence[Item], headings: Iterable[Item]) -> None:
        """Search for the record's twin, and for the authority records of any headings among the given items."""
        for search in twin_searches(record, items):
            if any(_is_twin(marc.parse(data), record) for data in self._find(search)):
                break
        for item in headings:
            if heading := heading_search(record, item.proposal):
                self._find(heading)

    def _find(self, search: Search) -> list[bytes]:
        if search in self._searched:
            return []
        found = [data for catalog in self._catalogs for data in catalog.find(search)]
        for data in found:
            self._keep(data)
        self._searched.add(search)
        return found


class _Catalog:
    """A catalog is one server, with what this look-up has learnt of it."""

    def __init__(
        self, server: Server, client: Client, check_cancelled: CheckCancelled, problems: dict[str, None]
    ) -> None:
        self._client, self._check_cancelled, self._problems = client, check_cancelled, problems
        self._indexes = {index: server.index_name(index) for index in Index}
        self._refusal_count = 0

    def find(self, search: Search) -> list[bytes]:
        page = self._page(search)
        if page and len(search.terms) > 1 and (page.total or 0) > len(page.records):
            # A common reading must not crowd out the others, or the reference would seem to have only that one.
            return [data for term in search.terms for data in self.find(search._replace(terms=(term,)))]
        records = page.records if page else []
        if page and not records and search.year:  # a server's index of names may leave out their dates
            return self.find(search._replace(year=""))
        for record in records:
            if isinstance(record, marc.Unreadable):
                self._problems[f"{self._client.name} sent a record that cannot be read: {record.cause}."] = None
        return [record.data for record in records if isinstance(record, marc.Readable)]

    def _page(self, search: Search) -> Page | None:
        """Return the first page of matches, or None if the server refuses this search."""
        index = self._indexes[search.by]
        query = any_of(index, search.terms)
        query = f"({query}) and {any_of(index, [search.year])}" if search.year else query
        page = self._client.search(query, 1, self._check_cancelled, _MAX_RECORDS)
        if not page.is_refusal:
            self._refusal_count = 0
            return page
        refusal = Refused(self._client.name, page.diagnostics)
        if index and refusal.codes & _UNKNOWN_INDEX:
            self._indexes[search.by] = ""
            return self._page(search)
        self._refusal_count += 1
        if self._refusal_count == _MAX_REFUSALS:
            raise refusal
        self._problems[f"{refusal} The query was: {query}"] = None
        return None


def _is_twin(found: Record, ours: Record) -> bool:
    """Return whether a record shares a number with ours, and is not the library's own copy of ours."""
    return title_proper(found) != title_proper(ours) and not set(identifiers(found)).isdisjoint(identifiers(ours))
