"""Searches that avoid computing most geodesics.

`nearest` finds a tree's nearest trees, and `projection` finds a tree's nearest point on a geodesic.
"""
