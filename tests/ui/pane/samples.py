"""Records and proposals for the pane, made here so that its tests don't depend on the rules' wording."""

from tests.support import make_record
from workbench.proposal import Action, Job, Level, Proposal


def text_proposal(record, field, subfield, after, job=Job.PINYIN, level=Level.REVIEW, **more):
    source = record.fields[field]
    code, before = source.subfields[subfield]
    more = {"tag": source.tag, "code": code, "before": before, "after": after} | more
    return Proposal(job, "MXTXT mixed", level, "The text is mixed.", Action.REPLACE_TEXT, field, subfield, **more)


def other_proposal(action, field=None, subfield=None, level=Level.REVIEW, job=Job.CJK, **more):
    return Proposal(job, "A rule", level, "A reason.", action, field, subfield, **more)


def chinese():
    """Field 0 is the 008."""
    record = make_record(
        "245 10 $6 880-01 $a Chung-kuo wen hsüeh / $c edited by Wang P'an.",
        "260 ## $a Pei-ching : $b Chung-hua shu chü, $c 1990.",
        "880 10 $6 245-01/{dollar}1 $a 中國文學 / $c edited by 王磐.",
    )
    return record, [
        text_proposal(record, 1, 1, "Zhongguo wen xue /"),
        text_proposal(record, 1, 2, "edited by Wang Pan.", alternatives=("edited by Wang Ban.",)),
        text_proposal(record, 2, 0, "Beijing :", level=Level.CERTAIN),
    ]


def music():
    heading = "650 #0 $a Sonatas (Cello and piano)"
    record = make_record("245 10 $a Sonata.", heading, "700 1# $a Ma, Yo-Yo.", kind="cm", language="zxx")
    added = {"action": Action.ADD_FIELD, "field": 2, "job": Job.MUSIC, "level": Level.CERTAIN, "before": heading}
    medium = other_proposal(**added, tag="382", after="382 01 $a cello $n 1 $a piano $n 1 $s 2 $2 lcmpt")
    genre = other_proposal(**added, tag="655", after="655 #7 $a Chamber music. $2 lcgft", derived_from=(medium.key,))
    return record, [medium, genre]


def contents(titles=150, doubtful=(90, 120)):
    """A long 505 that converts safely but for a few titles."""

    def note(safe, mixed):
        return " -- ".join(f"{number}. {mixed if number in doubtful else safe}" for number in range(titles))

    record = make_record("245 10 $a Works.", "505 0# $a " + note("Chung-kuo wen hsüeh shih", "Poems of the T'ang"))
    after, partial = (note("Zhongguo wen xue shi", f"Poems of the {word}") for word in ("Tang", "T'ang"))
    return record, [text_proposal(record, 2, 0, after, partial=partial)]
