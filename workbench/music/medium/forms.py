"""Headings that begin with the name of a form (5.2.3), and those of Lists 12 and 13 (5.2.5)."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from workbench.music.medium.instruments import Kind
from workbench.music.medium.parser import Parser
from workbench.music.medium.statement import IMPLIED, PHRASE, MediumParts, MediumReading, Statement
from workbench.music.medium.tables import NUMBER_WORDS, FormKind, MusicalForm
from workbench.music.naco import naco

_END_OF_NAME = re.compile(r" ?\(|,| with |$", re.IGNORECASE)
# A language may have a qualifier of its own: Folk songs, Tonga (Zambezi).
_LANGUAGE = re.compile(r", ?(?!with ).*?(?= ?\([^()]*\bvoices?\b| with |$)", re.IGNORECASE)
_ACCOMPANIMENT = re.compile(r"[ ,)]*(?:with (.+))?", re.IGNORECASE)
_VOICES = re.compile(r"([^\W\d]+) voices\b", re.IGNORECASE)
# String quartets, Choruses and Orchestral music state a medium, where Symphonies and Lullabies only imply one.
_NAMES_PERFORMERS = re.compile(rf"(?:{'|'.join(NUMBER_WORDS)}|ensemble|choruse)s$|(?<!^chamber) music$|concrete$")
_NO_MEDIUM = frozenset({"music", "instrumental music", "vocal music", "musical form", "musical groups", "dance"})
_CONCERTOS_WITH_NO_SOLOIST = frozenset(
    {
        "band",
        "big band",
        "chamber orchestra",
        "dance orchestra",
        "instrumental ensemble",
        "orchestra",
        "rhythm band",
        "string orchestra",
    }
)
_SINGERS = (Kind.VOICE, Kind.VOCAL_ENSEMBLE)


class FormHeading(NamedTuple):
    """`Songs (High voice) with piano`, in its pieces."""

    name: str
    form: MusicalForm
    qualifier: str
    accompaniment: str


def split_form(term: str, forms: dict[str, MusicalForm]) -> FormHeading | None:
    """None unless the heading begins with a known form."""
    ends = [found.start() for found in _END_OF_NAME.finditer(term)]
    for end in reversed(ends):
        if form := forms.get(naco(term[:end])):
            rest = term[end:]
            if form.kind is not FormKind.INSTRUMENTAL and (language := _LANGUAGE.match(rest)):
                rest = rest[language.end() :]
            qualifier, rest = _qualifier(rest)
            closing = _ACCOMPANIMENT.fullmatch(rest)
            return FormHeading(term[:end], form, qualifier, closing[1] or "") if closing else None
    return None


def read_form(heading: FormHeading, subdivisions: Sequence[str], parser: Parser) -> MediumReading | None:
    """`subdivisions` are comparison forms."""
    name, form, qualifier, accompaniment = heading
    if naco(qualifier) in _NO_MEDIUM:
        return None
    if form.kind is FormKind.SCORE and not any(text.startswith(("score", "part")) for text in subdivisions):
        return None
    statement = _named(heading, parser) if qualifier else _implied(form)
    if statement and accompaniment:
        parts = parser.parts(accompaniment)
        statement = statement.accompanied(statement.accompaniment + parts) if parts else None
    if statement is None:
        return None
    if form.kind in (FormKind.OTHER, FormKind.STAGE) and qualifier and not any(p.recognized for p in statement.parts):
        return None
    if not qualifier and not accompaniment:
        if _NAMES_PERFORMERS.search(naco(name)):
            return MediumReading(statement, PHRASE, "The heading is a statement of medium (5.2.3).")
        return MediumReading(statement, IMPLIED, f"“{name}” implies this medium (5.2.3, 5.2.5).")
    reading = MediumReading(statement, "382 form and medium", f"The heading names the medium after “{name}” (5.2.3).")
    if form.kind is FormKind.CONCERTO:
        return _concerto(reading, qualifier, subdivisions, parser)
    if form.kind is FormKind.MONOLOGUE:
        return reading._replace(statement=_with_speaker(statement, form.alone)) if qualifier else reading
    return reading._replace(doubt=_miscount(name, statement))


def _qualifier(text: str) -> tuple[str, str]:
    """What stands in the opening parentheses, and what follows. A last parenthesis is sometimes missing."""
    text = text.lstrip()
    if not text.startswith("("):
        return "", text
    depth = 0
    for place, character in enumerate(text):
        depth += (character == "(") - (character == ")")
        if not depth:
            return text[1:place].strip(), text[place + 1 :]
    return text[1:].strip(), ""


def _implied(form: MusicalForm) -> Statement | None:
    parts = tuple(
        part._replace(one_if_accompanied=part.number is None and part.instrument.kind in _SINGERS)
        for part in form.alone
    )
    return Statement(parts, partial=form.partial) if parts else None


def _named(heading: FormHeading, parser: Parser) -> Statement | None:
    kind, qualifier = heading.form.kind, heading.qualifier
    if kind is FormKind.CHORAL:
        if naco(qualifier).split()[-1:] == ["voice"]:
            return parser.statement("singer")
        qualifier = _VOICES.sub(r"\1 chorus", qualifier)
        if qualifier[0].isdigit() and "part" in qualifier:
            qualifier = f"chorus, {qualifier}"
    if kind is FormKind.MONOLOGUE and naco(qualifier).startswith("vocal ensemble"):
        return None  # footnote 28
    statement = parser.statement(qualifier, sung=kind in (FormKind.SONG, FormKind.CHORAL))
    if statement and kind is FormKind.SONG:
        only = statement.featured[0]
        if only.instrument.kind is Kind.VOICE and (only.number or 0) > max(NUMBER_WORDS.values()):
            return None  # 5.2.3, sacred songs: voices are counted up to nine
        # A song's voice range says nothing of how many sing it.
        if len(statement.parts) == only.number == 1 and only.instrument.kind in _SINGERS:
            statement = Statement((only._replace(number=None, one_if_accompanied=True),))
        return statement._replace(partial=heading.form.partial)
    return statement


def _concerto(reading: MediumReading, qualifier: str, subdivisions: Sequence[str], parser: Parser) -> MediumReading:
    statement = reading.statement
    if "parts solo" in subdivisions:
        reason = "The solo part of a concerto is for the soloist alone (5.2.3)."
        return reading._replace(statement=statement._replace(accompaniment=()), reason=reason, is_reduction=True)
    if statement.accompaniment or naco(qualifier) in _CONCERTOS_WITH_NO_SOLOIST:
        return reading
    reason = "A concerto that names no accompaniment is with orchestra (5.2.3)."
    is_large = naco(qualifier).endswith(("band", "orchestra", "wind ensemble"))
    doubt = "A concerto for so large an ensemble may be for that ensemble alone." if is_large else ""
    return reading._replace(statement=statement.accompanied(parser.parts("orchestra")), reason=reason, doubt=doubt)


def _with_speaker(statement: Statement, speaker: MediumParts) -> Statement:
    if statement.accompaniment:
        return statement._replace(featured=speaker + statement.featured)
    return Statement(speaker, statement.featured)


def _miscount(name: str, statement: Statement) -> str:
    """Catches `Quartets (Flute, violin, viola)`, where a name or a number has dropped out."""
    expected = NUMBER_WORDS.get(naco(name).rpartition(" ")[2].removesuffix("s"))
    if expected is None or statement.accompaniment or statement.performers in (None, 0, expected):
        return ""
    return f"“{name}” are for {expected} performers, but the heading names {statement.performers}."
