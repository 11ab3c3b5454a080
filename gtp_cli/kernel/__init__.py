"""The compiled mathematics: arrays in, numbers out.

Trees enter in the flat form of `arrays.py`, and distances or support pairs leave. Read `calls.pyi` first,
which lists most of what Python may call. `rows` then takes one of two ways:

- Pair by pair: `comparison` -> `common_edges` -> `subproblems` -> `narrow` or `wide`, which solve the paper's
  extension problem with `dense_flow` or `sparse_flow`.
- For trees that share most splits: `split_table` -> `by_table` -> `conflicts` -> `narrow`.

`search` finds nearest trees by either way, and `projection` nearest points on a geodesic.
"""
