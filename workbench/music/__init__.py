"""The music job derives facets (046, 348, 370, 382 to 386, and 655). To see what it decides, open order.py."""
