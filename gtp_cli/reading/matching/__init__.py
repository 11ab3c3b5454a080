"""Which estimate belongs to which reference, in `gtp compare`. It needs paths and names, and no tree.

Read `pairs.py` first. `sources` finds the files, and `labels` lists what is known of each tree. `evidence`
finds the labels that estimates and references share, and `contradictions` holds the finished pairs against
all of them. `methods` and `rows` then turn the pairs into the rows of the table.
"""
