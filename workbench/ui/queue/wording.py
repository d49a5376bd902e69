"""These functions word what the review page says about the batch and its queue."""

from textwrap import shorten

from workbench.proposal import Item
from workbench.review.browse.filters import Filter, View
from workbench.review.browse.overview import Counts, Snapshot
from workbench.review.spreading import Spread
from workbench.review.status import Status
from workbench.ui.shortcuts import key_text
from workbench.ui.terms.wording import source_name
from workbench.ui.widgets.messages import format_count

_MAX_PLACES_NAMED = 3
_MAX_QUOTED = 40


def progress_text(counts: Counts) -> str:
    records, suggestions = format_count(counts.total, "record"), format_count(counts.suggestions, "suggestion")
    if questions := counts.open_items - counts.suggestions:
        with_questions = counts.records[Status.TO_REVIEW] - counts.only_suggested
        text = f"{format_count(questions, 'open item')} in {with_questions:,} of {records}"
        return f"{text}; {suggestions}" if counts.suggestions else text
    text = f"Nothing open in {records} but {suggestions}" if counts.suggestions else f"Nothing open in {records}"
    return f"{text}; {counts.to_check:,} worth a look" if counts.to_check else text


def queue_summary(snapshot: Snapshot, unchecked_samples: int) -> str:
    """Return the line above the queue: its length, and the filters that have no control of their own."""
    queue, queue_filter = snapshot.queue, snapshot.queue.filter
    length = format_count(queue.matching, "group" if queue.grouped else "record")
    if outside := len(queue.rows) - queue.matching:
        length += f", and {outside:,} outside the filters"
    source = f"from {source_name(queue_filter.source)}" if queue_filter.source else ""
    samples = f"{unchecked_samples:,} of the sample still to check" if unchecked_samples else ""
    parts = [length, queue_filter.reason, queue_filter.term, source, _hidden_note(snapshot), samples]
    return " · ".join(filter(None, parts))


def empty_queue_text(snapshot: Snapshot) -> str:
    queue_filter = snapshot.queue.filter
    if not snapshot.counts.total:
        return "Reading…"
    if queue_filter == Filter(View.TO_REVIEW):
        return f"Nothing is left to review.\n\n{key_text('export')} exports; {key_text('choose_view')} shows the rest."
    if queue_filter == Filter(View.SAMPLED):
        return f"No sample has been drawn.\n\n{key_text('show_spot_check')} starts a spot check."
    advice = _hidden_note(snapshot) or f"{key_text('clear_filters')} clears them"
    return f"No record matches the filters.\n\n{advice}."


def spread_text(spread: Spread) -> str:
    """Return the sentences that tell the reviewer what else a decision decided, and what it could not."""
    parts = {
        "It also decided {}.": [item for item in spread.decided if item.decision],
        "It also took back {}.": [item for item in spread.decided if not item.decision],
        "Decided otherwise, and left so: {}.": spread.contradicting,
    }
    return " ".join(sentence.format(_places(items)) for sentence, items in parts.items() if items)


def _places(items: list[Item]) -> str:
    if len(items) > _MAX_PLACES_NAMED:
        return format_count(len(items), "other subfield")
    texts = [shorten(item.result or item.proposal.before, _MAX_QUOTED, placeholder="…") for item in items]
    quoted = [f" “{text}”" if item.decision else "" for item, text in zip(items, texts, strict=True)]
    return ", ".join(item.proposal.where + text for item, text in zip(items, quoted, strict=True))


def _hidden_note(snapshot: Snapshot) -> str:
    records = format_count(snapshot.hidden, "record")
    return f"The filters hide {records} with this text: {key_text('search_all')} shows all" if snapshot.hidden else ""
