"""A catalogue of plausible mistakes, each with a quick model of the solver that makes it.

`python -m schneewittchen.mistakes NAME` runs one as a program. No Python name here is public.
"""
