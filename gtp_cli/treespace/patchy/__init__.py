"""Trees that lack taxa and differ in rate: a `Forest` enters, and one that is easier to compare leaves.

Read `typical_paths.py` first, then `filling.py`. docs/algorithm.md has the methods.
"""
