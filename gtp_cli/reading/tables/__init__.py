"""Reads the inputs that are not trees: saved distance matrices, and tables of new names for taxa.

`rows.py` cuts lines into cells for both. Read `matrices.py` or `renames.py` first.
"""
