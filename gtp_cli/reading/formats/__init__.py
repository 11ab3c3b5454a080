"""Stage 2 of reading: bytes enter, and a `Statement` leaves for each tree, with its text not yet parsed.

Read `statements.py` first, which tells the formats apart.
"""
