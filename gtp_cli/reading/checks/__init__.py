"""Stage 4 of reading: `FlatTrees` enter as they were written, and leave in one tree space.

Each check takes `FlatTrees` and gives new ones. `../sample.py` lists them in their order.
"""
