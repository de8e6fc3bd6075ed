"""Compiling and running somebody's program, and the verdicts and scores it earns.

Nothing here is public; programs use `schneewittchen judge --json`.
"""
