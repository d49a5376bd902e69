"""A project keeps a copy of the local data that its proposals rest on. This module writes, reads and compares it.

The copy has every local row and house rule, the imported vocabularies of terms, and those imported places, authority
records and rows of reference files that the rules' look-ups returned. A whole file could be larger than the batch.
"""

import sqlite3
from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import starmap
from typing import NamedTuple

from workbench.local_data import LocalData, LocalKind, LocalTables
from workbench.music.house_rules.table import TABLE as HOUSE_RULES_TABLE
from workbench.music.vocabulary import PLACE_SOURCES, TERM_SOURCES, ImportedTerm, Vocabulary
from workbench.options import Options
from workbench.proposal import Job
from workbench.review.entry import content_hash, new_identity
from workbench.review.project.facts import put_fact
from workbench.review.project.serialization import CorruptDataError, dumps, loads
from workbench.review.project.store import Project
from workbench.tables import Dictionaries

# This fact gets a new value whenever the copy changes, so that rules that were built from the old one are not used.
# A project whose proposals are from format 1 or 2 has no copy, and lacks the fact.
EDITION_FACT = "local data"

LocalRows = Mapping[bytes, LocalKind]  # the kind of each body in the table `local_data`


class Differences(NamedTuple):
    """These are the rows and terms that only a project's copy has, or only this computer, by table or vocabulary."""

    only_in_project: dict[str, list[str]]
    only_here: dict[str, list[str]]

    @property
    def paragraphs(self) -> list[str]:
        """Return a list of each side's own, if it has any."""
        sides = {"Only in the project:": self.only_in_project, "Only on this computer:": self.only_here}
        return ["\n".join([title, *starmap(_describe, side.items())]) for title, side in sides.items() if side]


def copy_of_data_folder(options: Options) -> LocalRows:
    """Return the local data that a project keeps whether or not the rules look it up."""
    tables = Dictionaries(options.home).local_tables()
    rows = {dumps(table).encode(): LocalKind.TABLE for table in tables.items()}
    terms = _whole_vocabularies(Vocabulary(options.home)) if Job.MUSIC in options.jobs else []
    return rows | {term.to_bytes(): LocalKind.TERM for term in terms}


def remove_local_data(db: sqlite3.Connection, kinds: Iterable[LocalKind]) -> None:
    db.executemany("DELETE FROM local_data WHERE kind = ?", [(str(kind),) for kind in kinds])


def add_local_data(db: sqlite3.Connection, rows: LocalRows) -> None:
    values = [(content_hash(body), str(kind), body) for body, kind in rows.items()]
    db.executemany("INSERT OR IGNORE INTO local_data (digest, kind, body) VALUES (?, ?, ?)", values)


def mark_new_edition(db: sqlite3.Connection) -> None:
    put_fact(db, EDITION_FACT, new_identity())


def has_local_copy(project: Project) -> bool:
    return project.fact(EDITION_FACT) is not None


def local_data_of(project: Project) -> LocalData:
    """Return the project's copy. If it has none, the rules that are given the result use the data folder."""
    bodies: dict[str, list[bytes]] = {kind: [] for kind in LocalKind}
    with project.read_access() as db:
        for digest, kind, body in db.execute("SELECT digest, kind, body FROM local_data ORDER BY rowid").fetchall():
            if kind not in bodies or not isinstance(body, bytes) or content_hash(body) != digest:
                raise CorruptDataError(
                    "its copy of the local dictionaries and authority records is not as it was saved"
                )
            bodies[kind].append(body)
        tables = dict(loads(body.decode()) for body in bodies[LocalKind.TABLE])
    looked_up = bodies[LocalKind.AUTHORITY_RECORD], bodies[LocalKind.REFERENCE_ROWS]
    if not has_local_copy(project):
        return LocalData(None, None, *looked_up)
    return LocalData(tables, bodies[LocalKind.TERM], *looked_up)


def differences(project: Project, options: Options) -> Differences:
    """Return how the data folder of `options` differs from the project's copy, if the project has one."""
    copy = local_data_of(project)
    if copy.tables is None or copy.terms is None:
        return Differences({}, {})
    kept_terms, terms = [], []
    if Job.MUSIC in options.jobs:
        kept_terms, vocabulary = list(map(ImportedTerm.from_bytes, copy.terms)), Vocabulary(options.home)
        places = [term for term in kept_terms if term.vocabulary in PLACE_SOURCES and vocabulary.place(term.heading)]
        terms = [*_whole_vocabularies(vocabulary), *places]
    kept, here = _contents(copy.tables, kept_terms), _contents(Dictionaries(options.home).local_tables(), terms)
    return Differences(_by_title(kept - here), _by_title(here - kept))


def _whole_vocabularies(vocabulary: Vocabulary) -> list[ImportedTerm]:
    return [term for source in TERM_SOURCES for term in vocabulary.terms(source)]


def _contents(tables: LocalTables, terms: Iterable[ImportedTerm]) -> Counter[tuple[str, str]]:
    """Return each row and term as text, with the title of its table or vocabulary."""
    contents: Counter[tuple[str, str]] = Counter()
    for name, rows in tables.items():
        title = "House rules" if name == HOUSE_RULES_TABLE else f"Dictionary {name}"
        contents.update((title, " | ".join(cell for column, cell in row.items() if column != "note")) for row in rows)
    for term in terms:
        contents[
            f"Imported {'places' if term.vocabulary in PLACE_SOURCES else term.vocabulary.upper()}", term.heading
        ] += 1
    return contents


def _by_title(contents: Counter[tuple[str, str]]) -> dict[str, list[str]]:
    groups: dict[str, list[str]] = {}
    for title, text in contents.elements():
        groups.setdefault(title, []).append(text)
    return groups


def _describe(title: str, texts: list[str]) -> str:
    return f"• {title}: “{texts[0][:80]}”" + f" and {len(texts) - 1:,} more" * (len(texts) > 1)
