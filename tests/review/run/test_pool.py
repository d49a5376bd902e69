import os
from contextlib import closing
from operator import length_hint

import pytest

from workbench.errors import WorkbenchError
from workbench.review.run.pool import Pool, map_in_order


def with_process_id(chunk):
    return chunk, os.getpid()


def end_the_process(_):
    os._exit(1)


def niceness(_):
    return os.nice(0)


@pytest.mark.parametrize("processes", [0, 2])
def test_results_keep_the_order_of_their_chunks_and_the_caller_works_only_without_a_pool(processes):
    chunks, process_ids = zip(*map_in_order(with_process_id, range(40), processes), strict=True)
    assert list(chunks) == list(range(40))
    assert (os.getpid() in process_ids) == (processes == 0)


def test_a_caller_that_shares_the_work_keeps_the_order_and_reads_only_so_far_ahead():
    chunks = iter(range(100))
    with closing(Pool(2, includes_caller=True)) as pool:
        pool.preload(__name__)
        results = pool.map_in_order(with_process_id, chunks)
        first = next(results)
        assert length_hint(chunks) > 75
        numbers, process_ids = zip(first, *results, strict=True)
    assert list(numbers) == list(range(100))
    assert len(set(process_ids)) == 2
    assert os.getpid() in process_ids


def test_only_a_few_chunks_are_read_ahead():
    chunks = iter(range(1000))
    results = map_in_order(with_process_id, chunks, 2)
    assert [next(results)[0], next(results)[0]] == [0, 1]
    results.close()
    assert next(chunks) < 15


def test_a_worker_that_is_stopped_ends_the_batch_with_advice():
    with pytest.raises(WorkbenchError, match="Try fewer processes"):
        list(map_in_order(end_the_process, range(12), 2))


def test_a_worker_that_was_stopped_before_a_preload_gives_the_same_advice():
    with closing(Pool(1)) as pool:
        with pytest.raises(WorkbenchError):
            list(pool.map_in_order(end_the_process, [1]))
        pool.preload(__name__)
        with pytest.raises(WorkbenchError, match="Try fewer processes"):
            list(pool.map_in_order(with_process_id, [1]))


@pytest.mark.skipif(not hasattr(os, "nice"), reason="Windows favours the front window by itself")
def test_workers_give_way_to_the_window_on_request():
    assert list(map_in_order(niceness, [1], 1, low_priority=True)) == [min(os.nice(0) + 10, 19)]
