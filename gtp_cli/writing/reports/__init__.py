"""Results in words and as JSON: a typed result enters, and text for a reader leaves.

A module for each command. Read `mean.py` first.
"""
