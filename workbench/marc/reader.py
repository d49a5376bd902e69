"""The reader turns a frame into the stored form of its record, whatever the file's format."""

import codecs
from collections.abc import Iterator, Sequence
from pathlib import Path

from workbench.marc.formats.input_formats import INPUT_FORMATS
from workbench.marc.framing import read_frames
from workbench.marc.repair.records import may_need_repair, repair_record
from workbench.marc.values import Damaged, Frame, Readable, Unreadable

_MAX_WARNINGS = 20


def read(path: Path, encoding: str = "") -> Iterator[Readable | Unreadable]:
    return map(check_frame, read_frames(path, encoding))


def check_frame(frame: Frame, repairs: bool = True) -> Readable | Unreadable:
    """Validate a frame's record, detect its encoding and, with `repairs`, repair whatever can be without doubt."""
    if frame.refusal:
        return _unreadable(frame, frame.refusal)
    warnings = [frame.warning] if frame.warning else []
    try:
        data = INPUT_FORMATS[frame.input_format].read(frame.data, frame.charset, warnings)
    except Damaged as damage:
        return _unreadable(frame, str(damage))
    if repairs and may_need_repair(data):
        data = repair_record(data, warnings, keep_source=frame.input_format == "iso")
    has_messages = warnings or frame.notice
    return Readable(frame.position, data, _with_archive_context(frame, _shorten(warnings)) if has_messages else ())


def original_bytes(frame: Frame) -> bytes:
    """Return the record's bytes as they stand in the file, for the rejects. A frame holds UTF-16 as UTF-8."""
    if not frame.charset.startswith("utf-16"):
        return frame.data
    # The sample of an oversize record may end inside a character, which an incremental decoder leaves out.
    text = codecs.getincrementaldecoder("utf-8")("surrogatepass").decode(frame.data)
    return text.encode(frame.charset, "surrogatepass")


def _unreadable(frame: Frame, cause: str) -> Unreadable:
    match = INPUT_FORMATS[frame.input_format].control_number.search(frame.data)
    control_number = match[1].decode().strip() if match else ""
    message = ". ".join(_with_archive_context(frame, [cause]))
    return Unreadable(frame.position, original_bytes(frame), message, control_number)


def _with_archive_context(frame: Frame, messages: Sequence[str]) -> tuple[str, ...]:
    located = [f"{message} ({frame.origin})" if frame.origin else message for message in messages]
    return (*located, frame.notice) if frame.notice else tuple(located)


def _shorten(warnings: list[str]) -> list[str]:
    distinct = list(dict.fromkeys(warnings))
    more = len(distinct) - _MAX_WARNINGS
    return [*distinct[:_MAX_WARNINGS], f"there are {more} more warnings on this record"] if more > 1 else distinct
