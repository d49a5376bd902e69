"""Reading romanized text: its syllables, its words, and changes to it."""
