"""These steps weigh a score's codes for its format and parts (008/20-21) against its extent in the 300."""

import re

from workbench.music.codes import Code
from workbench.music.witnesses import Witnesses

_PAGES = re.compile(r"\b(?:p|pages?|leaves|v|volumes?)\b")


def drop_contradicted_codes(codes: list[Code], witnesses: Witnesses) -> list[Code]:
    """Leave out a code for a score where the extent has only parts, or for parts where it has only a score."""
    if all(named.subdivision for named in witnesses.formats):
        return codes
    kinds = {named.term.endswith("part") for named in witnesses.formats}
    term_of = witnesses.format_table.term_of
    return [code for code in codes if not (term := term_of(code)) or term.endswith("part") in kinds]


def confirm_code_for_a_score(codes: list[Code], witnesses: Witnesses) -> list[Code]:
    """Confirm the code where the extent counts only pages or volumes. Such an older extent would name any parts."""
    if witnesses.formats or not _PAGES.search(witnesses.record.text("300")):
        return codes
    term_of = witnesses.format_table.term_of
    return [code._replace(is_confirmed_by_extent=True) if term_of(code) == "score" else code for code in codes]
