"""This package proposes the romanization that a field lacks, and writes pinyin for Chinese by the ALA-LC rules."""
