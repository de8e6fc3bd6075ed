"""Typed results as terminal text, pages and JSON."""
