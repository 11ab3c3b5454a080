"""Trees that share most of their splits, compared by the numbers that `numbering` gives those.

`metrics` has the distances that need no geodesic. The geodesic adds a detour to one of them, from conflicts
that are found once for each split: by `conflict_masks` in small trees, and by `conflict_lists` in large ones.
"""
