"""What is known of Chinese characters, words and names. Importing it loads no data."""
