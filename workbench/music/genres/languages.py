"""A notice when a heading names a language that the record does not code (6.2)."""

from workbench.music.candidates import Candidate
from workbench.music.genres.subjects import Subjects
from workbench.proposal import Action, Job, Level, Proposal


def language_notices(record: Candidate, subjects: Subjects) -> list[Proposal]:
    # An instrumental setting has no words to code.
    return [
        Proposal(
            Job.MUSIC,
            "language not coded",
            Level.CHECK,
            f"The heading names {language.name} ({language.codes[0]}), which is in neither 008/35-37 nor the 041.",
            Action.NOTICE,
            field=position,
            tag=subject.heading.tag,
            before=record.line(position),
        )
        for position, subject in subjects.items()
        if (language := subject.language)
        and "instrumental settings" not in subject.heading.forms
        and _coded(record).isdisjoint(language.codes)
    ]


def _coded(record: Candidate) -> set[str]:
    runs = [(field.data or "")[35:38] for _, field in record.tagged("008")]
    runs += [value.strip() for _, field in record.tagged("041") for code, value in field.subfields if code.isalpha()]
    # Older records run their codes together: engfreger.
    return {run[start : start + 3].lower() for run in runs for start in range(0, len(run), 3)}
