"""Patristic distances, which are the lengths of the paths between the leaves of a tree.

They can be compared even between trees that lack different taxa. Read `path_lengths.pyi` first.
"""
