"""What a person handed in, as a program that can be built: its files, entry and language.

Nothing here is public.
"""
