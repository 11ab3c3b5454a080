"""The statistics of a sample of trees, with a file or folder for each question.

Each takes `Trees` or a `DistanceMatrix`, and returns a typed result. `embedding.py` is a short one to read
first.
"""
