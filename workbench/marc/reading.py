"""From a frame to the stored form of its record, whatever its format."""

import codecs
from collections.abc import Iterator
from pathlib import Path

from workbench.marc.formats.syntaxes import SYNTAXES
from workbench.marc.framing import frames
from workbench.marc.mending.text import may_need_mending, mended
from workbench.marc.values import Damaged, Frame, Readable, Unreadable

_MAX_WARNINGS = 20


def check(frame: Frame) -> Readable | Unreadable:
    """Validates a frame, judges its encoding, and recovers what leaves no doubt."""
    syntax = SYNTAXES[frame.syntax]
    if frame.refusal:
        return _unreadable(frame, frame.refusal)
    try:
        data, warnings = syntax.read(frame.data, frame.charset)
    except Damaged as damage:
        return _unreadable(frame, str(damage))
    if may_need_mending(data):
        data = mended(data, warnings, keep_source=frame.syntax == "iso")
    if frame.warning:
        warnings.insert(0, frame.warning)
    return Readable(frame.position, data, _told(frame, _briefly(warnings)) if warnings or frame.notice else ())


def read(path: Path, encoding: str = "") -> Iterator[Readable | Unreadable]:
    return map(check, frames(path, encoding))


def own_bytes(frame: Frame) -> bytes:
    """As they stand in the file, for the rejects. A frame holds UTF-16 as UTF-8."""
    if frame.charset.startswith("utf-16"):
        return _whole_characters(frame.data).encode(frame.charset, "surrogatepass")
    return frame.data


def _unreadable(frame: Frame, cause: str) -> Unreadable:
    number = SYNTAXES[frame.syntax].control_number.search(frame.data)
    return Unreadable(
        frame.position,
        own_bytes(frame),
        ". ".join(_told(frame, (cause,))),
        number[1].decode().strip() if number else "",
    )


def _told(frame: Frame, messages: tuple[str, ...]) -> tuple[str, ...]:
    located = [f"{message} ({frame.origin})" if frame.origin else message for message in messages]
    return (*located, frame.notice) if frame.notice else tuple(located)


def _whole_characters(data: bytes) -> str:
    """The sample of a record that is over the limit may end in the middle of one."""
    return codecs.getincrementaldecoder("utf-8")("surrogatepass").decode(data)


def _briefly(warnings: list[str]) -> tuple[str, ...]:
    distinct = tuple(dict.fromkeys(warnings))
    more = len(distinct) - _MAX_WARNINGS
    return (*distinct[:_MAX_WARNINGS], f"there are {more} more warnings on this record") if more > 1 else distinct
