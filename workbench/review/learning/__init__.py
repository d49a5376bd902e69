"""What a library keeps from one review for the next."""
