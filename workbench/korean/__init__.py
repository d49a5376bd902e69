"""This package knows Korean: its script, its sounds, its words and names, and how ALA-LC's 2009 table spells them."""
