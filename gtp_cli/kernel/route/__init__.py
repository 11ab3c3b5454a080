"""A geodesic in full, for one pair or for many. Read `route.pyx` first.

`route` puts the support pairs in order, and `points` gives the trees on the way (Theorem 2.4). `explanation`
ranks the differences between the two trees, with the subtrees that `moves` and `conflict_cover` find to have
moved. `pairs` feeds these modules from a forest, for the writers of `gtp path`. `one_pair` feeds them from
two trees, for Python.
"""
