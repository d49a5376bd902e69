"""This module keeps the word index on disk. It is only a cache, so after any error it is built again.

A packaged build ships the index for the shipped dictionaries, so that its first conversion need not wait.
"""

import hashlib
import json
import os
import zlib
from bisect import bisect_left
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import cast

from platformdirs import user_cache_path

from workbench.chinese.index_builder import LongLists, ShortLists, build_index
from workbench.chinese.packages import DATA_FILES, package_data
from workbench.chinese.word_tables import WordTables
from workbench.folders import shipped_folder

CACHE_VARIABLE = "MARC_WORKBENCH_CACHE"
SHIPPED_FOLDER = "word-index"
VERSION = 10  # raise it whenever `build_index` would make something else of the same sources
_MAX_FILES = 6  # indexes for other releases and other local dictionaries are kept too
_LOCK_TIMEOUT = 120  # seconds to wait for another process that is building
_CHECKSUM_LENGTH = 8


def cache_folder() -> Path:
    return Path(os.environ.get(CACHE_VARIABLE) or user_cache_path("marc-workbench", appauthor=False))


class WordIndex:
    def __init__(self, body: bytes) -> None:
        self._body, self._start = body, body.index(b"\n") + 1
        self.short_lists: ShortLists
        self.short_lists, self._spans = json.loads(body[: self._start])

    def lines(self, long_list: str, piece: str, prefix: str = "") -> str:
        """Return the lines of a piece that have the prefix. Only they are decoded, since a batch needs few."""
        start, end = self._spans[long_list].get(piece, (0, 0))
        body, wanted = self._body, f"\n{prefix}".encode()
        first, end = self._start + start, self._start + end - 1

        def head_at(offset: int) -> bytes:
            line = body.rfind(b"\n", 0, offset + 1)
            return body[line : line + len(wanted)]

        first += bisect_left(range(first, end), wanted, key=head_at) if prefix else 0
        last = first if prefix else end
        while body.startswith(wanted, last, end):
            last = body.index(b"\n", last + 1)
        return body[first + 1 : last].decode()


def load_index(tables: WordTables) -> WordIndex:
    """Return the index for these tables from the cache, building and saving it first if it is not there."""
    path = cache_folder() / _file_name(tables)
    if index := _read(shipped_folder(SHIPPED_FOLDER) / path.name):
        return index
    if index := _read(path):
        with suppress(OSError):
            os.utime(path)  # the most recently used files are the ones that are kept
        return index
    from filelock import FileLock  # slow to import, and needed only once on a machine

    with ExitStack() as stack:
        # The lock only saves work, so a read-only folder or a stuck process does not stop us.
        with suppress(OSError, NotImplementedError):
            path.parent.mkdir(parents=True, exist_ok=True)
            stack.enter_context(FileLock(path.with_name("chinese-words.lock"), timeout=_LOCK_TIMEOUT))
        if index := _read(path):
            return index
        body = _serialize(*build_index(tables))
        with suppress(OSError):
            _write(path, body)
    return WordIndex(body)


def save_index(tables: WordTables, folder: Path) -> None:
    """Build the index in a folder, for a packaged build to ship as `SHIPPED_FOLDER` in its `workbench`."""
    folder.mkdir(parents=True, exist_ok=True)
    _write(folder / _file_name(tables), _serialize(*build_index(tables)))


def _serialize(long_lists: LongLists, short_lists: ShortLists) -> bytes:
    """Return a line of JSON, with the short lists and the span of each piece, and then the pieces."""
    spans: dict[str, dict[str, tuple[int, int]]] = {name: {} for name in long_lists}
    data = bytearray()
    for name, pieces in cast(dict[str, dict[str, str]], long_lists).items():
        for key, text in pieces.items():
            spans[name][key] = len(data), len(data) + len(encoded := text.encode())
            data += encoded
    return json.dumps([short_lists, spans]).encode("ascii") + b"\n" + data


def _file_name(tables: WordTables) -> str:
    sources = [zlib.crc32(package_data(name)) for name in DATA_FILES]
    fingerprint = hashlib.sha256(json.dumps([sources, tables.digest]).encode("ascii")).hexdigest()[:16]
    return f"chinese-words-{VERSION}-{fingerprint}.index"


def _checksum(body: bytes) -> bytes:
    return b"%08x" % zlib.crc32(body)


def _read(path: Path) -> WordIndex | None:
    try:
        with path.open("rb", buffering=0) as file:
            checksum, body = file.read(_CHECKSUM_LENGTH), file.read()
    except OSError:
        return None
    if not body or checksum != _checksum(body):
        return None
    return WordIndex(body)


def _write(path: Path, body: bytes) -> None:
    draft = path.with_suffix(f".{os.getpid()}.draft")
    try:
        draft.write_bytes(_checksum(body) + body)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
    for old in sorted(path.parent.glob("chinese-words-*"), key=os.path.getmtime)[:-_MAX_FILES]:
        old.unlink()
