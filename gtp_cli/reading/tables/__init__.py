"""Reads the inputs that are not trees: saved matrices, new names, what to leave out, and colours.

`rows.py` cuts lines into cells for all of them. Read `matrices.py` or `renames.py` first.
"""
