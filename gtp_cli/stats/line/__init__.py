"""The line through a sample. Read `projection.py` first; `search.py` finds the best line by `moves.py`."""
