"""MARC Workbench: pinyin conversion, music facets and CJK checks for MARC 21 records."""
