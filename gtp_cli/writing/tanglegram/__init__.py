"""The two trees of a geodesic face to face, as pictures and pages draw them. Read `layout.py` first.

`rows.py` chooses what a large pair shows, so that every name can be read.
"""
