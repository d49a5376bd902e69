"""A stored record, with or without changes, as the bytes of an output format."""

from workbench.marc.layout import join_iso, split_fields
from workbench.marc.record import field_text
from workbench.marc.values import Encoded, Format, Revision


def encode(data: bytes, revision: Revision | None, to: Format) -> Encoded:
    if revision is None:
        return Encoded(data, ())
    source = split_fields(data)
    fields = [source[f] if isinstance(f, int) else (f.tag.encode(), field_text(f).encode()) for f in revision.fields]
    return Encoded(join_iso(revision.leader.encode(), fields), ())
