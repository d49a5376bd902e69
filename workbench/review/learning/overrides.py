"""A reviewer's overrides are remembered across batches. They are offered, and never applied unasked."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from filelock import FileLock
from rapidfuzz import fuzz, process

from workbench.errors import WorkbenchError
from workbench.pinyin.copying import Conversion, Copier, with_closing_of, without_closing
from workbench.proposal import Action, Proposal
from workbench.review.project.indexing import search_form
from workbench.safe_writing import safe_output
from workbench.tables import Dictionaries

FORMAT_VERSION = 1
_HEADER = json.dumps({"format_version": FORMAT_VERSION}).encode() + b"\n"
_MIN_SIMILARITY = 85  # rapidfuzz's ratio, out of 100
_MAX_OFFERS = 3


class Override(NamedTuple):
    kind: str  # "text" for a subfield, or else the action and the tag: "add 382"
    before: str
    after: str


class RememberedOverrides:
    """This file has one JSON line for each override, so that remembering another is only a short append."""

    def __init__(self, home: Path) -> None:
        self.path = home / "overrides.jsonl"
        self._keys = self._read()

    def overrides(self) -> list[Override]:
        """Return the overrides, the latest first."""
        return list(reversed(self._keys))

    def remember(self, override: Override) -> bool:
        """Save an override, and return whether it was new."""
        if override in self._keys or not override.before or override.before == override.after:
            return False
        try:
            with self._lock(), self.path.open("ab") as file:
                # The line break comes first, so that a line cut short by a power cut spoils no other.
                file.write((b"\n" if file.tell() else _HEADER) + json.dumps(override).encode())
        except OSError as error:
            raise WorkbenchError(f"The override is saved in the project, but not in {self.path}: {error}") from error
        self._keys[override] = _key(override.before)
        return True

    def forget(self, overrides: list[Override]) -> None:
        unwanted = set(overrides)
        try:
            with self._lock(), safe_output(self.path) as file:
                # Read again, because another window may have added some.
                kept = {override: key for override, key in self._read().items() if override not in unwanted}
                file.write(_HEADER + b"\n".join(json.dumps(override).encode() for override in kept))
        except OSError as error:
            raise WorkbenchError(f"{self.path} cannot be changed: {error}") from error
        self._keys = kept

    def offers(self, proposal: Proposal, dictionaries: Dictionaries) -> list[str]:
        """Return the proposal's text as earlier overrides would have it, the closest first."""
        kind, before, _ = override_of(proposal, "")
        choices = {override: key for override, key in reversed(self._keys.items()) if override.kind == kind}
        texts = _fitted_to(proposal, choices, dictionaries.cached(Copier)) if kind == "text" else []
        # A reworded note or a derived field may suit a similar one. A similar name or title is another name or title.
        if kind != "text" or proposal.tag.startswith("5"):
            matches = process.extract(
                _key(before), choices, scorer=fuzz.ratio, score_cutoff=_MIN_SIMILARITY, limit=_MAX_OFFERS * 2
            )
            texts += [_whole(override, before) for _, _, override in matches]
        return [text for text in dict.fromkeys(texts) if text != proposal.after][:_MAX_OFFERS]

    def _lock(self) -> FileLock:
        return FileLock(self.path.with_suffix(".lock"), timeout=2)

    def _read(self) -> dict[Override, str]:
        try:
            header, *lines = self.path.read_bytes().splitlines() or [_HEADER]
            if json.loads(header)["format_version"] > FORMAT_VERSION:
                raise WorkbenchError(f"{self.path} was saved by a newer MARC Workbench.")
            overrides = [Override(*json.loads(line)) for line in lines if line.endswith(b'"]')]
            return {override: _key(override.before) for override in overrides}
        except FileNotFoundError:
            return {}
        except (OSError, ValueError, KeyError, TypeError) as error:
            raise WorkbenchError(f"{self.path} cannot be read ({error}).") from error


def override_of(proposal: Proposal, text: str) -> Override:
    is_text = proposal.action is Action.REPLACE_TEXT and proposal.subfield is not None
    return Override("text" if is_text else f"{proposal.action} {proposal.tag}", proposal.before, text)


def _key(text: str) -> str:
    return without_closing(search_form(text)).replace("-", " ")


def _whole(override: Override, before: str) -> str:
    return with_closing_of(Conversion(*override[1:]), before) if override.kind == "text" else override.after


def _fitted_to(proposal: Proposal, overrides: Mapping[Override, str], copier: Copier) -> list[str]:
    """Return what the overrides, each given with its key, make of a subfield.

    An override is offered whole for the same words. From any other text only the pinyin of the words that the
    two share is taken, since the rest of it, and a heading's inverted order, do not belong here.
    """
    wanted, offered = _key(proposal.before), Conversion(proposal.before, proposal.after)
    words, same = wanted.replace(",", ""), []
    copied: list[str] = []
    for (_, before, after), key in overrides.items():
        if key == wanted:
            same.append(with_closing_of(Conversion(before, after), proposal.before))
        elif len(copied) < _MAX_OFFERS and ((other := key.replace(",", "")) in words or words in other):
            for repetition in copier.repetitions(before, proposal.before)[:1]:
                text = copier.copy(Conversion(before, after), offered, repetition)
                if text and text != proposal.after:
                    copied.append(text)
    return same + copied
