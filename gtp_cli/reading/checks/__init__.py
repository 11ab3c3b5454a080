"""Stage 4 of reading: trees enter as they were written, and leave in one tree space, with names.

Read `taxa.py` first, then `selection.py`, `lengths.py`, `weak_edges.py` and `common_space.py`:
they run in that order.
"""
