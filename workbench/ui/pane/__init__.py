"""The right-hand side of the window: one record, original beside proposed, and the controls that decide an item."""

from workbench.ui.pane.record_pane import RecordPane

__all__ = ["RecordPane"]
