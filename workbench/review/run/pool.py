"""Spreads a batch over processes, keeping its order and holding only a few chunks at a time."""

import atexit
import gc
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import contextmanager
from enum import Enum, auto
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from workbench.errors import WorkbenchError
from workbench.log import LogSetup, log, log_setup, start_log
from workbench.progress import size_of

if TYPE_CHECKING:
    from concurrent.futures import Future

Chunk = TypeVar("Chunk")
Result = TypeVar("Result")

# Starting processes costs about as much as examining this many bytes of records.
WORTH_A_POOL = 2_000_000
MOST_PROCESSES = 8
_CHUNKS_AHEAD = 3
_CHUNKS_WHILE_STARTING = 4  # that the caller gets through before a new worker has done its first
_CHUNKS_A_WORKER = 2  # one in hand and one waiting, and it is kept busy
_SWITCH_INTERVAL = 0.0005  # the pool's threads take the interpreter's lock for every 64 KB of a result

_work: Callable[[Any], Any] | None = None  # in a worker process


class Share(Enum):
    """What the calling process does of the work."""

    NONE = auto()
    FIRST_CHUNK = auto()  # a person reviews it while the workers start, and they give way to the window
    EQUAL = auto()  # it is one of the processes, which saves starting one and sending it records


def processes_for(files: Iterable[Path], asked: int | None) -> int:
    """How many processes a batch gets. 0 does the work in this one."""
    if size_of(files) < WORTH_A_POOL:
        return 0
    count = asked or min(os.cpu_count() or 1, MOST_PROCESSES)
    # Windows allows a pool no more.
    return min(count, 61) if count > 1 else 0


def in_order(
    work: Callable[[Chunk], Result], chunks: Iterable[Chunk], processes: int, share: Share = Share.NONE
) -> Generator[Result, None, None]:
    """`work` is pickled once to each worker process."""
    if not processes:
        yield from map(work, chunks)
        return
    import multiprocessing
    import pickle
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor

    pickled, chunks = pickle.dumps(work), iter(chunks)
    if share is Share.FIRST_CHUNK:
        yield from map(work, islice(chunks, 1))
    workers = processes - (share is Share.EQUAL)
    try:
        pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _start, (pickled, share, log_setup()))
    except (OSError, NotImplementedError):  # some containers have no shared memory
        log.warning("No worker process could be started", exc_info=True)
        yield from map(work, chunks)
        return
    log.debug("Working in %d processes", processes)
    running: deque[Future[Result]] = deque()
    most = processes * _CHUNKS_AHEAD + (_CHUNKS_WHILE_STARTING if share is Share.EQUAL else 0)
    try:
        for chunk in chunks:
            if share is Share.EQUAL and sum(not one.done() for one in running) >= workers * _CHUNKS_A_WORKER:
                running.append(_done(work(chunk)))
            else:
                with _interrupt_held():
                    running.append(pool.submit(_run, chunk))
            while running and (running[0].done() or len(running) >= most):
                yield running.popleft().result()
        while running:
            yield running.popleft().result()
    except BrokenProcessPool as error:
        raise WorkbenchError(
            "A worker process was stopped, perhaps for lack of memory. Try fewer processes."
        ) from error
    finally:
        pool.shutdown(cancel_futures=True)


def _done(result: Result) -> "Future[Result]":
    from concurrent.futures import Future

    future: Future[Result] = Future()
    future.set_result(result)
    return future


def tune_for_batches() -> None:
    """For a process that does nothing else."""
    sys.setswitchinterval(_SWITCH_INTERVAL)
    gc.set_threshold(1_000_000)  # records hold no cycles, and the collector would keep walking the caches
    atexit.register(gc.freeze)  # or leaving would take a second, to free the caches one by one


@contextmanager
def _interrupt_held() -> Iterator[None]:
    """A process started meanwhile inherits this. Ctrl+C would otherwise end it with a traceback while it loads."""
    if sys.platform == "win32":
        yield
    else:
        before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        try:
            yield
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start(pickled: bytes, share: Share, setup: LogSetup | None) -> None:
    import pickle

    global _work
    if setup:
        start_log(setup)
    _work = pickle.loads(pickled)
    if share is Share.FIRST_CHUNK and sys.platform != "win32":  # Windows favours the front window by itself
        os.nice(10)
    tune_for_batches()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl+C
    threading.Thread(target=_leave_with_parent, daemon=True).start()


def _leave_with_parent() -> None:
    import multiprocessing

    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _run(chunk: Any) -> Any:
    assert _work is not None
    try:
        return _work(chunk)
    except Exception:
        log.exception("A worker process failed")  # the parent gets its traceback only as text
        raise
