"""A geodesic in full, for one pair of trees or for many pairs. Read `swaps.pyx` first.

`swaps` puts the support pairs in order, and `points` gives the trees on the way (Theorem 2.4). `moves` and
`conflict_cover` find the subtrees that moved, and `explanation` ranks the differences between the two trees.
`pairs` applies these modules to a forest, for the writers of `gtp path`. `one_pair` applies them to two
trees, for Python.
"""
