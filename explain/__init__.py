"""A certificate as something a student can follow: figures, words and a drawing.

Nothing here is public.
"""
