from workbench.proposal import Action, Job, Level, Proposal
from workbench.review.project.indexing import alike_number


def test_items_are_alike_wherever_they_stand_but_not_with_another_reason():
    item = Proposal(
        Job.PINYIN, "rule", Level.REVIEW, "The 880 reads 張.", Action.REPLACE_TEXT, 3, 0, "100", "a", "Chang"
    )
    assert alike_number(item) == alike_number(item._replace(field=5, subfield=1))
    assert alike_number(item) != alike_number(item._replace(reason="The 880 reads 常."))
