import pickle

from tests.marc.samples import iso
from workbench import marc
from workbench.progress import no_progress
from workbench.review.run.chunks import read_frames


def test_chunks_for_several_processes_are_large_then_shrink_and_hold_every_record_once(tmp_path):
    path = tmp_path / "in.mrc"
    path.write_bytes(b"".join(iso(b"500  |a" + b"x" * 4000, number=b"%d" % n) for n in range(2500)))
    usual, shared = ([*read_frames([path], "", no_progress, shared_by=count)] for count in (0, 2))
    sizes = [len(chunk.frames) for chunk in shared]
    assert sizes == sorted(sizes, reverse=True)
    assert sizes[0] > max(len(chunk.frames) for chunk in usual) > sizes[-2]
    arrived = [frame for chunk in pickle.loads(pickle.dumps(shared)) for frame in chunk.frames]
    assert [frame._asdict() for frame in arrived] == [frame._asdict() for frame in marc.frames(path)]
