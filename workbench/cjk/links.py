"""The $6 links between romanized fields and their 880s (general guideline 4)."""

import re
from collections import Counter
from typing import NamedTuple

from pymarc import Field, Record

from workbench.cjk.findings import Findings
from workbench.cjk.pairing import Linkage, linkage, partners
from workbench.cjk.practice import Practice
from workbench.cjk.scripts import has_cjk, text_of

PAIRING = "$6 pairing"
TAGS = "Matching tags"
_SCRIPT_CODE = re.compile(r"\$1|[A-Za-z]{4}|\d{3}|")  # MARC-8's, ISO 15924's or, in Unicode records, none
_OTHER_SCRIPT = re.compile("[\u0370-\u10ff\u1800-\u18af]")
_AFTER_NUMBER = re.compile("/.*", re.DOTALL)


class Parallel(NamedTuple):
    """An 880 in a CJK script, with its partner as it is once the links are mended."""

    tag: str
    script: int  # field indexes
    roman: int | None


class Links:
    """Pairs a record's fields, and reports where their $6 fails to."""

    def __init__(self, record: Record, practice: Practice, findings: Findings) -> None:
        self._fields, self._practice, self._findings = record.fields, practice, findings
        self._links = {index: link for index, field in enumerate(record.fields) if (link := linkage(field))}
        self._romans = {script: roman for roman, script in partners(record).items()}
        scripts = [index for index, field in enumerate(record.fields) if field.tag == "880"]
        self._cjk = [index for index in scripts if has_cjk(text_of(record.fields[index]))]
        self._dangling = [
            index
            for index, link in self._links.items()
            if link.tag == "880" != record.fields[index].tag and index not in self._romans.values()
        ]
        self._unreadable = [index for index in scripts if index not in self._links]
        self._strays = [i for i in scripts if i in self._links and self._links[i].occurrence and i not in self._romans]

    def check(self) -> list[Parallel]:
        for script, roman in self._romans.items():
            if self._links[roman].tag != "880":
                number = self._links[roman].occurrence
                self._set_link(roman, PAIRING, "A romanized field's $6 begins with 880.", f"880-{number:02}")
            self._check_script_code(script)
        self._check_shared_numbers()
        for script in self._unreadable:
            self._findings.notice(PAIRING, "This 880 has no $6 that says which field it goes with.", script)
        for script in self._strays:
            self._check_stray(script)
        for roman in self._dangling:
            self._check_dangling(roman)
        return [self._parallel(script) for script in self._cjk if script in self._links]

    def accounted_for(self) -> set[int]:
        """The romanized fields that have an 880, or a finding about it."""
        tags = {self._links[script].tag for script in self._strays if script not in self._romans}
        unlinked = [index for index, field in enumerate(self._fields) if field.tag in tags]
        return {*self._romans.values(), *self._dangling, *unlinked}

    def _parallel(self, script: int) -> Parallel:
        roman = self._romans.get(script)
        return Parallel(self._links[script].tag if roman is None else self._fields[roman].tag, script, roman)

    def _check_stray(self, script: int) -> None:
        link = self._links[script]
        if twins := [other for other in self._romans if self._links[other][:2] == link[:2]]:
            # One field may have an 880 in each of several scripts.
            if script in self._cjk and any(twin in self._cjk for twin in twins):
                self._findings.notice(PAIRING, f"Another 880 is already linked as {_name(link)}.", script)
        elif (roman := self._likely_partner(script)) is not None:
            self._dangling.remove(roman)
            self._romans[script] = roman
            mended = Linkage(self._fields[roman].tag, self._links[roman].occurrence, link.script)
            reason = f"This 880 is linked as {_name(link)}, but the field that lacks an 880 is {_name(mended)}."
            self._relink(script, PAIRING if mended.tag == link.tag else TAGS, reason, mended)
        elif any(self._may_be_partner(index, link) for index in range(len(self._fields))):
            reason = f"No {link.tag} links back to this 880. Give its partner $6 880-{link.occurrence:02}."
            self._findings.notice(PAIRING, reason, script)
        else:
            reason = f"There is no {link.tag} for this 880. One without a partner has occurrence number 00."
            self._relink(script, PAIRING, reason, link._replace(occurrence=0))

    def _likely_partner(self, script: int) -> int | None:
        """The one field without its 880 that has this 880's number, or else its tag, if no other 880 may be meant."""
        link = self._links[script]
        rivals = [self._links[other] for other in self._strays if other != script and other not in self._romans]
        numbered = [roman for roman in self._dangling if self._links[roman].occurrence == link.occurrence]
        tagged = [roman for roman in self._dangling if self._fields[roman].tag == link.tag]
        if len(tagged) == 1 and all(rival.tag != link.tag for rival in rivals):
            roman = tagged[0]
        elif len(numbered) == 1 and not tagged and all(rival.occurrence != link.occurrence for rival in rivals):
            roman = numbered[0]
        else:
            return None
        return roman if self._links[roman].occurrence else None

    def _may_be_partner(self, index: int, link: Linkage) -> bool:
        return self._fields[index].tag == link.tag and index not in self._romans.values()

    def _check_dangling(self, roman: int) -> None:
        field = self._fields[roman]
        reason = f"$6 links this field to 880-{self._links[roman].occurrence:02}, which the record lacks."
        unplaced = self._unreadable or any(script not in self._romans for script in self._strays)
        wanted = self._cjk and self._practice.of(field.tag).parallel == "mandatory"
        if unplaced or wanted or not _link_is_first(field):
            self._findings.notice(PAIRING, reason, roman)
        else:
            self._findings.remove_link(PAIRING, reason, roman)

    def _check_shared_numbers(self) -> None:
        uses = Counter(self._links[roman].occurrence for roman in self._romans.values())
        for roman in sorted(self._romans.values(), reverse=True):
            number = self._links[roman].occurrence
            if uses[number] > 1:
                uses[number] -= 1
                self._findings.notice(PAIRING, f"An earlier pair also has occurrence number {number:02}.", roman)

    def _check_script_code(self, script: int) -> None:
        link = self._links[script]
        if self._script_code(script) != link.script:
            self._relink(script, "Script code", f"The script code of CJK text is $1, not {link.script}.", link)

    def _script_code(self, script: int) -> str:
        code = self._links[script].script
        if script not in self._cjk or _SCRIPT_CODE.fullmatch(code):
            return code
        return code if _OTHER_SCRIPT.search(text_of(self._fields[script])) else "$1"

    def _relink(self, script: int, rule: str, reason: str, link: Linkage) -> None:
        rest = "".join(_AFTER_NUMBER.findall(self._fields[script].get_subfields("6")[0]))
        self._set_link(script, rule, reason, _name(link) + rest.replace(link.script, self._script_code(script), 1))

    def _set_link(self, field: int, rule: str, reason: str, text: str) -> None:
        self._findings.replace_text(rule, reason, field, self._findings.link_subfield(field), text)


def tag_of(field: Field) -> str:
    """For an 880, the tag in its $6."""
    return link.tag if field.tag == "880" and (link := linkage(field)) else field.tag


def _name(link: Linkage) -> str:
    return f"{link.tag}-{link.occurrence:02}"


def _link_is_first(field: Field) -> bool:
    """Only then can the $6 go without touching the punctuation before it, or leaving an empty field."""
    return field.subfields[0].code == "6" and len(field.subfields) > 1
