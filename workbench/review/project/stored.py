"""Proposals, decisions and options as a project stores them: plain JSON, so that opening one runs no code."""

import json
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Any

from workbench.options import Options
from workbench.proposal import Action, Choice, Decision, Job, Level, Outcome, Proposal
from workbench.review.entry import Signed

# Values are stored by position, so a new member of Proposal, Outcome or Signed goes last and has a default.
dumps = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode

_JOBS, _LEVELS, _ACTIONS = ({str(member): member for member in kind} for kind in (Job, Level, Action))
_MEMBERS_IN_FORMAT_1 = Proposal._fields.index("pairs")
_TUPLES = slice(Proposal._fields.index("alternatives"), _MEMBERS_IN_FORMAT_1)


class Garbled(Exception):
    """Stored text that is not what this module writes."""


@contextmanager
def _decoding() -> Iterator[None]:
    try:
        yield
    except (ValueError, TypeError, LookupError, RecursionError) as error:
        raise Garbled("a stored value cannot be read") from error


def loads(body: str) -> Any:
    with _decoding():
        return json.loads(body)


def checksum(*values: object) -> int:
    """Of stored text and numbers. It tells that a value was edited or overwritten; it is no signature."""
    return zlib.crc32("\0".join(map(str, values)).encode("utf-8", "surrogatepass"))


def outcomes_from(body: str | None) -> tuple[Outcome, ...]:
    if body is None:
        return ()
    with _decoding():
        return tuple(
            Outcome(Job(job), selected, why, tuple(map(_proposal, proposals)))
            for job, selected, why, proposals in json.loads(body)
        )


def signed_from(body: str) -> Signed:
    with _decoding():
        proposal, (choice, text), who, at = json.loads(body)
        return Signed(_proposal(proposal), Decision(Choice(choice), text), who, at)


def options_to(options: Options) -> dict[str, object]:
    stored = asdict(options) | {"authorities": [str(path.absolute()) for path in options.authorities]}
    del stored["home"]  # each user's own
    return stored


def options_from(stored: Any, home: Path | None) -> Options:
    if stored is None:
        return Options(home=home)
    with _decoding():
        return Options(**stored, home=home)


def _proposal(stored: list[Any]) -> Proposal:
    """It takes over the list. This is the commonest step of any pass over a project."""
    stored[0], stored[2], stored[4] = _JOBS[stored[0]], _LEVELS[stored[2]], _ACTIONS[stored[4]]
    stored[_TUPLES] = map(tuple, stored[_TUPLES])
    if len(stored) == _MEMBERS_IN_FORMAT_1:
        proposal = Proposal(*stored)
        return proposal._replace(from_format_1=proposal.job is not Job.MANUAL or proposal.is_correction)
    return Proposal(*stored)
