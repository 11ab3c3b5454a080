"""Results enter, and bytes leave: matrices, tables, descriptions and pictures.

Read `output.py` first. Every file is written through it, so that none is ever left half done.
"""
