"""Stage 3 of reading: the text of a tree enters, DendroPy parses it, and a `RawTree` of arrays leaves.

Read `newick.py` first.
"""
