"""Analyses a set of gene trees. Each kind of finding has a folder, and all of them use `measures/`.

Read `result.py` to see what is found, and then read `analysis.py`. Every number that was tuned is in
`constants.py`. docs/algorithm.md has the methods.
"""
