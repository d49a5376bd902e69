"""The one exception base."""


class WorkbenchError(Exception):
    """A problem the user can mend. Its message names the file, the place and the cause, and is shown as it is."""
