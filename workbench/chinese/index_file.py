"""Keeping the word index on disk. It is only a cache: whatever goes wrong, it is built again."""

import hashlib
import json
import os
import zlib
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import cast

from filelock import FileLock
from platformdirs import user_cache_path

from workbench.chinese.building import IndexData, build
from workbench.chinese.packages import DATA_FILES, package_data
from workbench.chinese.word_tables import WordTables

CACHE_VARIABLE = "MARC_WORKBENCH_CACHE"
VERSION = 4  # raise it whenever `build` would make something else of the same sources
_KEPT = 6  # indexes of other releases and other local dictionaries
_PATIENCE = 120  # seconds to wait for another process that is building
_CHECK_LENGTH = 8


def cache_folder() -> Path:
    return Path(os.environ.get(CACHE_VARIABLE) or user_cache_path("marc-workbench", appauthor=False))


def load_index(tables: WordTables) -> IndexData:
    path = cache_folder() / f"chinese-words-{VERSION}-{_fingerprint(tables)}.index"
    if index := _read(path):
        return index
    with ExitStack() as held:
        # The lock only saves work, so a read-only folder or a stuck process does not stop us.
        with suppress(OSError, NotImplementedError):
            path.parent.mkdir(parents=True, exist_ok=True)
            held.enter_context(FileLock(path.with_name("chinese-words.lock"), timeout=_PATIENCE))
        if index := _read(path):
            return index
        text = json.dumps(build(tables), ensure_ascii=False)
        with suppress(OSError):
            _write(path, text.encode("utf-8"))
    return cast(IndexData, json.loads(text))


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
    return cast(IndexData, json.loads(body))


def _write(path: Path, body: bytes) -> None:
    draft = path.with_suffix(f".{os.getpid()}.draft")
    try:
        draft.write_bytes(_check(body) + body)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
    for old in sorted(path.parent.glob("chinese-words-*"), key=os.path.getmtime)[:-_KEPT]:
        old.unlink()
