"""A geodesic in full, for one pair or for many. Read `route.pyx` first.

`route` puts the support pairs in order, and `points` gives the trees on the way (Theorem 2.4). `moves` and
`conflict_cover` find the subtrees that moved. `pairs` feeds these from a forest, for the writers of
`gtp path`, and `one_pair` from two trees, for Python.
"""
