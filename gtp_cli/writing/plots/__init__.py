"""A result enters, and a picture leaves as PNG, SVG or PDF. Read `style.py` first.

These modules need matplotlib, so import them only when a picture is asked for.
"""
