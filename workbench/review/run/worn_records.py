"""Records that have lost marks which the survey found kept. It reads only the start of the input, and can miss them."""

from collections.abc import Sequence

from workbench.options import Marks, Options
from workbench.proposal import Outcome
from workbench.review.run.surveying import uses_survey

_FEWEST, _LEAST_SHARE = 2, 0.01  # any large catalog has a few slips


def unforeseen_notes(options: Options) -> list[str]:
    """The notes that the questions in such a record carry."""
    if not (uses_survey(options) and options.survey) or Marks.MIXED in options.survey:
        return []
    from workbench.pinyin.verdict import OF_LOST_MARKS

    return [str(note) for note, found in zip(OF_LOST_MARKS, options.survey, strict=True) if found is Marks.KEPT]


def is_worn(outcomes: Sequence[Outcome], notes: Sequence[str]) -> bool:
    """One that is not in Chinese may only have its authors' own spellings."""
    from workbench.pinyin.selection import IN_CHINESE

    chinese = (outcome for outcome in outcomes if outcome.why.startswith(IN_CHINESE))
    return any(note in notes for outcome in chinese for proposal in outcome.proposals for note in proposal.notes)


def are_many(worn: int, converted: int) -> bool:
    return worn >= max(_FEWEST, _LEAST_SHARE * converted)


def worn_warnings(worn: int, converted: int) -> list[str]:
    warning = (
        f"{worn:,} records have lost marks that the start of the input has kept. Others may have too, and been "
        "converted wrongly with no question. Run it again with the Wade-Giles marks set to mixed (--marks mixed)."
    )
    return [warning] if are_many(worn, converted) else []
