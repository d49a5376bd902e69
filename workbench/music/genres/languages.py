"""A notice when a heading names a language that the record does not code (6.2)."""

from collections.abc import Sequence

from pymarc import Record

from workbench.fieldline import to_line
from workbench.music.genres.subjects import Subject
from workbench.proposal import Action, Job, Level, Proposal


def language_notices(record: Record, subjects: Sequence[Subject]) -> list[Proposal]:
    # An instrumental setting has no words to code.
    return [
        Proposal(
            Job.MUSIC,
            "language not coded",
            Level.CHECK,
            f"The heading names {language.name} ({language.codes[0]}), which is in neither 008/35-37 nor the 041.",
            Action.NOTICE,
            field=heading.position,
            tag=heading.field.tag,
            before=to_line(heading.field),
        )
        for heading, language in ((subject.heading, subject.language) for subject in subjects)
        if language and "instrumental settings" not in heading.forms and _coded(record).isdisjoint(language.codes)
    ]


def _coded(record: Record) -> set[str]:
    runs = [(field.data or "")[35:38] for field in record.get_fields("008")]
    runs += [value.strip() for field in record.get_fields("041") for code, value in field.subfields if code.isalpha()]
    # Older records run their codes together: engfreger.
    return {run[start : start + 3].lower() for run in runs for start in range(0, len(run), 3)}
