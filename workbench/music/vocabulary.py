"""The terms imported from LC's vocabularies are kept in one SQLite file in the user's data folder."""

import json
import re
import sqlite3
import unicodedata
import weakref
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple, Self

from workbench.errors import WorkbenchError
from workbench.folders import is_file
from workbench.local_data import LocalData, LocalKind
from workbench.music.naco import naco
from workbench.music.thresholds import MIN_WHOLE_VOCABULARY

FILE_NAME = "vocabulary.sqlite"
FORMAT_VERSION = 1
TERM_SOURCES = ("lcmpt", "lcgft", "lcdgt", "rdafnm", "rdafmn")
PLACE_SOURCES = ("naf", "lcsh")  # in the order of preference of section 4
# A term's URI is the address of its vocabulary, followed by its number.
URI_PREFIXES = {
    "lcgft": "http://id.loc.gov/authorities/genreForms/",
    "lcdgt": "http://id.loc.gov/authorities/demographicTerms/",
    "rdafnm": "http://rdaregistry.info/termList/formatNoteMus/",
    "rdafmn": "http://rdaregistry.info/termList/MusNotation/",
}
_ASSIGNED_NUMBER = re.compile(r"(?:gf|dg)?\d+")  # A record with no such number is stored under its heading.
_APPLICATION_ID = int.from_bytes(b"MWBV")
_SCHEMA = f"""
    BEGIN;
    CREATE TABLE terms (
        vocabulary TEXT, number TEXT, heading TEXT, variants TEXT, broader TEXT, PRIMARY KEY (vocabulary, number)
    ) WITHOUT ROWID;
    CREATE TABLE forms (
        key TEXT, vocabulary TEXT, number TEXT, is_heading INTEGER, PRIMARY KEY (key, vocabulary, number)
    ) WITHOUT ROWID;
    PRAGMA application_id = {_APPLICATION_ID};
    PRAGMA user_version = {FORMAT_VERSION};
    COMMIT;
"""
_TERM_COLUMNS = "vocabulary, number, heading, variants, broader"
_MERGE = """
    BEGIN IMMEDIATE;
    DELETE FROM forms WHERE (vocabulary, number) IN (SELECT vocabulary, number FROM incoming);
    DELETE FROM terms WHERE (vocabulary, number) IN (SELECT vocabulary, number FROM incoming);
    INSERT INTO terms SELECT * FROM incoming WHERE heading != '';
    INSERT OR IGNORE INTO forms SELECT naco(heading), vocabulary, number, 1 FROM incoming WHERE heading != '';
    INSERT OR IGNORE INTO forms
        SELECT naco(value), vocabulary, number, 0 FROM incoming, json_each(variants) WHERE heading != '';
    COMMIT;
"""


class ImportedTerm(NamedTuple):
    vocabulary: str  # its $2 code
    number: str  # LC's control number, by which a later import replaces it
    heading: str  # empty for a cancelled term
    variants: tuple[str, ...] = ()
    broader: tuple[str, ...] = ()  # numbers or headings, as the source gives them

    def to_bytes(self) -> bytes:
        """Return the term as a project stores it."""
        return json.dumps(self).encode()

    @classmethod
    def from_bytes(cls, body: bytes) -> Self:
        vocabulary, number, heading, variants, broader = json.loads(body)
        return cls(vocabulary, number, heading, tuple(variants), tuple(broader))


class Vocabulary:
    """A vocabulary looks up imported terms on disk. It is empty when nothing was imported."""

    def __init__(self, home: Path | None, local_data: LocalData | None = None) -> None:
        """Open the data folder's terms, or a project's copy in `local_data`, which is told of each term found."""
        self._local_data = local_data
        self._path = home / FILE_NAME if home else Path(FILE_NAME)
        self._store: sqlite3.Connection | None = None
        self._find = lru_cache(maxsize=4096)(self._look_up)
        self.is_whole = lru_cache(maxsize=8)(self._has_all_terms)
        if local_data and local_data.terms is not None:
            self._store = _connect(Path(":memory:"))
            weakref.finalize(self, self._store.close)
            self._store.executescript(_SCHEMA)
            _add_terms(self._store, map(ImportedTerm.from_bytes, local_data.terms))
        elif home and is_file(self._path):
            with _explain_errors(self._path):
                self._store = _connect(self._path)
                weakref.finalize(self, self._store.close)
                if not _is_set_up(self._store, self._path):
                    self._store = None

    def term(self, vocabulary: str, text: str) -> str | None:
        """Return the authorized form of a heading, or of a variant that only one term has."""
        match = self._find((vocabulary,), text)
        return match[0] if match else None

    def place(self, text: str) -> tuple[str, str] | None:
        """Return the authorized form of a place name, and its $2 code."""
        return self._find(PLACE_SOURCES, text)

    def uri(self, vocabulary: str, term: str) -> str | None:
        """Return the URI of a term that is authorized in exactly this form, apart from a closing full stop."""
        query = "SELECT vocabulary, heading, number FROM forms JOIN terms USING (vocabulary, number) WHERE key = ?"
        wanted = vocabulary, unicodedata.normalize("NFC", term).rstrip(".")
        numbers = [row[2] for row in self._select(query, naco(term)) if (row[0], row[1].rstrip(".")) == wanted]
        if vocabulary in URI_PREFIXES and len(numbers) == 1 and _ASSIGNED_NUMBER.fullmatch(numbers[0]):
            return URI_PREFIXES[vocabulary] + str(numbers[0])
        return None

    def terms(self, vocabulary: str) -> list[ImportedTerm]:
        rows = self._select(f"SELECT {_TERM_COLUMNS} FROM terms WHERE vocabulary = ?", vocabulary)
        return [self._term_from(*row) for row in rows]

    def _term_from(self, vocabulary: str, number: str, heading: str, variants: str, broader: str) -> ImportedTerm:
        with _explain_errors(self._path):
            return ImportedTerm(vocabulary, number, heading, tuple(json.loads(variants)), tuple(json.loads(broader)))

    def _has_all_terms(self, vocabulary: str) -> bool:
        """Tell whether the import is more than an extract, so that a term which it lacks is not in the vocabulary."""
        rows = self._select("SELECT count(*) FROM terms WHERE vocabulary = ?", vocabulary)
        return bool(rows) and rows[0][0] >= MIN_WHOLE_VOCABULARY

    def _look_up(self, vocabularies: Sequence[str], text: str) -> tuple[str, str] | None:
        query = f"SELECT is_heading, {_TERM_COLUMNS} FROM forms JOIN terms USING (vocabulary, number) WHERE key = ?"
        found = [(is_heading, self._term_from(*row)) for is_heading, *row in self._select(query, naco(text))]
        if self._local_data:
            for _, term in found:
                self._local_data.note_found(LocalKind.TERM, term.to_bytes())
        # A heading comes before a variant. Of several with one comparison form, only an exact match is taken.
        exact = unicodedata.normalize("NFC", text)
        for as_heading in (True, False):
            for vocabulary in vocabularies:
                headings = {
                    term.heading
                    for is_heading, term in found
                    if (term.vocabulary, is_heading) == (vocabulary, as_heading)
                }
                if exact in headings:
                    return exact, vocabulary
                if headings:
                    return (headings.pop(), vocabulary) if len(headings) == 1 else None
        return None

    def _select(self, query: str, value: str) -> list[Any]:
        if self._store is None:
            return []
        with _explain_errors(self._path):
            return self._store.execute(query, (value,)).fetchall()


def save_terms(home: Path, terms: Iterable[ImportedTerm]) -> dict[str, int]:
    """Add or replace these terms, all or none, and count them by vocabulary."""
    path = home / FILE_NAME
    try:
        home.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise WorkbenchError(f"The folder {home} cannot be made: {error.strerror}") from error
    with _explain_errors(path), closing(_connect(path)) as store:
        if not _is_set_up(store, path):
            store.executescript(_SCHEMA)
        return _add_terms(store, terms)


def _add_terms(store: sqlite3.Connection, terms: Iterable[ImportedTerm]) -> dict[str, int]:
    rows = ((*term[:3], json.dumps(term.variants), json.dumps(term.broader)) for term in terms)
    store.create_function("naco", 1, naco, deterministic=True)
    # A large file takes minutes to read. Its terms wait in a temporary table, so the store stays readable.
    store.execute(
        "CREATE TEMP TABLE incoming (vocabulary TEXT, number TEXT, heading TEXT, variants TEXT, broader TEXT,"
        " PRIMARY KEY (vocabulary, number))"
    )
    store.executemany("INSERT OR REPLACE INTO incoming VALUES (?, ?, ?, ?, ?)", rows)
    store.executescript(_MERGE)
    return dict(store.execute("SELECT vocabulary, count(*) FROM incoming WHERE heading != '' GROUP BY vocabulary"))


def _connect(path: Path) -> sqlite3.Connection:
    return sqlite3.connect(path, timeout=60, check_same_thread=False)


def _is_set_up(store: sqlite3.Connection, path: Path) -> bool:
    """Tell whether the file has its tables yet. Raise an error if it is something else, or of a newer format."""
    if not store.execute("SELECT count(*) FROM sqlite_master").fetchone()[0]:
        return False
    if store.execute("PRAGMA application_id").fetchone()[0] != _APPLICATION_ID:
        raise WorkbenchError(f"{path} is not a vocabulary store. Move it away and import the vocabularies again.")
    if (version := store.execute("PRAGMA user_version").fetchone()[0]) > FORMAT_VERSION:
        raise WorkbenchError(f"{path} has format {version}, from a newer release of MARC Workbench.")
    return True


@contextmanager
def _explain_errors(path: Path) -> Iterator[None]:
    try:
        yield
    except sqlite3.OperationalError as error:
        raise WorkbenchError(f"The vocabulary store {path} cannot be used: {error}.") from error
    except (sqlite3.DatabaseError, json.JSONDecodeError) as error:
        raise WorkbenchError(f"{path} is damaged ({error}). Delete it and import the vocabularies again.") from error
