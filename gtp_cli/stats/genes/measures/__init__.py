"""The measures on which all findings rest: the genes' patristic distances, clades and quartets.

Read `sample.py` first, which holds the genes.
"""
