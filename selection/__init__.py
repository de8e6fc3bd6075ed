"""Choosing the cases of a part, and measuring what they catch."""
