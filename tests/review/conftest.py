import pytest

from tests import samples
from tests.shared_tables import shared_tables  # noqa: F401
from tests.support import write_records
from workbench.options import Options
from workbench.review.project import debouncer
from workbench.review.project.loading import load, new_project


@pytest.fixture(autouse=True)
def no_pause(monkeypatch):
    """On a busy machine, a log that a test looks at would be folded in first."""
    monkeypatch.setattr(debouncer, "PAUSE_SECONDS", 600)
    monkeypatch.setattr(debouncer, "MAX_WAIT_SECONDS", 600)


@pytest.fixture
def project_of(tmp_path):
    made = []

    def make(*records):
        source = write_records(tmp_path / f"in{len(made)}.mrc", *records)
        made.append(new_project(source.with_suffix(".marcproj"), [source], Options()))
        load(made[-1], None)
        return made[-1]

    yield make
    for project in made:
        project.close()


@pytest.fixture
def project(project_of):
    """Records 2, 4 and 6 have the same open item, and 7 another."""
    other = samples.mixed("other", 'Reprinted from the "Ssu kʻu chʻüan shu".')
    mixed = [samples.mixed(f"m{n}") for n in range(3)]
    return project_of(
        samples.pure(), mixed[0], samples.english(), mixed[1], samples.sonata(), mixed[2], other, samples.DAMAGED
    )
