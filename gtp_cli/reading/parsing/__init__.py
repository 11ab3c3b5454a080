"""Stage 3 of reading: a chunk of trees' texts enters, DendroPy parses each, and `FlatTrees` leave.

Read `newick.py` first. A tree's text becomes tokens in `plain.pyx` or, if it is not plain, in `dialect.py`.
"""
