"""A merge brings the decisions in parts, or in other copies, back into a project, as one step of its history."""

import json
import os
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any, NamedTuple

from workbench.progress import Progress, no_progress
from workbench.review.entry import Changes
from workbench.review.matching import lapsed_among
from workbench.review.project.earlier_records import earlier_ids
from workbench.review.project.history import History, Rules, Target
from workbench.review.project.record_rows import read_state, state_from, stored_records
from workbench.review.project.records import entry_of, has_record
from workbench.review.project.schema import ProjectError
from workbench.review.project.serialization import decision_from_json
from workbench.review.project.store import Project
from workbench.review.teams.record_merge import MergeCount, RecordMerge
from workbench.review.teams.sides import PastChange, Side
from workbench.review.teams.spot_checks import checked_in, record_checked

# This selects the decisions that steps have replaced. An undone merge is left out, so that it can be made again.
_REPLACED = """
SELECT swaps.record, steps.identity, is_merge, body FROM swaps JOIN steps ON steps.id = step
WHERE NOT (is_merge AND undone) AND instr(swaps.key, ':')  -- the key of replaced proposals has no colon
    AND +swaps.record IN (SELECT value FROM json_each(?)) ORDER BY step"""


class MergeResult(NamedTuple):
    counts: Counter[MergeCount]
    notices: list[str]  # on the parts
    is_changed: bool = False

    @property
    def summary(self) -> list[tuple[str, int]]:
        return [
            (str(kind), self.counts[kind]) for kind in MergeCount if self.counts[kind] or kind is MergeCount.DECISIONS
        ]


def merge(project: Project, paths: Sequence[Path], rules: Rules, progress: Progress = no_progress) -> MergeResult:
    """Merge the parts as one step of the history, or as none if they have nothing new. The parts are only read."""
    distinct = {os.path.realpath(path): path for path in paths}
    distinct.pop(os.path.realpath(project.path), None)  # *.marcproj takes it in too
    if not distinct:
        raise ProjectError(f"{project.path} cannot be merged into itself. Name its parts.")
    result, ours = MergeResult(Counter(), []), dict[int, Side]()
    checked: set[tuple[int, str]] = set()
    for number, path in enumerate(distinct.values()):
        with closing(Project.open(path, writable=False)) as part:
            result.notices.extend(part.notices)
            ids = dict(_matching_ids(project, part))
            for in_part in [in_part for in_part, record in ids.items() if not has_record(project, record)]:
                del ids[in_part]
                if (entry := entry_of(part, in_part)).decisions or entry.aside:
                    outlook = (
                        "it is gone from the catalog, so its decisions were not merged. They are still in the part."
                    )
                    result.notices.append(f"{path.name}: {entry.location}: {outlook}")
            checked |= checked_in(part, ids)
            ours.update(_read_sides(project, [record for record in ids.values() if record not in ours], is_part=False))
            for done, (in_part, theirs) in enumerate(_read_sides(part, list(ids), is_part=True)):
                record, their_data = ids[in_part], entry_of(part, in_part).data
                RecordMerge(ours[record], theirs, entry_of(project, record), rules, result.counts).run(their_data)
                progress(number * len(ids) + done, len(distinct) * len(ids))
    changes: dict[int, Changes] = {record: changed for record, side in ours.items() if (changed := side.changes())}
    if changes:
        lapsed = _lapsed_in(project, changes)
        label = f"merge {len(distinct):,} part{'s' * (len(distinct) > 1)}"
        History(project, "", rules).save_merge(changes, label, Target(min(changes), ""), progress)
        result.counts[MergeCount.OUTDATED] = len(_lapsed_in(project, changes) - lapsed)
    record_checked(project, checked)
    return result._replace(is_changed=bool(changes))


def _matching_ids(project: Project, part: Project) -> Iterator[tuple[int, int]]:
    """Yield the part's id and the project's id for each record that was ever decided on in the part."""
    rows = part.query(
        "SELECT id, file, position, hash FROM records"
        " WHERE id = 1 OR id IN (SELECT record FROM decisions UNION SELECT record FROM swaps) ORDER BY id"
    )
    for theirs, *identity in rows:
        # The file decides only between identical records.
        sql = "SELECT id FROM records WHERE position = ?2 AND hash = ?3 ORDER BY file != ?1, id"
        with project.read_access() as db:
            # The project may have been refreshed since the part was split off.
            matches = [record for (record,) in db.execute(sql, identity)] or earlier_ids(db, *identity[1:])
        if not matches:
            raise ProjectError(
                f"{part.path} is no part of {project.path}, which does not hold {entry_of(part, theirs).location}. "
                "Nothing was merged."
            )
        yield theirs, matches[0]


def _read_sides(project: Project, records: Sequence[int], is_part: bool) -> Iterator[tuple[int, Side]]:
    """Yield each record's id, with what the project holds on it and what its history has replaced there."""
    swaps = defaultdict[int, list[Any]](list)
    for record, *swap in project.query(_REPLACED, [json.dumps(records)]):
        swaps[record].append(swap)
    for record in records:
        with project.read_access() as db:
            (stored,) = stored_records(db, [record])
            # A part's decisions are taken as they were made, not as they fit rules that were run again there.
            decisions = (
                map(decision_from_json, stored.decisions.values()) if is_part else state_from(stored).decisions.values()
            )
            past = [
                PastChange(step, is_merge, body and decision_from_json(body))
                for step, is_merge, body in swaps.pop(record, ())
            ]
            side = Side(decisions, past)
        yield record, side


def _lapsed_in(project: Project, records: Iterable[int]) -> set[tuple[int, str]]:
    with project.read_access() as db:
        states = ((record, read_state(db, record)) for record in records)
        return {
            (record, signed.identity)
            for record, state in states
            for signed in lapsed_among(state.proposals, state.decisions.values())
        }
