"""A project stores proposals, decisions and options as plain JSON, so that opening one runs no code."""

import json
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from functools import lru_cache
from pathlib import Path
from typing import Any

from workbench.options import FILE_OPTIONS, Options
from workbench.proposal import Action, Choice, Decision, Evidence, EvidenceKind, Job, Level, Outcome, Proposal
from workbench.review.entry import Origin, SignedDecision, Standing

# Values are stored by position, so a new member of Proposal, Outcome or SignedDecision goes last and has a default.
dumps = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode


class CorruptDataError(Exception):
    """This exception says that a stored value is not as it was saved."""


@contextmanager
def decoding() -> Iterator[None]:
    try:
        yield
    except (ValueError, TypeError, LookupError, RecursionError) as error:
        raise CorruptDataError("a stored value cannot be read") from error


def loads(body: str) -> Any:
    with decoding():
        return json.loads(body)


def checksum(*values: object) -> int:
    """Return a checksum of stored text and numbers. It detects accidental edits, and is no signature."""
    return zlib.crc32("\0".join(map(str, values)).encode("utf-8", "surrogatepass"))


def outcomes_to_json(outcomes: tuple[Outcome, ...]) -> str | None:
    """Return a record's outcomes as they are stored. A record that has none has no row for them."""
    return dumps(outcomes) if outcomes else None


@lru_cache(maxsize=2)  # a change to a record reads its outcomes several times in a row
def outcomes_from_json(body: str | None) -> tuple[Outcome, ...]:
    if body is None:
        return ()
    with decoding():
        return tuple(
            Outcome(Job(job), selected, why, tuple(map(proposal_from, proposals)))
            for job, selected, why, proposals in json.loads(body)
        )


def decision_from_json(body: str) -> SignedDecision:
    with decoding():
        proposal, (choice, text), who, at, identity, standing, overruled_by, *origin = json.loads(body)
        decision = Decision(Choice(choice), text)
        signed = (who, at, identity, Standing(standing), overruled_by)
        return SignedDecision(proposal_from(proposal), decision, *signed, *map(Origin, origin))


def options_to_json(options: Options) -> dict[str, object]:
    stored = asdict(options) | {
        name: [str(path.absolute()) for path in getattr(options, name)] for name in FILE_OPTIONS
    }
    del stored["home"]  # each user has their own data folder
    return stored


def options_from_json(stored: Any, home: Path | None) -> Options:
    if stored is None:
        return Options(home=home)
    with decoding():
        return Options(**stored, home=home)


def proposal_from(stored: list[Any]) -> Proposal:
    job, rule, level, reason, action, *rest = stored
    proposal = Proposal(Job(job), rule, Level(level), reason, Action(action), *_with_tuples(rest))
    if not proposal.evidence:
        return proposal
    evidence = (Evidence(EvidenceKind(kind), *_with_tuples(rest)) for kind, *rest in proposal.evidence)
    return proposal._replace(evidence=tuple(evidence))


def _with_tuples(members: list[Any]) -> list[Any]:
    return [tuple(value) if type(value) is list else value for value in members]
