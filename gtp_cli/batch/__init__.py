"""Many distances: which pairs, in which tiles, on which workers, and where the results are kept.

A `Job` enters, and its distances leave in order. Read `run.py` first: it is the one way to get them.
"""
