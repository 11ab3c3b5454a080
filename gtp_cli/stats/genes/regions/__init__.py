"""Stretches of neighbouring genes with another tree. Read `search.py` first."""
