"""Which trees are odd, and why? Read `scores.py` first, then `causes.py`."""
