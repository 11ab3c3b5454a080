"""Work shared among cores: a function and its items enter, and the results leave in order.

Read `maps.py` first.
"""
