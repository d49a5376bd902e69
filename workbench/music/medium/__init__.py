"""Field 382, medium of performance (section 5)."""

from workbench.music.medium.rules import MediumRules
from workbench.music.medium.sources import Background
from workbench.music.medium.statement import Medium

__all__ = ["Background", "Medium", "MediumRules"]
