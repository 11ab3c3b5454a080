"""Trees, samples and geodesics as Python objects.

The kernel's arrays enter, and objects with taxon names leave. Read `trees.py` first. Other layers may use the
members marked as the inner interface (`Tree.arrays`, `Trees.forest`, `Geodesic.arrays`); users may not.
"""
