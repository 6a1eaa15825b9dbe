"""A fit in pictures and in words."""
