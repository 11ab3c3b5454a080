"""Many distances: which pairs, in which tiles, on which workers, and where the results are kept.

Read `run.py` first. It computes all pairs of a `Job`. `neighbours.py` computes only the pairs that it needs.
"""
