"""The dictionaries are commented TSV tables that ship with the product, and to which a library can add rows."""

from workbench.tables.dictionaries import Dictionaries
from workbench.tables.rows import DictionaryError, Row

__all__ = ["Dictionaries", "DictionaryError", "Row"]
