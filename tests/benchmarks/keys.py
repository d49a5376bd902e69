"""Counts the keys with which a reviewer who knows the answers clears plain ASCII Wade-Giles, in the real window.

    PYTHONPATH=. python tests/benchmarks/keys.py ../shared/records

With PYTHONPATH naming a clone of an earlier release, it drives that release's window, with the keys that it has.
Every key is sent to the window and counted, those that move included. A chord, such as Shift+A, is one key. Spelling
alone is compared, as in worn.py. What is still wrong once nothing is open is searched for and repaired, and the
export is checked.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from collections import Counter
from copy import copy
from pathlib import Path

from pymarc import Field, MARCReader
from PySide6.QtCore import QEventLoop
from PySide6.QtGui import QKeySequence, QTextCursor
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from rapidfuzz.distance import Levenshtein

from tests.benchmarks.answers import spelling
from tests.benchmarks.worn import EITHER, romanized, worn
from workbench.folders import HOME_VARIABLE
from workbench.ui.application import start_window


class Oracle:
    """Someone at the window who knows the right text, and takes the shortest of the ways to it that are tried here."""

    def __init__(self, project, answers):
        self.answers, self.keys, self.stage = answers, Counter(), "deciding"
        self.window = start_window()
        self.window.showNormal()
        self.window.resize(1366, 768)
        self.page, self.editor = self.window.review, self.window.review.pane.editor
        self.window.workspace.open([project])
        while not (self.page.queue and self.window.is_current):
            QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
        self.has_syllables = hasattr(self.editor, "syllables")

    @property
    def position(self):
        return self.page.position if hasattr(self.page, "position") else self.page.place  # its earlier name

    def press(self, *keys, purpose=None):
        for key in keys:
            if not self.window.isActiveWindow():
                self.window.activateWindow()
                QTest.qWaitForWindowActive(self.window)
            combination = QKeySequence(key)[0]
            QTest.keyClick(QApplication.focusWidget(), combination.key(), combination.keyboardModifiers())
            self.count(purpose)

    def type(self, text, purpose):
        for letter in text:
            if letter.isascii():
                QTest.keyClicks(QApplication.focusWidget(), letter)
            else:
                self.editor.box.insertPlainText(letter)  # as Ctrl+U does for ü
            self.count(purpose)

    def count(self, purpose):
        self.keys[self.stage if self.stage == "repairing" or not purpose else purpose] += 1
        QApplication.processEvents()

    def right(self, proposal):
        return self.answers[self.position.record - 1][proposal.field, proposal.subfield]

    def is_right(self, proposal, text):
        return spelling(text) == spelling(self.right(proposal))

    def clear_queue(self):
        while self.page.item and self.page.item.is_open:
            position = self.position
            self.decide(self.page.item.proposal)
            assert self.position != position or not self.page.item.is_open, f"stuck at {position}"

    def decide(self, proposal):
        if not self.is_right(proposal, self.editor.box.text) and self.is_right(proposal, proposal.before):
            self.press("R")
        elif not self.put_right(proposal):
            self.save_typed()
        elif self.stage == "deciding" and self.is_rest_right(proposal):
            self.press("W")
        else:
            self.press("Shift+A" if self.are_alike_right(proposal) else "A")

    def put_right(self, proposal):
        """Get the right text into the box. Return False if it had to be typed."""
        texts = [self.editor.box.text, *(offer.value for offer in self.editor.offers)]
        if (index := next((n for n, text in enumerate(texts) if self.is_right(proposal, text)), None)) is not None:
            self.press(*[str(index)] * bool(index), purpose="picking an offer")
            return True
        # An offer that is nearer may be the better start.
        costs = [self.typing_cost(text, self.right(proposal)) + bool(n) for n, text in enumerate(texts)]
        if (keys := self.syllable_keys(proposal)) and len(keys) <= min(costs):
            self.press(*keys, purpose="choosing by syllable")
            return True
        nearest = costs.index(min(costs))
        self.press(*[str(nearest)] * bool(nearest), "E", purpose="typing")
        for end, deleted, typed in edits(self.editor.box.text, self.right(proposal)):
            moves = caret_keys(self.editor.box.document(), self.editor.box.textCursor().position(), end)
            self.press(*moves, *["Backspace"] * deleted, purpose="typing")
            self.type(typed, "typing")
        return False

    def typing_cost(self, text, right):
        document = self.editor.box.document().clone()
        document.setPlainText(text)
        cost, caret = 1, len(text)
        for end, deleted, typed in edits(text, right):
            cost += len(caret_keys(document, caret, end)) + deleted + len(typed)
            caret = end - deleted
        document.deleteLater()
        return cost

    def save_typed(self):
        self.press("Return")
        if self.editor.is_typing:
            self.press("Return")  # a warning is given once

    def syllable_keys(self, proposal):
        """Return the keys that reach the right text by syllable, tried out on a copy, or None if there are none."""
        if not (self.has_syllables and self.editor.syllables.has_readings):
            return None
        choice, keys = copy(self.editor.syllables), ["D"]
        wanted = {spot.order: spot.written for spot in choice.draft.with_text(self.right(proposal)).spots}
        choice.go_to_doubt(self.editor.pair and self.editor.pair.original, 1)
        for _ in wanted:
            wrong = (
                s for s in choice.draft.spots if s.syllable is not None and wanted.get(s.order) not in (None, s.written)
            )
            if choice.spot is None or (spot := next(wrong, None)) is None:
                break
            while choice.spot.order != spot.order:
                leap = copy(choice)
                leap.go_to_doubt(choice.spot.original, 1)
                if leap.spot and choice.spot.order < leap.spot.order <= spot.order:
                    choice = leap
                    keys.append("D")
                else:
                    keys.append("Right" if choice.spot.order < spot.order else "Left")
                    choice.step(1 if keys[-1] == "Right" else -1)
            if wanted[spot.order] not in (options := [option.text for option in choice.options][:9]):
                return None
            choice.pick(options.index(wanted[spot.order]))
            keys.append(str(options.index(wanted[spot.order]) + 1))
        return keys if self.is_right(proposal, choice.draft.text) else None

    def is_rest_right(self, proposal):
        """Return whether one key can accept the record: every other item that it would take is right."""
        actions = getattr(self.window, "decision_actions", None)
        others = actions.others_in_sight() if hasattr(actions, "others_in_sight") else []
        return others and all(self.is_right(item.proposal, item.proposal.after) for item in others)

    def are_alike_right(self, proposal):
        """Return whether the item has others alike, all in records with the same answer for them."""
        sql = """SELECT record FROM items WHERE state = 'open'
            AND alike = (SELECT alike FROM items WHERE record = ? AND key = ?)"""
        records = [row[0] for row in self.page.project.query(sql, [self.position.record, proposal.key])]
        right = spelling(self.right(proposal))
        return len(records) > 1 and all(right in map(spelling, self.answers[n - 1].values()) for n in records)

    def repair(self, record, place):
        """Find a record by its 001, go down to a subfield, and put it right."""
        self.stage = "repairing"
        if self.position is None or self.position.record != record:
            self.press("/")
            self.type(number_of(record), "repairing")
            self.press("Return")
            if self.position is None or self.position.record != record:
                self.press("Ctrl+Shift+F")
        for _ in range(200):
            proposal = self.editor.proposal
            if (at := (proposal.field, proposal.subfield) if proposal else (-1, -1)) == place:
                break
            self.press("Down" if at < place else "Up")
        if not self.is_right(proposal, self.editor.box.text) or self.page.item.decision:
            self.decide(proposal)


def edits(text, right):
    """Return, from right to left, where each wrong spelling ends, how many letters to delete, and what to type."""
    blocks = [block for block in Levenshtein.opcodes(text, right) if block.tag != "equal"]
    return [
        (block.src_end, block.src_end - block.src_start, right[block.dest_start : block.dest_end])
        for block in reversed(blocks)
        if spelling(text[block.src_start : block.src_end]) != spelling(right[block.dest_start : block.dest_end])
    ]


def caret_keys(document, start, end):
    """Return the fewest keys that take the caret from one offset to another."""
    moves = QTextCursor.MoveOperation
    keys = {"Left": moves.Left, "Right": moves.Right, "Ctrl+Left": moves.PreviousWord, "Ctrl+Right": moves.NextWord}
    routes, cursor = {start: []}, QTextCursor(document)
    for position in (reached := [start]):
        if position == end:
            return routes[end]
        for key, move in (keys | {"Ctrl+Home": moves.Start}).items():
            cursor.setPosition(position)
            cursor.movePosition(move)
            if cursor.position() not in routes:
                routes[cursor.position()] = [*routes[position], key]
                reached.append(cursor.position())
    raise AssertionError("the caret cannot get there")


def number_of(record):
    return f"#{record:03}"


def convert(source, project):
    """Make the project, or export it, and return the records."""
    output = source.with_name(f"export-{len(list(source.parent.iterdir()))}.mrc")
    arguments = ["convert", source, "-o", output, "--project", project, "--only", "pinyin"]
    subprocess.run([sys.executable, "-P", "-m", "workbench", *arguments], check=True, capture_output=True)
    return list(MARCReader(output.read_bytes()))


def wrong_places(sources, exported, answers):
    """Yield each record's number, with the place of each subfield that is exported wrong."""
    for number, (source, record, right) in enumerate(zip(sources, exported, answers, strict=True), 1):
        # The export has a 987, and may have lost a title that came to repeat another, so places may have shifted.
        texts = {(record.fields[index].tag, spelling(text)) for (index, _), text in romanized(record).items()}
        for place, text in right.items():
            tag = source.fields[place[0]].tag
            if (tag, spelling(text)) not in texts and len(record.get_fields(tag)) >= len(source.get_fields(tag)):
                yield number, place


def measure(cases, folder, by_likelihood):
    sources, answers = [], []
    for number, (record, stake) in enumerate(cases, 1):
        if "001" in record:
            record["001"].data = number_of(number)
        else:
            record.fields.insert(0, Field("001", data=number_of(number)))
            stake = {(index + 1, place): text for (index, place), text in stake.items()}
        sources.append(record)
        answers.append(romanized(record) | stake)
    source, project = folder / "worn.mrc", folder / "worn.marcproj"
    source.write_bytes(b"".join(record.as_marc() for record in sources))
    convert(source, project)
    oracle = Oracle(project, answers)
    questions = oracle.page.project.query("SELECT sum(open_items) FROM records")[0][0]
    if by_likelihood:
        oracle.press("Y")
    oracle.clear_queue()
    assert not oracle.page.project.query("SELECT sum(open_items) FROM records")[0][0]
    oracle.window.close()
    keys, wrong = oracle.keys, list(wrong_places(sources, convert(source, project), answers))
    oracle = Oracle(project, answers)
    for record, place in wrong:
        oracle.repair(record, place)
    oracle.window.close()
    keys, left = keys + oracle.keys, list(wrong_places(sources, convert(source, project), answers))
    total, records = keys.total(), len(sources)
    print(f"  {records} records, {questions:,} questions: {total:,} keys, {total / records:.2f} a record")
    print(f"  {', '.join(f'{purpose} {count:,}' for purpose, count in keys.most_common())}")
    print(
        f"  wrong once nothing was open: {len(wrong)}; wrong in the last export: {len(left)} {left or ''}", flush=True
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", choices=("reversed", "headings"))
    parser.add_argument("--records", type=int, help="take only so many of each set")
    parser.add_argument("--least-likely-first", action="store_true", help="press Y first; 7c701f6 has no such order")
    asked = parser.parse_args()
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    os.environ.setdefault("QT_LOGGING_RULES", "default.warning=false")
    for name in [asked.only] if asked.only else ["reversed", "headings"]:
        with tempfile.TemporaryDirectory() as folder:
            os.environ[HOME_VARIABLE] = folder
            print(name)
            measure(
                list(worn(asked.folder, name, EITHER, "", False))[: asked.records],
                Path(folder),
                asked.least_likely_first,
            )


if __name__ == "__main__":
    main()
