"""The compiled mathematics: arrays in, numbers out.

Trees enter in the flat form of `arrays.py`, and distances or support pairs leave. Read `calls.pyi` first,
which lists most of what Python may call. `one_to_many` then takes one of two ways:

- Pair by pair, as in the paper: `forest/` -> `pair/` -> `extension/`.
- For trees that share most splits: `split_table.py` -> `table/` -> `extension/`.

`metrics.py` lists the distances. `quartets/` counts two of them, and `route/` describes a geodesic in full.
`search/` finds nearest trees and nearest points. `paths/` has the path lengths of gene trees, and `genes/`
their clades and quartets.
"""
