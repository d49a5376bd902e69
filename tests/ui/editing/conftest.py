import pytest

from tests.support import lines_of, write_records


@pytest.fixture
def opened(reviewer, tmp_path):
    """Opens records, and gives a function that exports them as field lines."""

    def open_records(*records):
        reviewer.open(write_records(tmp_path / "in.mrc", *records))
        names = iter(range(99))
        return lambda: lines_of(reviewer.export(tmp_path / f"out{next(names)}.mrc"))

    return open_records
