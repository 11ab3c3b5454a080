"""Uneven edges, the sign of gene flow (introgression). Read `uneven.py` first."""
