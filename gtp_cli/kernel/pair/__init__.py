"""Compares one pair of trees. Read `metrics.pyx` first.

It finds the trees' `common_edges`, and then cuts the trees into `subproblems` (section 4 of the paper).
"""
