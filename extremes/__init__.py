"""What a test set should reach, and whether an answer depends on it. Nothing here is public.

Each `of_...` module lists the extremes of one subject.
"""
