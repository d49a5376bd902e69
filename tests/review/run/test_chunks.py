import pickle

from tests.marc.samples import iso
from workbench import marc
from workbench.progress import no_progress
from workbench.review.run.chunks import read_frames


def test_the_first_chunk_is_small_and_the_chunks_hold_every_record_once(tmp_path):
    path = tmp_path / "in.mrc"
    path.write_bytes(b"".join(iso(b"500  |a" + b"x" * 4000, number=b"%d" % n) for n in range(500)))
    chunks = list(read_frames([path], "", no_progress))
    assert len(chunks[0].frames) * 10 < len(chunks[1].frames)
    arrived = [frame for chunk in pickle.loads(pickle.dumps(chunks)) for frame in chunk.frames]
    assert [frame._asdict() for frame in arrived] == [frame._asdict() for frame in marc.read_frames(path)]


def test_chunks_get_smaller_only_towards_the_end_of_the_last_file(tmp_path):
    paths = [tmp_path / "first.mrc", tmp_path / "last.mrc"]
    for path in paths:
        path.write_bytes(iso(b"500  |a" + b"x" * 4000) * 1000)
    chunks = list(read_frames(paths, "", no_progress))
    first, last = ([len(chunk.frames) for chunk in chunks if chunk.file == str(path)] for path in paths)
    assert (sum(first), sum(last)) == (1000, 1000)
    assert set(first[1:-1]) == {last[1]}
    assert last[1:] == sorted(last[1:], reverse=True)
    assert last[-2] * 5 < last[1]
