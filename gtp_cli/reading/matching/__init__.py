"""Which estimate belongs to which reference, in `gtp compare`. It needs paths and names, and no tree.

Read `pairs.py` first. `sources` finds the files, and `labels` lists what is known of each tree. `links` finds
the labels that estimates and references share, and `readings` chooses those that pair them. `contradictions`
checks the pairs that rest on an order. `methods` and `rows` turn the pairs into the rows of the table.
"""
