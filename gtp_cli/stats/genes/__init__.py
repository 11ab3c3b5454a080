"""What is in a set of gene trees: histories, odd genes and odd sequences.

Read `result.py` for what is found, and then `analysis.py`. docs/algorithm.md has the methods.
"""
