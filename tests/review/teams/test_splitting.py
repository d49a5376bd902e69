from contextlib import closing

import pytest

from tests import samples
from tests.review.helpers import decide, export, open_item
from tests.support import make_record
from workbench.cli import main
from workbench.review.project.inputs import options_of
from workbench.review.project.records import record_ids
from workbench.review.project.store import Project
from workbench.review.teams.splitting import split


def asking(number, *editions):
    notes = [f'500 ## $a Text collated with the "Ssu pu tsʻung kʻan" edition of {year}.' for year in editions]
    return make_record(f"001 {number}", "245 10 $a Sung tzʻu hsüan.", *notes)


def exports(paths):
    found = []
    for path in paths:
        with closing(Project.open(path)) as part:
            found.append(export(part))
    return found


def shares(project, parts):
    written = split(project, record_ids(project), parts, project.path.parent / "parts")
    return sorted([record[0][4:] for record in part] for part in exports(part.path for part in written))


def test_the_parts_hold_each_record_once_as_it_stands(project, tmp_path, capsys):
    decide(project, 7, open_item(project, 7), "Typed.")
    expected, options = export(project), options_of(project, None)
    project.close()
    before = project.path.read_bytes()
    assert main(["project", "split", str(project.path), "--parts", "3", "-o", str(tmp_path / "new/parts")]) == 0
    paths = sorted((tmp_path / "new/parts").iterdir())
    assert [path.name for path in paths] == [f"in0-part-{n}-of-3.marcproj" for n in (1, 2, 3)]
    assert sorted(record for part in exports(paths) for record in part) == sorted(expected)
    assert "in0-part-1-of-3.marcproj: records 3, open items 3" in capsys.readouterr().out
    assert project.path.read_bytes() == before
    with closing(Project.open(paths[0])) as part:
        assert options_of(part, None) == options


def test_alike_items_are_one_question_and_questions_are_shared_evenly(project_of):
    project = project_of(*(asking(f"{name}{n}", name) for n, name in enumerate("abacadabaa")))
    assert [sorted({number[0] for number in share}) for share in shares(project, 2)] == [["a", "d"], ["b", "c"]]


def test_a_chain_of_records_does_not_put_all_the_work_in_one_part(project_of):
    project = project_of(*(asking(f"{n:02}", n, n + 1) for n in range(12)))
    assert sorted(map(len, shares(project, 2))) in ([6, 6], [5, 7])


def test_no_part_is_empty(project_of):
    assert sorted(map(len, shares(project_of(*(asking(n, 1) for n in range(4))), 3))) == [1, 1, 2]


def test_only_records_with_open_items_on_request(project, tmp_path):
    project.close()
    main(["project", "split", str(project.path), "--parts", "2", "-o", str(tmp_path / "parts"), "--open-only"])
    found = [[record[0][4:] for record in part] for part in exports(sorted((tmp_path / "parts").iterdir()))]
    assert found == [["m0", "m1", "m2"], ["other"]]


@pytest.mark.parametrize(("parts", "complaint"), [(2, "may hold someone's work"), (9, "too few records")])
def test_a_split_that_cannot_be_made_writes_nothing(project, tmp_path, capsys, parts, complaint):
    project.close()
    (folder := tmp_path / "parts").mkdir()
    (folder / "in0-part-2-of-2.marcproj").write_bytes(b"a week's work")
    assert main(["project", "split", str(project.path), "--parts", str(parts), "-o", str(folder)]) == 2
    assert complaint in capsys.readouterr().err
    assert [path.read_bytes() for path in folder.iterdir()] == [b"a week's work"]


def test_a_cancelled_split_leaves_no_part(project_of, tmp_path):
    project = project_of(samples.pure(), samples.english())
    with pytest.raises(ZeroDivisionError):
        split(project, [1, 2], 2, tmp_path / "parts", lambda done, total: 1 / (total - done))
    assert list((tmp_path / "parts").iterdir()) == []
