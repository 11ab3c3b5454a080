"""Compares trees that share most of their splits, by the numbers that `numbering` gives to the splits.

`metrics` computes the distances that need no geodesic. The squared geodesic is the squared Kuhner-Felsenstein
distance plus a *detour*, which comes from conflicts that are found only once for each split. `conflict_masks`
finds them in small trees, and `conflict_lists` in large trees. `consensus` builds a tree from numbered
splits.
"""
