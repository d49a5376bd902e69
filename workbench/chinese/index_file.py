"""Keeping the word index on disk. It is only a cache: whatever goes wrong, it is built again."""

import hashlib
import json
import os
import zlib
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any, cast

from platformdirs import user_cache_path

from workbench.chinese.building import IN_PIECES, IndexData, build
from workbench.chinese.packages import DATA_FILES, package_data
from workbench.chinese.word_tables import WordTables

CACHE_VARIABLE = "MARC_WORKBENCH_CACHE"
VERSION = 5  # raise it whenever `build` would make something else of the same sources
_KEPT = 6  # indexes of other releases and other local dictionaries
_PATIENCE = 120  # seconds to wait for another process that is building
_CHECK_LENGTH = 8


def cache_folder() -> Path:
    return Path(os.environ.get(CACHE_VARIABLE) or user_cache_path("marc-workbench", appauthor=False))


def load_index(tables: WordTables) -> IndexData:
    path = cache_folder() / f"chinese-words-{VERSION}-{_fingerprint(tables)}.index"
    if index := _read(path):
        return index
    from filelock import FileLock  # slow to import, and needed only once on a machine

    with ExitStack() as held:
        # The lock only saves work, so a read-only folder or a stuck process does not stop us.
        with suppress(OSError, NotImplementedError):
            path.parent.mkdir(parents=True, exist_ok=True)
            held.enter_context(FileLock(path.with_name("chinese-words.lock"), timeout=_PATIENCE))
        if index := _read(path):
            return index
        body = _packed(build(tables))
        with suppress(OSError):
            _write(path, body)
    return _unpacked(body)


class _Pieces(Mapping[str, str]):
    """Text that is decoded only when it is wanted, since a batch reads a small part of it."""

    def __init__(self, data: memoryview, spans: dict[str, list[int]]) -> None:
        self._data, self._spans = data, spans
        self._decoded: dict[str, str] = {}

    def __getitem__(self, key: str) -> str:
        if key not in self._decoded:
            self._decoded[key] = str(self._data[slice(*self._spans[key])], "utf-8")
        return self._decoded[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._spans)

    def __len__(self) -> int:
        return len(self._spans)


def _packed(index: IndexData) -> bytes:
    """A line of JSON, and after it the pieces whose spans it gives."""
    head: dict[str, Any] = dict(index)
    data = bytearray()
    for name in IN_PIECES:
        spans = {}
        for key, text in head[name].items():
            spans[key] = len(data), len(data) + len(encoded := text.encode())
            data += encoded
        head[name] = spans
    return json.dumps(head).encode("ascii") + b"\n" + data


def _unpacked(body: bytes) -> IndexData:
    end = body.index(b"\n")
    head, data = json.loads(body[:end]), memoryview(body)[end + 1 :]
    return cast(IndexData, head | {name: _Pieces(data, head[name]) for name in IN_PIECES})


def _fingerprint(tables: WordTables) -> str:
    sources = [zlib.crc32(package_data(name)) for name in DATA_FILES]
    return hashlib.sha256(json.dumps([sources, tables]).encode("ascii")).hexdigest()[:16]


def _check(body: bytes) -> bytes:
    return b"%08x" % zlib.crc32(body)


def _read(path: Path) -> IndexData | None:
    try:
        with path.open("rb") as file:
            check, body = file.read(_CHECK_LENGTH), file.read()
    except OSError:
        return None
    if not body or check != _check(body):
        return None
    with suppress(OSError):
        os.utime(path)  # the ones used last are kept
    return _unpacked(body)


def _write(path: Path, body: bytes) -> None:
    draft = path.with_suffix(f".{os.getpid()}.draft")
    try:
        draft.write_bytes(_check(body) + body)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
    for old in sorted(path.parent.glob("chinese-words-*"), key=os.path.getmtime)[:-_KEPT]:
        old.unlink()
