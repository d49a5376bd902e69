"""The pool spreads a batch's chunks over worker processes. It keeps their order and holds only a few at a time."""

import atexit
import gc
import multiprocessing
import os
import pickle
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from functools import lru_cache, partial
from importlib import import_module
from pathlib import Path
from typing import Any, Generic, TypeVar

from workbench.errors import WorkbenchError
from workbench.log import LogSetup, log, log_setup, start_log
from workbench.progress import total_size

Chunk = TypeVar("Chunk")
Result = TypeVar("Result")

# Starting processes costs about as much as examining this many bytes of records.
MIN_BYTES_FOR_POOL = 2_000_000
MAX_PROCESSES = 8
_CHUNKS_WITH_EACH_WORKER = 2  # so that it never waits for the next
_PENDING_CHUNKS_PER_PROCESS = 3
# A caller that shares the work keeps its results while an earlier chunk is with a worker, which may still be starting.
_CHUNKS_AHEAD_OF_WORKERS = 16

_STOPPED = "A worker process was stopped, perhaps for lack of memory. Try fewer processes."

_unpickle_work = lru_cache(maxsize=1)(pickle.loads)  # a worker keeps its work, and so the caches of that


def process_count(files: Iterable[Path], requested: int | None) -> int:
    """Return how many processes are to work on these files. Zero leaves the work to the calling process."""
    if total_size(files) < MIN_BYTES_FOR_POOL:
        return 0
    count = requested or min(os.cpu_count() or 1, MAX_PROCESSES)
    return min(count, 61) if count > 1 else 0  # Windows allows a pool no more than 61


def map_in_order(
    work: Callable[[Chunk], Result], chunks: Iterable[Chunk], processes: int, low_priority: bool = False
) -> Generator[Result, None, None]:
    """Yield `work(chunk)` for each chunk, from a pool that lasts as long as the results are read."""
    with closing(Pool(processes, low_priority=low_priority)) as pool:
        yield from pool.map_in_order(work, chunks)


@dataclass
class _Task(Generic[Chunk, Result]):
    chunk: Chunk
    future: Future[Result]


class Pool:
    """A pool works in so many processes. With `includes_caller`, one of them is the caller's, which no window wants."""

    def __init__(self, processes: int, *, low_priority: bool = False, includes_caller: bool = False) -> None:
        self._workers = max(processes - includes_caller, 0)
        self._includes_caller = includes_caller
        self._executor = _new_executor(self._workers, low_priority) if self._workers else None
        # Each of these threads hands the workers one chunk at a time, so the caller can take back any that still waits.
        self._couriers = ThreadPoolExecutor(max(self._workers, 1) * _CHUNKS_WITH_EACH_WORKER)

    def preload(self, module: str) -> None:
        """Start the workers now, so that they import the module of their work while the caller prepares that."""
        if self._executor:
            with suppress(BrokenProcessPool):  # `map_in_order` reports it, with advice
                for _ in range(self._workers):
                    _submit(self._executor, _import, module)

    def map_in_order(self, work: Callable[[Chunk], Result], chunks: Iterable[Chunk]) -> Generator[Result, None, None]:
        """Yield `work(chunk)` for each chunk. Each worker process has one copy of `work`, which keeps its caches."""
        if not self._executor:
            yield from map(work, chunks)
            return
        deliver = partial(_result_from_worker, self._executor, pickle.dumps(work))
        max_pending = self._workers * _PENDING_CHUNKS_PER_PROCESS + _CHUNKS_AHEAD_OF_WORKERS * self._includes_caller
        pending: deque[_Task[Chunk, Result]] = deque()
        try:
            for chunk in chunks:
                pending.append(_Task(chunk, self._couriers.submit(deliver, chunk)))
                while pending and (pending[0].future.done() or len(pending) >= max_pending):
                    yield self._next_result(pending, work)
            while pending:
                yield self._next_result(pending, work)
        except BrokenProcessPool as error:
            raise WorkbenchError(_STOPPED) from error

    def close(self) -> None:
        self._couriers.shutdown(cancel_futures=True)
        if self._executor:
            self._executor.shutdown(cancel_futures=True)

    def _next_result(self, pending: deque[_Task[Chunk, Result]], work: Callable[[Chunk], Result]) -> Result:
        """Return the first task's result. Rather than wait for it, a caller that shares the work does later tasks."""
        first = pending[0]
        for task in pending if self._includes_caller else ():
            if first.future.done():
                break
            if task.future.cancel():
                task.future = Future()
                task.future.set_result(work(task.chunk))
        return pending.popleft().future.result()


def tune_for_batches() -> None:
    """Set up the garbage collector for a process that does nothing but convert records."""
    gc.set_threshold(1_000_000)  # records hold no cycles, and the collector would keep walking the caches
    atexit.register(gc.freeze)  # otherwise exiting takes a second, to free the caches one by one
    sys.setswitchinterval(0.0001)  # a worker waits while a thread of the pool reads its result, piece by piece


def _new_executor(workers: int, low_priority: bool) -> ProcessPoolExecutor | None:
    try:
        context = multiprocessing.get_context("spawn")
        executor = ProcessPoolExecutor(workers, context, _start_worker, (low_priority, log_setup()))
    except (OSError, NotImplementedError):  # some containers have no shared memory
        log.warning("No worker process could be started", exc_info=True)
        return None
    log.debug("Working in %d processes", workers)
    return executor


def _submit(executor: ProcessPoolExecutor, function: Callable[..., Result], *arguments: object) -> Future[Result]:
    with _interrupts_blocked():
        return executor.submit(function, *arguments)


def _result_from_worker(executor: ProcessPoolExecutor, pickled_work: bytes, chunk: Any) -> Any:
    return _submit(executor, _run_in_worker, pickled_work, chunk).result()


@contextmanager
def _interrupts_blocked() -> Iterator[None]:
    """Block Ctrl+C. A worker that starts meanwhile inherits this, and so prints no traceback while it loads."""
    if sys.platform == "win32":
        yield
    else:
        before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        try:
            yield
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start_worker(low_priority: bool, setup: LogSetup | None) -> None:
    if setup:
        start_log(setup)
    if low_priority and sys.platform != "win32":  # Windows favours the front window by itself
        os.nice(10)
    tune_for_batches()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl+C
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _import(module: str) -> None:
    import_module(module)  # the module itself cannot be sent back


def _run_in_worker(pickled_work: bytes, chunk: Any) -> Any:
    try:
        return _unpickle_work(pickled_work)(chunk)
    except Exception:
        log.exception("A worker process failed")  # the parent gets its traceback only as text
        raise
