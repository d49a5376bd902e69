"""Field 382, medium of performance (section 5)."""

from workbench.music.medium.rules import Medium, MediumRules

__all__ = ["Medium", "MediumRules"]
