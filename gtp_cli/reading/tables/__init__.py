"""Reads the inputs that are not trees: saved distance matrices, new names for taxa, and what to leave out.

`rows.py` cuts lines into cells for all three. Read `matrices.py` or `renames.py` first.
"""
