"""The compiled mathematics, which takes arrays and returns numbers.

Trees enter in the flat form of `arrays.py`, and distances or support pairs leave. Read `calls.pyi` first,
because it lists most of what Python may call. `one_to_many` then computes distances in one of two ways:

- It goes pair by pair, as the paper does: `forest/` -> `pair/` -> `extension/`.

- If the trees share most splits, it uses a table of them: `split_table.py` -> `splits/` -> `extension/`.

`metrics.py` lists the distances. `quartets/` counts quartets and triplets, and `geodesic/` describes a
geodesic in full. `search/` finds nearest trees and nearest points. For gene trees, `patristic/` measures the
distances between leaves, and `genes/` looks for clades and quartets.
"""
