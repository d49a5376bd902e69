import os

import pytest

from workbench.errors import WorkbenchError
from workbench.review.run.pool import Share, in_order


def signed(chunk):
    return chunk, os.getpid()


def end_a_worker(parent):
    if os.getpid() != parent:
        os._exit(1)


@pytest.mark.parametrize("share", Share)
def test_results_keep_the_order_of_their_chunks(share):
    assert [chunk for chunk, _ in in_order(signed, range(40), 2, share)] == list(range(40))


def test_the_caller_does_only_its_share():
    def own(share):
        return [chunk for chunk, process in in_order(signed, range(12), 2, share) if process == os.getpid()]

    assert (own(Share.NONE), own(Share.FIRST_CHUNK)) == ([], [0])


def test_a_caller_with_an_equal_share_counts_as_one_of_the_processes():
    processes = {process for _, process in in_order(signed, range(40), 2, Share.EQUAL)}
    assert len(processes) == 2
    assert os.getpid() in processes


@pytest.mark.parametrize("share", Share)
def test_only_a_few_chunks_are_read_ahead(share):
    chunks = iter(range(1000))
    results = in_order(signed, chunks, 2, share)
    assert [next(results)[0], next(results)[0]] == [0, 1]
    results.close()
    assert next(chunks) < 15


@pytest.mark.parametrize("share", Share)
def test_a_worker_that_is_stopped_ends_the_batch_with_advice(share):
    with pytest.raises(WorkbenchError, match="Try fewer processes"):
        list(in_order(end_a_worker, [os.getpid()] * 12, 2, share))
