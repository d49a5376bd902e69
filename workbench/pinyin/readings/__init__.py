"""What romanized text can stand for, and how likely each reading is."""
