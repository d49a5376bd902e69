"""A library's own policy on derived fields, which stands between the proposals and the decisions."""

from workbench.music.house_rules.table import HouseRule, HouseRuleAction, add_house_rule, read_house_rules

__all__ = ["HouseRule", "HouseRuleAction", "add_house_rule", "read_house_rules"]
