"""Data that ships: the sample, hard cases, example solutions, and a witness for each mistake.

Nothing here is public.
"""
