"""Parallel Chinese, Japanese and Korean fields: their pairing, and the checks of CONSER's Appendix O."""
