"""Parallel Chinese, Japanese and Korean fields: their pairing, and the checks of CONSER's Appendix O."""

from workbench.cjk.rules import CjkRules

__all__ = ["CjkRules"]
