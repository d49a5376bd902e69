"""Options are the choices that govern a run. They travel to worker processes, so they hold only plain values."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field, fields, replace
from datetime import date, datetime
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple, TypeVar

from workbench.proposal import Job

ALL_JOBS: tuple[Job, ...] = tuple(job for job in Job if job is not Job.MANUAL)
FILE_OPTIONS = ("authorities", "reference")  # the members of `Options` that list files

Value = TypeVar("Value", bound=bool | str)


class Marks(StrEnum):
    """These values say whether a file's Wade-Giles kept its umlauts and aspiration marks."""

    AUTO = "auto"
    KEPT = "kept"
    LOST = "lost"
    MIXED = "mixed"  # some records kept them and others did not, as in a catalog from several sources


class MarksSurvey(NamedTuple):
    """This is what the survey found of each mark. AUTO is too little to tell, so each record is judged separately."""

    aspiration: Marks = Marks.AUTO
    umlauts: Marks = Marks.AUTO


def _user_option(default: Value, help: str, label: str) -> Value:
    """Declare a member of `Options` that is also a flag of `convert` and a preference, and so is stored."""
    return field(default=default, metadata={"help": help, "label": label})


@dataclass(frozen=True)
class Options:
    """These are the options of a run. Scripts may pass them by position, so a new one goes last."""

    jobs: tuple[Job, ...] = ALL_JOBS
    strict: bool = _user_option(
        False,
        "the pinyin specification as written, without the evidence rules",
        "&Strict: the pinyin specification as written, without evidence from the record",
    )
    recheck: bool = _user_option(
        False,
        "also look for leftovers and old damage, in records marked c or n too",
        "Look for &leftovers and old damage, also in records marked c or n",
    )
    cjk_all: bool = _user_option(
        False,
        "run the CONSER checks on every CJK record, not only serials",
        "Check &every CJK record, not only serials",
    )
    authorities: tuple[Path, ...] = ()  # MARC authority files
    home: Path | None = None  # the user's data folder; None uses only what is shipped
    marks: Marks = _user_option(  # noqa: RUF009 (a field)
        Marks.AUTO,
        "whether the file's Wade-Giles kept its umlauts and aspiration marks (mixed: in part); default: auto",
        "&Wade-Giles marks (ü, ʻ)",
    )
    all_records: bool = _user_option(
        False,
        "look for Wade-Giles in every record, whatever its language",
        "Look for Wade-&Giles in every record, whatever its language",
    )
    romanize: bool = _user_option(
        False,
        "propose romanization for fields that are only in Chinese or Korean script",
        "Propose romanization for fields that are onl&y in Chinese or Korean script",
    )
    encoding: str = _user_option(
        "", "for files that do not say what they are: big5, gbk, shift_jis, euc-kr, marc8 and others", "Encod&ing"
    )
    survey: MarksSurvey | None = None  # for marks=auto, once the input has been surveyed
    uris: bool = _user_option(
        False,
        "add the $0 of an imported vocabulary to each derived 348, 385, 386 and 655",
        "Add the $&0 of imported vocabularies to derived music terms",
    )
    reference: tuple[Path, ...] = ()  # files of records that are in pinyin already
    provenance: bool = _user_option(
        False,
        "give each added field an 883, and remove or update those of earlier runs that the rules no longer give",
        "Mar&k added fields with an 883 (provenance): a later run removes what is no longer given",
    )
    marked_only: bool = _user_option(
        False,
        "leave records without a pinyin 987 unconverted, and only review those that have one",
        "Convert nothing new: only review records that have a 987",
    )

    def __post_init__(self) -> None:
        # Scripts pass lists and strings.
        object.__setattr__(self, "jobs", tuple(map(Job, [self.jobs] if isinstance(self.jobs, str) else self.jobs)))
        for name in FILE_OPTIONS:
            object.__setattr__(self, name, tuple(map(Path, getattr(self, name))))
        object.__setattr__(self, "home", self.home and Path(self.home))
        object.__setattr__(self, "marks", Marks(self.marks))
        object.__setattr__(self, "survey", self.survey and MarksSurvey(*map(Marks, self.survey)))

    @property
    def files(self) -> tuple[Path, ...]:
        """Return the authority files and the reference files."""
        return self.authorities + self.reference

    def with_files(self, change: Callable[[tuple[Path, ...]], Iterable[Path]]) -> "Options":
        """Return the options with the same change made to the authority files and to the reference files."""
        return replace(self, authorities=tuple(change(self.authorities)), reference=tuple(change(self.reference)))


class UserOption(NamedTuple):
    """This describes an option that users can set. Its default shows whether it is a switch, a choice or text."""

    name: str
    default: bool | str
    help: str  # on the command line
    label: str  # in the window

    @property
    def choices(self) -> list[str]:
        """Return the values to choose from, or none if the option is a switch or free text."""
        return list(map(str, type(self.default))) if isinstance(self.default, StrEnum) else []

    def allows(self, value: object) -> bool:
        return value in self.choices if self.choices else type(value) is type(self.default)


USER_OPTIONS = tuple(
    UserOption(member.name, member.default, **member.metadata)
    for member in fields(Options)
    if isinstance(member.default, bool | str)
)


@dataclass(frozen=True)
class Stamp:
    """A stamp says who converted and when. An export writes it in each 987, and on request in 005, 040 and 883."""

    agency: str  # empty omits $b
    date: str  # YYYYMMDD
    list_fields: bool = False  # $f also lists the fields under review: 245r 260r (note I)
    update_005_040: bool = False  # in changed records
    time: str = "000000"  # HHMMSS, for the 005
    provenance: bool = False  # each field that the rules add gets an 883


def stamp_for(
    agency: str, date: str | None, list_fields: bool = False, update_005_040: bool = False, provenance: bool = False
) -> Stamp:
    """Return a stamp for the date, or for now. A given date has no time of day, so that reruns give the same bytes."""
    day, time = (date, "000000") if date else datetime.now().strftime("%Y%m%d %H%M%S").split()
    return Stamp(agency, day, list_fields, update_005_040, time, provenance)


def today() -> str:
    return date.today().strftime("%Y%m%d")


def date_problem(text: str) -> str:
    """Return why the text cannot be the date in a 987, or an empty string if it can."""
    with suppress(ValueError, TypeError):
        if datetime.strptime(text, "%Y%m%d").strftime("%Y%m%d") == text:
            return ""
    return f"{text!r} is not a date written as YYYYMMDD"


def agency_problem(text: str) -> str:
    return "" if text.isprintable() else f"{text!r} is not a MARC organization code, such as DLC"
