"""Fits a geodesic through a sample. Read `projection.py` first.

`search.py` looks for the best geodesic, with the steps that `moves.py` proposes.
"""
