"""Stage 4 of reading: trees enter as they were written, and leave in one tree space, with names.

Read `taxa.py` first, then `lengths.py` and `common_space.py`, which is the order in which they run.
"""
