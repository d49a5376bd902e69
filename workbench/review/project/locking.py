"""A lock file keeps a project to one window or run at a time."""

import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout

from workbench.review.project.connections import side_file
from workbench.review.project.schema import ProjectError

_NO_LOCKS = (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP)


@contextmanager
def acquire_lock(path: Path, needed: bool = True) -> Iterator[BaseFileLock]:
    """Take a project's lock, and keep it after the block unless that fails. The system frees it after a kill.

    If the lock is not `needed`, the block runs without it in a folder that allows none.
    """
    if not os.path.isdir(path.absolute().parent):
        raise ProjectError(f"{path} cannot be saved: its folder does not exist.")
    # A "soft" lock is only a file that exists. It would outlast a kill, and SQLite's own locks would still be missing.
    lock = FileLock(side_file(path, ".lock"), timeout=0, thread_local=False, fallback_to_soft=False)
    try:
        lock.acquire()
    except Timeout as error:
        raise ProjectError(f"{path} is open in another window or on another computer. Close it there first.") from error
    except OSError as error:
        if needed and error.errno in _NO_LOCKS:
            raise ProjectError(
                f"{path} is on a drive that cannot lock files, where two people could spoil each other's work. "
                "Keep the project on your own disk while you work on it."
            ) from error
        if needed:
            raise ProjectError(
                f"{path} cannot be used in that folder ({error.strerror}). Use one you can write to."
            ) from error
    try:
        yield lock
    except BaseException:
        unlock(lock)
        raise


def unlock(lock: BaseFileLock) -> None:
    # The file is removed before the release, or it might be the next holder's. On Windows filelock removes it instead.
    if lock.is_locked:
        with suppress(OSError):
            os.unlink(lock.lock_file)
        lock.release()
